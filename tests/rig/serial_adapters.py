"""The adapters that pass HD44780 instructions from a serial line."""

from .serial_line import Serial


class Adapter(Serial):
    ESCAPES = {"picanlcd": 0x11, "vdr-wakeup": 0xC0}
    EIGHT_WIRES = ("lcdserializer", "pertelian", "picanlcd")
    WITH_LIGHT = ("pertelian", "los-panel", "vdr-wakeup")
    UP_KEYS = {"los-panel": "KeyMatrix_2_1", "ezio": "KeyMatrix_4_2"}
    NO_KEY = 0xBF

    def __init__(self, kind):
        self.kind, self.held, self.polls = kind, self.NO_KEY, []
        self.has_light, self.has_keys = kind in self.WITH_LIGHT, kind in self.UP_KEYS
        self.unfinished_command = [self.ESCAPES.get(kind, 0xFE)]
        super().__init__()
        self.lcdd = f"ConnectionType={kind}\nDevice={self.path}\nBacklight={self.has_light:d}\n"
        if self.has_keys:
            self.lcdd += f"Keypad=yes\n{self.UP_KEYS[kind]}=Up"
        self.own = f"backend = serial\n[serial]\nadapter = {kind}\ndevice = {self.path}\n"

    def decode(self):
        while True:
            byte = yield
            if byte == self.ESCAPES.get(self.kind, 0xFE):
                self._instruct((yield))
            elif (self.kind, byte) == ("los-panel", 0xFD):
                self.levels.append(("light", (yield)))
            elif (self.kind, byte) in (("picanlcd", 0x12), ("vdr-wakeup", 0xC5)):
                self.glass.write([(yield)])
            elif self.kind == "vdr-wakeup" and byte in (0xC8, 0xC9):
                self.levels.append(("light", byte == 0xC8))
            elif (self.kind, byte >> 4) in (("picanlcd", 0), ("picanlcd", 1), ("vdr-wakeup", 0xC)):
                self.levels.append(("another command", byte))
            else:
                self.glass.write([byte])

    def _instruct(self, code):
        if (self.kind, code) == ("ezio", 0x06):
            self.polls.append(self.traffic)
            self.send(0xFD, self.held)
        elif self.kind == "pertelian" and code in (0x02, 0x03):
            self.levels.append(("light", code == 0x03))
        else:
            if code >> 5 == 1 and bool(code & 0x10) != (self.kind in self.EIGHT_WIRES):
                self.glass.violations.append((0, "the bus's width was changed under the adapter"))
            self.glass.instruct(code)

    def press_up(self):
        if self.kind == "ezio":
            self.held = 0xBE
        else:
            self.send(0xFE, 0x11)

    def let_go(self):
        self.held = self.NO_KEY
