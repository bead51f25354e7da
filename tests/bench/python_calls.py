"""The Python package's CharLCD, writing a whole 16x2 behind a 100 kHz I2C bus."""

import os
import statistics
import sys
import time

from rig.places import SOURCE
from rig.server import Server


def python_stand_in():
    sys.path.insert(0, str(SOURCE / "clients/python"))
    from lcdmux.rplcd import CharLCD

    calls, glass = [], []
    with Server("[panel]\nbackend = i2c", wiring="backpack") as server:
        os.environ["LCDMUX_CONTROL"] = str(server.control)
        lcd = CharLCD("PCF8574", 0x27, cols=16, rows=2)
        for i in range(25):
            time.sleep(0.2)
            rows = chr(65 + i) * 16, chr(97 + i) * 16
            start = time.monotonic_ns()
            lcd.clear()
            lcd.write_string("".join(rows))
            calls.append((time.monotonic_ns() - start) / 1e6)
            time.sleep(0.1)
            server.shows(*rows)
            glass.append((server.glass.frames[-1][0] - start) / 1e6)
        del os.environ["LCDMUX_CONTROL"]
    return {"ms for clear() and write_string() of a 16x2, median": statistics.median(calls[1:]),
            "the same, the slowest": max(calls[1:]),
            "ms until the panel has it, median": statistics.median(glass[1:]),
            "ms until the panel has it, the slowest": max(glass[1:])}
