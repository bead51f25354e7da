"""Models of the chips on an I2C or SPI bus, from their datasheets."""

import errno
import os

from .glass import Glass

# The expander's bit for each signal. "lit" is the backlight's bit and the level that is on.
PIN_MAPS = {
    "common": {"rs": 0, "read": 1, "e": 2, "data": [4, 5, 6, 7], "lit": (3, 1)},
    "lcm1602": {"rs": 0, "read": 1, "e": 2, "data": [4, 5, 6, 7], "lit": (3, 0)},
    "mjkdz": {"rs": 6, "read": 5, "e": 4, "data": [0, 1, 2, 3], "lit": (7, 0)},
    "lcdproc": {"rs": 4, "read": 5, "e": 6, "data": [0, 1, 2, 3], "lit": (7, 0)},
    "grounded": {"rs": 0, "e": 2, "data": [4, 5, 6, 7], "lit": (3, 1)},
    "adafruit": {"rs": 1, "e": 2, "data": [3, 4, 5, 6], "lit": (7, 1)},
    "piplate": {"rs": 7, "read": 6, "e": 5, "data": [4, 3, 2, 1], "lit": (0, 0)},
    "pifacecad": {"rs": 6, "read": 5, "e": 4, "data": [0, 1, 2, 3], "lit": (7, 1)},
}


class Module(Glass):
    """A panel on an expander's port. With R/W high it drives the data pins while E is high."""

    def __init__(self, pins, size="16x2"):
        super().__init__(os.devnull, PIN_MAPS[pins], size)
        self.reading = False

    def _is_high(self, signal):
        return signal in self.wiring and self.levels >> self.wiring[signal] & 1

    def set_pins(self, ns, levels):
        self.reading, count = self._is_high("read"), len(self.violations)
        self._pins(ns, levels)
        if self.reading:  # the data pins are the controller's then
            del self.violations[count:]
        self.reading = False

    def strobe(self, ns, rs, value):
        if not self.reading:
            super().strobe(ns, rs, value)
        elif not self.eight_bit and self.high_nibble is None:
            self.high_nibble = value & 0xF0
        else:
            self.high_nibble = None
            if rs:
                self._advance(self.step)

    def pulled_low(self, ns):
        """The bits held low: by the controller, or by the base of an NPN backlight transistor."""
        bit, level = self.wiring["lit"]
        if not (self._is_high("read") and self._is_high("e")):
            return level << bit
        byte = self.address | (0x80 if ns < self.busy_until else 0)
        if self._is_high("rs"):
            byte = (self.cgram if self.in_cgram else self.ddram)[self.address]
        nibble = byte >> 4 if self.high_nibble is None else byte
        return level << bit | sum(1 << pin for place, pin in enumerate(self.wiring["data"])
                                  if not nibble >> place & 1)


class Pcf8574:
    """With no module it is a relay board, or a backpack that is not soldered on."""

    def __init__(self, module=None):
        self.module = module
        self.power_on()

    def power_on(self):
        self.latch = 0xFF
        if self.module and "read" in self.module.wiring:  # that is a read, with every pin high
            self.module.levels = self.latch

    def write(self, timed_bytes):
        for ns, self.latch in timed_bytes:
            if self.module:
                self.module.set_pins(ns, self.latch)

    def read(self, ns):
        return self.latch & ~(self.module.pulled_low(ns) if self.module else 0)


class Mcp23xxx:
    """With one port or two. The module is on the last, and any buttons are on the first."""

    IODIR, IPOL, IOCON, GPPU, GPIO, OLAT = 0, 1, 5, 6, 9, 10
    BANK, SEQOP = 0x80, 0x20

    def __init__(self, module, ports):
        self.module, self.pressed, self.ports = module, 0, [None] * ports
        self.power_on()

    def power_on(self):
        self.pointer = self.module.levels = 0
        self.ports = [[0xFF] + [0] * 15 for _ in self.ports]

    def _next(self):
        """The port and the register that the pointer names; the pointer then moves on."""
        iocon, at = self.ports[0][self.IOCON], self.pointer
        if len(self.ports) == 2 and not iocon & self.BANK:
            self.pointer = at ^ 1 if iocon & self.SEQOP else (at + 1) % 22
            return self.ports[at & 1], at >> 1 & 15
        self.pointer = at if iocon & self.SEQOP else at & 0x10 | ((at & 15) + 1) % 11
        return self.ports[(at >> 4) % len(self.ports)], at & 15

    def outputs(self, port):
        return self.ports[port][self.OLAT] & ~self.ports[port][self.IODIR]

    def write(self, timed_bytes):
        if timed_bytes:
            self.pointer = timed_bytes[0][1]
        for ns, byte in timed_bytes[1:]:
            port, register = self._next()
            for each in self.ports if register == self.IOCON else [port]:
                each[self.OLAT if register == self.GPIO else register] = byte
            self.module.set_pins(ns, self.outputs(-1))

    def read(self, ns):
        port, register = self._next()
        if register != self.GPIO:
            return port[register]
        low = self.module.pulled_low(ns) if port is self.ports[-1] else self.pressed
        inputs = (~low ^ port[self.IPOL]) & port[self.IODIR]
        return port[self.OLAT] & ~port[self.IODIR] | inputs


class Registers:
    """A chip with a pointer to its registers, such as a sensor. Those not given read as 0."""

    def __init__(self, initial=()):
        self.initial, self.pointer, self.refuses_writes = dict(initial), 0, False
        self.history = []  # (register, value) for each write
        self.power_on()

    def power_on(self):
        self.values = {}

    def write(self, timed_bytes):
        if timed_bytes:
            self.pointer = timed_bytes[0][1]
        for _, value in timed_bytes[1:]:
            if self.refuses_writes:
                raise OSError(errno.EREMOTEIO, "no acknowledgement")
            self.store(value)

    def store(self, value):
        self.values[self.pointer] = value
        self.history.append((self.pointer, value))

    def read(self, ns):
        return (self.initial | self.values).get(self.pointer, 0)


class Pca9554(Registers):
    """It looks only at the two low bits of the pointer. Its pins are all low."""

    def __init__(self):
        super().__init__({1: 0xFF, 3: 0xFF})

    def write(self, timed_bytes):
        super().write([(ns, byte & 3) for ns, byte in timed_bytes[:1]] + timed_bytes[1:])


class WriteOnly(Registers):
    def read(self, ns):
        raise OSError(errno.EREMOTEIO, "no acknowledgement")


class Ktd2026(Registers):
    """It does not acknowledge its reset."""

    def store(self, value):
        super().store(value)
        if (self.pointer, value) == (0, 7):
            raise OSError(errno.EREMOTEIO, "no acknowledgement")


def backlight_chip(address):
    if address in (0x60, 0x62):  # a PCA9633
        return Registers({0: 0x11, 1: 0x05, 6: 0xFF, 9: 0xE2, 10: 0xE4, 11: 0xE8, 12: 0xE0})
    return {0x30: Ktd2026, 0x6B: WriteOnly}.get(address, Registers)()


class Aip31068:
    """A controller with I2C built in: a control byte, and then instructions or data."""

    def __init__(self, glass):
        self.glass = glass
        self.power_on()

    def power_on(self):
        self.settings = {}
        self.extended = self.oled = False
        self.command = None

    def write(self, timed_bytes):
        for ns, byte in timed_bytes[1:]:
            if ns < self.glass.busy_until:
                self.glass.violations.append((ns, "written too early"))
            is_data = timed_bytes[0][1] & 0x40
            if not self.takes_extended(is_data, byte):
                self.glass.take(ns, is_data, byte)

    def takes_extended(self, is_data, byte):
        return False

    def read(self, ns):
        self.glass.violations.append((ns, "a read locks the bus on some modules"))
        return 0xFF


class St7032(Aip31068):
    """After a function set with bit 0, the codes of shifts and CGRAM addresses set the supply."""

    def takes_extended(self, is_data, byte):
        if not is_data and byte >> 5 == 1:
            self.extended = byte & 1
        if is_data or not self.extended or byte >> 4 not in (1, 4, 5, 6, 7):
            return False
        self.settings[byte >> 4] = byte & 15
        return True

    def contrast(self):
        return (self.settings.get(5, 0) & 3) << 4 | self.settings.get(7, 0)


class Us2066(Aip31068):
    """2A enters the extended set, and 79 within it the OLED's, whose commands take a value."""

    def takes_extended(self, is_data, byte):
        if self.command:
            self.settings[self.command], self.command = byte, None
        elif not is_data and self.extended and byte in (0x78, 0x79):
            self.oled = byte == 0x79
        elif self.oled or (self.extended and byte in (0x71, 0x72)):
            self.command = byte
        elif not is_data and byte >> 5 == 1:
            self.extended = byte & 2
            return False
        elif self.extended:
            self.settings[byte & ~3] = byte
        else:
            return False
        return True
