"""A device behind a pseudo-terminal, which is reached through a link as a by-id path is."""

import os
import pty
import select
import termios
import threading
import time
import tty

from .device import Device, Panel


class Serial(Device):
    """A subclass's decode() is a generator: each `yield` takes the next byte from the host."""

    def __init__(self, size="16x2"):
        super().__init__(Panel(size))
        self.path, self.thread = self.folder / "by-id", None
        self.reading = True
        self.bytes_to_lose = 0
        self.arrivals = []  # (seconds, count) for each read
        self.plug_in()

    def plug_in(self):
        """The decoder goes on where it was, as an adapter with a supply of its own would."""
        self.master, self.slave = pty.openpty()
        tty.setraw(self.slave)
        os.set_blocking(self.master, False)
        self.plugged = True
        self.thread = threading.Thread(target=self._listen, daemon=True)
        self.thread.start()
        self.path.symlink_to(os.ttyname(self.slave))

    def pull_out(self):
        self.path.unlink()
        self.plugged = False
        self.thread.join()
        os.close(self.master)
        os.close(self.slave)

    def _listen(self):
        while self.plugged:
            if select.select([self.master] if self.reading else [], [], [], 0.02)[0]:
                data = os.read(self.master, 4096)
                self.arrivals.append((time.monotonic(), len(data)))
                self.traffic += len(data)
                lost = min(self.bytes_to_lose, len(data))
                self.bytes_to_lose -= lost
                self.feed(data[lost:])

    def feed(self, data):
        with self.lock:
            if not hasattr(self, "decoder"):
                self.decoder = self.decode()
                next(self.decoder)
            for byte in data:
                self.decoder.send(byte)

    @staticmethod
    def gather(count):
        taken = []
        for _ in range(count):
            taken.append((yield))
        return taken

    def send(self, *values):
        """What does not fit is lost, as on a real line."""
        try:
            os.write(self.master, bytes(values))
        except BlockingIOError:
            pass

    def baud(self):
        code = termios.tcgetattr(self.slave)[5]
        return next(speed for speed in (1200, 2400, 9600, 19200, 115200, 230400)
                    if getattr(termios, f"B{speed}") == code)

    def __exit__(self, *_):
        if self.plugged:
            self.pull_out()
        super().__exit__()
