"""The adapters that pass HD44780 instructions from a serial line."""

from . import clock
from .clock import MICROSECOND, MILLISECOND
from .serial_line import Serial


class Adapter(Serial):
    """A small microcontroller, with only its UART's two bytes for a buffer."""

    ESCAPES = {"picanlcd": 0x11, "vdr-wakeup": 0xC0}
    EIGHT_WIRES = ("lcdserializer", "pertelian", "picanlcd")
    WITH_LIGHT = ("pertelian", "los-panel", "vdr-wakeup")
    UP_KEYS = {"los-panel": "KeyMatrix_2_1", "ezio": "KeyMatrix_4_2"}
    BUFFER, BYTE_TIME = 2, 470 * MICROSECOND
    WAITS_BETWEEN_STROBES = True

    def __init__(self, kind, size="16x2"):
        self.kind = kind
        self.has_light, self.has_keys = kind in self.WITH_LIGHT, kind in self.UP_KEYS
        self.unfinished_command = [self.ESCAPES.get(kind, 0xFE)]
        self.instructions = []
        super().__init__(size)
        self.lcdd = f"ConnectionType={kind}\nDevice={self.path}\nBacklight={self.has_light:d}\n"
        if self.has_keys:
            self.lcdd += f"Keypad=yes\n{self.UP_KEYS[kind]}=Up"
        self.own = f"backend = serial\n[serial]\nadapter = {kind}\ndevice = {self.path}\n"

    def power_on(self):
        super().power_on()
        self.glass.eight_bit = self.kind in self.EIGHT_WIRES
        self.levels.clear()

    def decode(self):
        while True:
            byte = yield
            if byte == self.ESCAPES.get(self.kind, 0xFE):
                yield from self.take_instruction()
            elif (self.kind, byte) == ("los-panel", 0xFD):
                self.levels.append(("light", (yield)))
            elif (self.kind, byte) in (("picanlcd", 0x12), ("vdr-wakeup", 0xC5)):
                self.put(1, (yield))
            elif self.kind == "vdr-wakeup" and byte in (0xC8, 0xC9):
                self.levels.append(("light", byte == 0xC8))
            elif (self.kind, byte >> 4) in (("picanlcd", 0), ("picanlcd", 1), ("vdr-wakeup", 0xC)):
                self.levels.append(("another command", byte))
            else:
                self.put(1, byte)

    def take_instruction(self):
        code = yield
        if self.kind == "pertelian" and code in (0x02, 0x03):
            self.levels.append(("light", code == 0x03))
        else:
            self.put(0, code)

    def put(self, rs, byte):
        """It strobes the byte over its wires, whatever width the controller has been told. Data
        pins that are left open read as 1. It waits out Home and Clear before an instruction, but
        not before data, which is then lost."""
        glass, now = self.glass, clock.now()
        has_eight_wires = self.kind in self.EIGHT_WIRES
        if not rs:
            self.instructions.append(byte)
            if byte >> 5 == 1 and bool(byte & 0x10) != has_eight_wires:
                glass.violations.append((now, "the bus's width was changed under the adapter"))
        if clock.timeline and now < glass.busy_until:
            if rs:
                glass.violations.append((now, "data came while the controller was busy"))
                return
            self.spend(glass.busy_until - now)
            now = glass.busy_until
        for value in [byte] if has_eight_wires else [byte | 0x0F, byte << 4 & 0xF0 | 0x0F]:
            if self.WAITS_BETWEEN_STROBES or not clock.timeline:
                glass.busy_until = 0
            if now >= glass.busy_until:
                glass.strobe(now, rs, value)

    def lasting_damage(self):
        if self.kind == "lcdserializer":
            return not self.glass.two_lines or (
                self.glass.eight_bit != (self.kind in self.EIGHT_WIRES))
        return self.kind == "pertelian" and self.glass.shift != 0

    def press_up(self):
        self.send(0xFE, 0x11)


class Sketch(Adapter):
    """An Arduino, which has four wires whichever adapter it stands in for. The figures are those
    of AG-Panel and of the hd44780 library's lcdproc example."""

    EIGHT_WIRES = ()
    BUFFER, DEAF_TIME, RESETS_AT_OPENING = 63, 2400 * MILLISECOND, True

    def __init__(self, kind, speed=9600, size="16x2"):
        super().__init__(kind, size)
        self.lcdd += f"\nSpeed={speed}"
        self.own += f"speed = {speed}\n"


class HastySketch(Sketch):
    """The hd44780 library does not wait between the two halves of a byte. A controller that has
    gone to eight bits is then busy with the first, and misses the second."""

    WAITS_BETWEEN_STROBES = False


class Ezio(Adapter):
    """It hears nothing for 40 ms after an escape and after an instruction, or for a multiple of
    that. It tells only of the key that is down at the moment when it is asked."""

    ASK_FOR_KEYS, START, STOP, NO_KEY, UP = 0x06, 0x28, 0x37, 0xBF, 0xBE
    BUFFER, PRESS = 0, 250 * MILLISECOND

    def __init__(self, slowness=1):
        self.pause = 40 * MILLISECOND * slowness - self.BYTE_TIME
        self.held, self.polls = self.NO_KEY, []
        super().__init__("ezio")

    def power_on(self):
        super().power_on()
        self.is_started = False

    def take_instruction(self):
        self.spend(self.pause)
        code = yield
        self.spend(self.pause)
        if code == self.ASK_FOR_KEYS:
            self.polls.append(clock.now())
            self.send(0xFD, self.held)
            return
        if code in (self.START, self.STOP):
            self.is_started = code == self.START
        self.put(0, code)

    def put(self, rs, byte):
        if self.is_started:
            super().put(rs, byte)

    def lasting_damage(self):
        return self.glass.step != 1 or self.glass.shift_on_write

    def press_up(self):
        self.held = self.UP

    def let_go(self):
        self.held = self.NO_KEY
