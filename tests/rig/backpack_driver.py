"""A driver of the kind that programs carry with them. It knows nothing of lcdmux."""

import time

RS, E, LIGHT = 0x01, 0x04, 0x08


def pins_for(byte, rs=0):
    for nibble in (byte & 0xF0, byte << 4 & 0xF0):
        yield from (nibble | rs | LIGHT | enable for enable in (0, E, 0))


class Lcd:
    def __init__(self, bus, address=0x27):
        self.bus, self.address = bus, address
        for instruction in (0x33, 0x32, 0x28, 0x0C, 0x06):
            self.put(instruction)
            time.sleep(0.005)
        self.clear()

    def put(self, byte, rs=0):
        for pins in pins_for(byte, rs):
            self.bus.write_byte(self.address, pins)

    def clear(self):
        self.put(0x01)
        time.sleep(0.002)

    def show(self, text, row=0):
        self.put(0x80 | row << 6)
        for letter in text:
            self.put(ord(letter), RS)
