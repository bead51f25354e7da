"""Displays with commands of their own."""

from . import clock
from .clock import MILLISECOND, SECOND
from .serial_line import Serial


class Display(Serial):
    """Its firmware keeps the cursor's place, and goes on to the next row at the end of one."""

    def power_on(self):
        super().power_on()
        self.x = self.y = 0
        self.cursor_style, self.scrolls = {"block"}, True
        self.levels.clear()

    def move(self, x, y):
        self.x, self.y = x % self.glass.width, y % self.glass.height

    def clear(self):
        self.glass.instruct(0x01)
        self.move(0, 0)
        self.spend(2 * MILLISECOND)

    def print(self, *codes):
        for code in codes:
            self.glass.move(self.x, self.y)
            self.glass.write([code])
            if self.x < self.glass.width - 1:
                self.x += 1
            elif self.y == self.glass.height - 1 and self.scrolls:
                self.scroll()
            else:
                self.move(0, self.y + 1)

    def scroll(self):
        glass, rows = self.glass, []
        for y in range(1, glass.height):
            glass.move(0, y)
            rows.append(glass.ddram[glass.address:][:glass.width])
        for y, row in enumerate([*rows, [0x20] * glass.width]):
            glass.move(0, y)
            glass.write(row)
        self.x = 0

    def cursor(self):
        return (self.x, self.y, *sorted(self.cursor_style)) if self.cursor_style else None


class MatrixOrbital(Display):
    """Levels and the scrolling count as writes to the EEPROM, as on Adafruit's backpack. They do
    not outlast a loss of power, as on Matrix Orbital's own displays."""

    ARGUMENTS = {0x47: 2, 0x4E: 9, 0x50: 1, 0x99: 1, 0x98: 1, 0x42: 1, 0x56: 1, 0x57: 1, 0x59: 1,
                 0xD0: 3, 0xD1: 2}
    LEVELS = {0x50: "contrast", 0x99: "light", 0x98: "light", 0x59: "light"}
    STORED = (0x50, 0x52, 0x99, 0xD0, 0xD1)
    driver, has_light, has_keys = "MtxOrb", True, True
    unfinished_command = [0xFE, 0x4E, 1]

    def __init__(self, size="16x2"):
        self.commands = []
        super().__init__(size)
        self.lcdd = f"Device={self.path}\nType=lkd\nKeyMap_B=Up"
        self.own = f"backend = mtxorb\n[mtxorb]\ntype = lkd\ndevice = {self.path}\n"

    def power_on(self):
        super().power_on()
        self.is_switched_on, self.outputs = True, set()

    def decode(self):
        while True:
            if (byte := (yield)) == 0xFE:
                code = yield
                self.run(code, (yield from self.gather(self.ARGUMENTS.get(code, 0))))
            elif byte in (0x08, 0x0A, 0x0D):
                self.levels.append(("a control code", byte))
            else:
                self.print(byte)

    def run(self, code, arguments):
        self.commands.append((code, *arguments))
        if code in self.STORED:
            self.eeprom_writes += 1
            self.spend(4 * MILLISECOND)
        if code == 0x58:
            self.clear()
        elif code == 0x47:
            self.move(arguments[0] - 1, arguments[1] - 1)
        elif code == 0x4E:
            self.glass.define(*arguments)
        elif code in self.LEVELS:
            self.levels.append((self.LEVELS[code], arguments[0]))
        elif code in (0x42, 0x46):
            self.is_switched_on = code == 0x42
        elif code in (0x51, 0x52):
            self.scrolls = code == 0x51
        elif code in (0x4A, 0x53):
            self.cursor_style.add("underline" if code == 0x4A else "block")
        elif code in (0x4B, 0x54):
            self.cursor_style.discard("underline" if code == 0x4B else "block")
        elif code in (0x56, 0x57) and 1 <= arguments[0] <= 6:
            (self.outputs.add if code == 0x57 else self.outputs.discard)(arguments[0])

    def lit(self):
        return self.is_switched_on and self.level("light") != 0

    def looks(self):
        """The levels that no repair may send are left out."""
        return super().looks() | {"light": None, "contrast": None, "outputs": set(self.outputs)}

    def press_up(self):
        self.send(ord("B"))


class AdafruitUsbSerial(MatrixOrbital):
    """After its firmware, 9b8b221."""

    DEAF_TIME, has_keys = 1250 * MILLISECOND, False

    def __init__(self):
        super().__init__()
        self.own = self.own.replace("type = lkd", "type = adafruit")

    def power_on(self):
        stored = list(self.levels), getattr(self, "scrolls", True)
        super().power_on()
        self.levels, self.scrolls = stored
        self.cursor_style.clear()

    def run(self, code, arguments):
        super().run(code, arguments)
        if code in (0x4B, 0x54):
            self.cursor_style.clear()
        if code in (0x99, 0xD0):
            self.is_switched_on = True


class SmartieSketch(MatrixOrbital):
    """After n3PH1lim's Arduino-LCD-Smartie. It prints the arguments of the commands that it lacks,
    and leaves the end of a row to the controller, which goes on in its memory."""

    ARGUMENTS = {0x47: 2, 0x4E: 9, 0x50: 1}
    LEVELS = {0x50: "contrast"}
    DEAF_TIME, RESETS_AT_OPENING = 2400 * MILLISECOND, True

    def run(self, code, arguments):
        super().run(code, arguments or [0] * (code in (0x56, 0x57)))

    def move(self, x, y):
        super().move(x, y)
        self.glass.move(self.x, self.y)

    def print(self, *codes):
        self.glass.write(codes)
        self.x += len(codes)


class SureElec(MatrixOrbital):
    STORED = ()
    driver, has_keys = "SureElec", False

    def __init__(self, size="16x2"):
        super().__init__(size)
        self.lcdd = f"Device={self.path}\nOffBrightness=0"
        self.own = f"backend = sureelec\n[sureelec]\ndevice = {self.path}\n"

    def run(self, code, arguments):
        if code == 0x76:
            self.send(*b"%02d%02d0100000" % (self.glass.width, self.glass.height))
        if code == 0x47 and arguments[0] != 1:
            self.glass.violations.append((0, "it takes only whole rows"))
        if code == 0x44:  # text that does not wrap cannot scroll either
            self.scrolls = False
        super().run(code, arguments)

    def looks(self):
        return Display.looks(self) | {"light": self.lit() and self.level("light")}


class Crystalfontz(Display):
    """A 634 that takes its power from the port."""

    ARGUMENTS = {0x11: 2, 0x19: 9, 0x0E: 1, 0x0F: 1, 0x12: 5, 0x15: 2, 0x16: 3, 0x1E: 2}
    CURSORS = {0x04: [], 0x05: ["underline"], 0x06: ["block"], 0x07: ["block"]}
    DEAF_TIME, RESETS_AT_OPENING = 2400 * MILLISECOND, True
    driver, has_light = "CFontz", True
    unfinished_command = [0x19, 1]

    def __init__(self):
        super().__init__()
        self.lcdd = f"Device={self.path}"
        self.own = f"backend = cfontz\n[cfontz]\ndevice = {self.path}\n"

    def decode(self):
        while True:
            if (byte := (yield)) >= 0x20:
                self.print(byte - 0x80 if byte >> 3 == 0x10 else byte)
            else:
                self.run(byte, (yield from self.gather(self.ARGUMENTS.get(byte, 0))))

    def run(self, code, arguments):
        if code == 0x0C:
            self.clear()
        elif code == 0x11:
            self.move(*arguments)
        elif code == 0x19:
            self.glass.define(*arguments)
        elif code in (0x0E, 0x0F):
            self.levels.append(("light" if code == 0x0E else "contrast", arguments[0]))
        elif code in (0x02, 0x03):
            self.glass.instruct(0x08 if code == 0x02 else 0x0C)
        elif code in (0x13, 0x14):
            self.scrolls = code == 0x13
        elif code in self.CURSORS:
            self.cursor_style = set(self.CURSORS[code])
        elif code != 0x17:
            self.levels.append(("another command", code))


def sealed(*packet):
    crc = 0xFFFF
    for byte in packet:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0x8408 if crc & 1 else 0)
    return [*packet, ~crc & 0xFF, ~crc >> 8 & 0xFF]


class CrystalfontzPacket(Serial):
    """Each entry of `mishaps` befalls one packet of text: "lost", "no ack", "late" or "bad ack"."""

    FAN_DISPLAYS = {533: 4, 631: 4, 633: 8, 635: 0}
    DEAF_TIME = 500 * MILLISECOND
    driver, has_light, has_keys = "CFontzPacket", True, True
    unfinished_command = [0x1F, 5, 0]

    def __init__(self, model=633, size="16x2"):
        self.model, self.mishaps, self.late = model, [], []
        super().__init__(size)
        self.lcdd = f"Device={self.path}\nModel={model}"
        self.own = ("backend = cfontzpacket\n"
                    f"[cfontzpacket]\nmodel = {model}\ndevice = {self.path}\n")

    def power_on(self):
        """The state that it has stored for its start shows the speeds of fans."""
        super().power_on()
        self.levels.clear()
        self.pins, self.cursor_settings = {}, {}
        self.fan_displays = set(range(self.FAN_DISPLAYS[self.model]))

    def decode(self):
        """As the firmware does, it drops one byte of a bad packet and looks again."""
        held = []
        while True:
            held.append((yield))
            while len(held) >= 2 and (held[1] > 22 or len(held) >= held[1] + 4):
                end = held[1] + 4
                if held[1] <= 22 and held[:end] == sealed(*held[:end - 2]):
                    self.answer(held[0], held[2:end - 2])
                    del held[:end]
                else:
                    del held[0]

    def answer(self, kind, data):
        mishap = self.mishaps.pop(0) if self.mishaps and kind == 0x1F else None
        echo = data if kind == 0x00 else []
        answer = sealed(0x40 | kind, len(echo), *echo)
        self.send(*self.late)
        self.late = answer if mishap == "late" else []
        if mishap != "lost":
            self.run(kind, data)
        if mishap == "bad ack":
            self.send(*answer[:-1], answer[-1] ^ 1)
        elif not mishap:
            self.send(*answer)

    def run(self, kind, data):
        if kind == 0x06:
            self.glass.instruct(0x01)
        elif kind in (0x1F, 0x07, 0x08):
            self.glass.move(*(data[:2] if kind == 0x1F else (0, kind - 0x07)))
            self.glass.write(data[2:] if kind == 0x1F else data)
        elif kind == 0x09:
            self.glass.define(*data)
        elif kind in (0x0D, 0x0E):
            self.levels.append(("light" if kind == 0x0E else "contrast", data[0]))
        elif kind in (0x0B, 0x0C):
            self.cursor_settings["place" if kind == 0x0B else "style"] = data
        elif kind == 0x15 and data[0] < self.FAN_DISPLAYS[self.model] and data[1:] == [0]:
            self.fan_displays.discard(data[0])
        elif kind == 0x22:
            self.pins[data[0]] = data[1]
        elif kind != 0x00:
            self.glass.violations.append((0, f"this model has no such command: {kind} {data}"))

    def cursor(self):
        return None if self.cursor_settings.get("style") == [0] else dict(self.cursor_settings)

    def looks(self):
        return super().looks() | {"fans": set(self.fan_displays), "pins": dict(self.pins)}

    def press_up(self):
        self.send(*sealed(0x80, 1, 0x01))

    def let_go(self):
        self.send(*sealed(0x80, 1, 0x07))


class Qnap(Serial):
    """The A125, which has no custom glyphs. Its firmware is unknown. LCDd's source says that it
    copes with two frames a second and no more, and this buffer and speed do just that."""

    BUFFER, BYTE_TIME, LAG, PRESS = 20, 11 * MILLISECOND, 200 * MILLISECOND, 400 * MILLISECOND
    driver, has_light, has_keys, has_slots = "icp_a106", True, True, False
    two_cells_and_two_dots = "██"
    unfinished_command = [0x4D, 0x0C, 0, 16]

    def __init__(self):
        super().__init__()
        self.lcdd = f"Device={self.path}"
        self.own = f"backend = icp_a106\n[icp_a106]\ndevice = {self.path}\n"

    def power_on(self):
        super().power_on()
        self.levels.clear()
        self.shows_clock = True

    def decode(self):
        while True:
            if (yield) != 0x4D:
                continue
            if (code := (yield)) == 0x0D:
                self.glass.instruct(0x01)
            elif code == 0x5E:
                self.levels.append(("light", (yield)))
            elif code in (0x28, 0x29):
                self.shows_clock = code == 0x29
            elif code == 0x0C:
                row, length = yield from self.gather(2)
                text = yield from self.gather(length)
                self.glass.move(0, row % 2)
                self.glass.write(text[:self.glass.width])

    def looks(self):
        return super().looks() | {"clock": self.shows_clock}

    def press_up(self):
        """A long press of the second button. On a pseudo-terminal it includes the release."""
        self.send(0x53, 0x05, 0, 2)
        if not clock.timeline:
            clock.sleep_until(clock.now() + SECOND)
            self.let_go()

    def let_go(self):
        self.send(0x53, 0x05, 0, 0)
