"""The other end of bridge.c: a device node whose accesses go to a model."""

import contextlib
import errno
import socket
import threading

from . import clock
from .device import Device
from .places import BRIDGE


class Bridged(Device):
    """A subclass's answer() takes each request. An OSError from it reaches the daemon."""

    def __init__(self, node, glass):
        super().__init__(glass)
        assert BRIDGE.exists(), "without the bridge, real devices would be driven"
        self.env = {"LD_PRELOAD": str(BRIDGE), "BRIDGE": str(self.folder)}
        self.node, self.sockets, self.failure = self.folder / node, [], None
        self.plug_in()

    def plug_in(self):
        listener = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        listener.bind(str(self.node))
        listener.listen()
        self.sockets.append(listener)
        threading.Thread(target=self._accept, args=[listener], daemon=True).start()

    def pull_out(self):
        self.node.unlink(missing_ok=True)
        while self.sockets:
            with self.sockets.pop() as end, contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def _accept(self, listener):
        with contextlib.suppress(OSError):
            while True:
                end, _ = listener.accept()
                self.sockets.append(end)
                threading.Thread(target=self._serve, args=[end], daemon=True).start()

    def _serve(self, end):
        with contextlib.suppress(OSError):
            while request := end.recv(4096):
                end.send(self._reply(chr(request[0]), request[1], request[2:]))

    def _reply(self, letter, address, data):
        if self.failure and letter != "A":
            return bytes([self.failure])
        try:
            with self.lock:
                if self.is_lost():
                    return b"\0" + bytes(self.lose(letter, address, data))
                return b"\0" + bytes(self.answer(letter, address, data) or b"")
        except OSError as error:
            return bytes([error.errno])

    def lose(self, letter, address, data):
        """As answer(), for a transfer that goes wrong. USB tells the host of that."""
        raise OSError(errno.EPROTO, "a bad checksum")

    def __exit__(self, *_):
        self.pull_out()
        super().__exit__()


class I2cBus(Bridged):
    """Chips by address. A transfer takes as long as it would, and then `delay` seconds more."""

    def __init__(self, chips, glass=None, khz=100, delay=0, longest=8192, held=(), name=None):
        self.chips, self.bit_ns, self.delay = chips, 1_000_000 // khz, delay
        self.longest, self.refusal, self.held = longest, errno.EINVAL, held
        self.writes = []  # (address, bytes)
        self.addresses_read = set()
        super().__init__("i2c-1", glass)
        if name:
            (folder := self.folder / "sys/class/i2c-dev/i2c-1").mkdir(parents=True)
            (folder / "name").write_text(name + "\n")

    def answer(self, letter, address, data):
        if letter == "A":
            if address in self.held:
                raise OSError(errno.EBUSY, "a kernel driver has it")
            return None
        if len(data) > self.longest:
            raise OSError(self.refusal, "too long")
        if letter == "W" and data:
            self.writes.append((address, data))
        if letter == "R":
            self.addresses_read.add(address)
        if address not in self.chips:
            raise OSError(errno.EREMOTEIO, "no acknowledgement")
        count, start = 1 if letter == "R" else len(data), clock.now()
        times = [start + (19 + 9 * i) * self.bit_ns for i in range(count)]
        chip = self.chips[address]
        result = [chip.read(times[0])] if letter == "R" else chip.write(list(zip(times, data)))
        self.traffic += 1 + count
        end = start + (11 + 9 * count) * self.bit_ns
        clock.sleep_until(max(end, clock.now()) + self.delay * clock.SECOND)
        return result

    def lose(self, letter, address, data):
        """A byte in the middle is not acknowledged, and that ends the transfer."""
        if letter == "W":
            self.answer(letter, address, data[:len(data) // 2])
        raise OSError(errno.EREMOTEIO, "no acknowledgement")

    def power_on(self):
        self.glass.power_on()
        for chip in self.chips.values():
            chip.power_on()
