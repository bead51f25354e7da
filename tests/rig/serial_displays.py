"""Displays with commands of their own."""

import time

from .serial_line import Serial


class MatrixOrbital(Serial):
    ARGUMENTS = {0x47: 2, 0x4E: 9, 0x50: 1, 0x99: 1, 0x98: 1, 0x42: 1, 0x56: 1, 0x57: 1, 0x59: 1,
                 0xD0: 3, 0xD1: 2}
    LEVELS = {0x50: "contrast", 0x99: "light", 0x98: "light", 0x59: "light"}
    driver, has_light, has_keys = "MtxOrb", True, True
    unfinished_command = [0xFE, 0x4E, 1]

    def __init__(self, size="16x2"):
        self.commands = []
        super().__init__(size)
        self.lcdd = f"Device={self.path}\nType=lkd\nKeyMap_B=Up"
        self.own = f"backend = mtxorb\n[mtxorb]\ntype = lkd\ndevice = {self.path}\n"

    def decode(self):
        while True:
            if (byte := (yield)) == 0xFE:
                code = yield
                self.run(code, (yield from self.gather(self.ARGUMENTS.get(code, 0))))
            elif byte in (0x08, 0x0A, 0x0D):
                self.levels.append(("a control code", byte))
            else:
                self.glass.write([byte])

    def run(self, code, arguments):
        self.commands.append((code, *arguments))
        if code == 0x58:
            self.glass.instruct(0x01)
        elif code == 0x47:
            self.glass.move(arguments[0] - 1, arguments[1] - 1)
        elif code == 0x4E:
            self.glass.define(*arguments)
        elif code in self.LEVELS:
            self.levels.append((self.LEVELS[code], arguments[0]))
        elif code in (0x42, 0x46):
            self.levels.append(("light", code == 0x42))

    def press_up(self):
        self.send(ord("B"))


class SureElec(MatrixOrbital):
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
        super().run(code, arguments)


class Crystalfontz(Serial):
    ARGUMENTS = {0x11: 2, 0x19: 9, 0x0E: 1, 0x0F: 1, 0x1E: 2}
    driver, has_light = "CFontz", True
    unfinished_command = [0x19, 1]

    def __init__(self):
        super().__init__()
        self.lcdd = f"Device={self.path}"
        self.own = f"backend = cfontz\n[cfontz]\ndevice = {self.path}\n"

    def decode(self):
        while True:
            if (byte := (yield)) >= 0x20:
                self.glass.write([byte - 0x80 if byte >> 3 == 0x10 else byte])
                continue
            arguments = yield from self.gather(self.ARGUMENTS.get(byte, 0))
            if byte == 0x0C:
                self.glass.instruct(0x01)
            elif byte == 0x11:
                self.glass.move(*arguments)
            elif byte == 0x19:
                self.glass.define(*arguments)
            elif byte in (0x0E, 0x0F):
                self.levels.append(("light" if byte == 0x0E else "contrast", arguments[0]))
            elif byte not in (0x04, 0x05, 0x06, 0x14, 0x17):
                self.levels.append(("another command", byte))


def sealed(*packet):
    crc = 0xFFFF
    for byte in packet:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0x8408 if crc & 1 else 0)
    return [*packet, ~crc & 0xFF, ~crc >> 8 & 0xFF]


class CrystalfontzPacket(Serial):
    """Each entry of `mishaps` befalls one packet of text: "lost", "no ack", "late" or "bad ack"."""

    driver, has_light, has_keys = "CFontzPacket", True, True
    unfinished_command = [0x1F, 5, 0]

    def __init__(self, model=633, size="16x2"):
        self.mishaps, self.late, self.pins, self.cursor = [], [], {}, {}
        super().__init__(size)
        self.lcdd = f"Device={self.path}\nModel={model}"
        self.own = ("backend = cfontzpacket\n"
                    f"[cfontzpacket]\nmodel = {model}\ndevice = {self.path}\n")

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
            self.cursor["place" if kind == 0x0B else "style"] = data
        elif kind == 0x22:
            self.pins[data[0]] = data[1]

    def press_up(self):
        self.send(*sealed(0x80, 1, 0x01))

    def let_go(self):
        self.send(*sealed(0x80, 1, 0x07))


class Qnap(Serial):
    """The A125, which has no custom glyphs."""

    driver, has_light, has_keys, has_slots = "icp_a106", True, True, False
    two_cells_and_two_dots = "██"
    unfinished_command = [0x4D, 0x0C, 0, 16]

    def __init__(self):
        super().__init__()
        self.lcdd = f"Device={self.path}"
        self.own = f"backend = icp_a106\n[icp_a106]\ndevice = {self.path}\n"

    def decode(self):
        while True:
            if (yield) != 0x4D:
                continue
            if (code := (yield)) == 0x0D:
                self.glass.instruct(0x01)
            elif code == 0x5E:
                self.levels.append(("light", (yield)))
            elif code == 0x0C:
                row, length = yield from self.gather(2)
                text = yield from self.gather(length)
                self.glass.move(0, row)
                self.glass.write(text[:self.glass.width])

    def press_up(self):
        """A long press of the second button."""
        self.send(0x53, 0x05, 0, 2)
        time.sleep(1)
        self.send(0x53, 0x05, 0, 0)
