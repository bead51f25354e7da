"""What every model of a device offers to a test."""

import contextlib
import os
import tempfile
import threading
from pathlib import Path

from . import clock
from .glass import Glass
from .server import lcdd_conf

NO_WIRES = {"rs": 0, "e": 1, "data": []}


class Panel(Glass):
    """A controller behind a firmware, which sets it up and keeps its times."""

    def __init__(self, size="16x2"):
        super().__init__(os.devnull, NO_WIRES, size)
        self.set_up()

    def set_up(self, banner=b""):
        self.power_on()
        self.two_lines = self.on = True
        self.write(banner)
        self.busy_until = 0

    def instruct(self, code):
        self.take(clock.now(), 0, code)

    def write(self, codes):
        for code in codes:
            self.take(clock.now(), 1, code)

    def move(self, x, y):
        self.instruct(0x80 | y % 2 * 0x40 + y // 2 * self.width + x)

    def define(self, slot, *rows):
        address = self.address
        self.instruct(0x40 | slot % 8 * 8)
        self.write(rows)
        self.instruct(0x80 | address)


class Device(contextlib.AbstractContextManager):
    """A subclass has a glass, and the lines that name it in an LCDd.conf and in our format."""

    LAG = 0  # how long it may work on after the host's last byte
    PRESS = 100 * clock.MILLISECOND  # a short press of a key that must not be lost

    driver = "hd44780"
    lcdd = own = ""
    has_light = has_keys = False
    has_slots = True
    two_cells_and_two_dots = "██▎"  # how a bar of that length looks

    def __init__(self, glass):
        self._folder = tempfile.TemporaryDirectory()
        self.folder, self.glass = Path(self._folder.name), glass
        self.env = {}
        self.lock = threading.RLock()  # held while the model takes what the host has sent
        self.traffic = 0  # bytes from the host
        self.levels = []  # (name, value) for each level that the host has set
        self.eeprom_writes = self.overruns = 0
        # What crosses the line in either direction is counted: bytes, or a bus's transfers.
        self.crossings, self.crossings_to_lose = 0, ()

    def size(self):
        return f"{self.glass.width}x{self.glass.height}"

    def own_conf(self):
        return ("[screens]\nserver_screen = blank\nheartbeat = off\n"
                f"[panel]\nsize = {self.size()}\n{self.own}")

    def lcdd_conf(self, keys=""):
        return lcdd_conf(f"{keys}\n{self.lcdd}", self.size(), self.driver)

    def is_lost(self):
        self.crossings += 1
        return self.crossings - 1 in self.crossings_to_lose

    def level(self, name):
        return next((value for its, value in reversed(self.levels) if its == name), None)

    def lit(self):
        return bool(self.level("light"))

    def cursor(self):
        return self.glass.cursor()

    def looks(self):
        """All that a person can see."""
        return {"cells": self.glass.cells(), "cursor": self.cursor(), "lit": self.lit(),
                "light": self.level("light"), "contrast": self.level("contrast")}

    def power_on(self):
        """Come to the state that follows a loss of power."""
        raise NotImplementedError

    def lasting_damage(self):
        """Whether it is in a state that the list of devices says no repair can heal."""
        return False

    def press_up(self):
        """Press the key that the settings call Up. Any release is left to let_go()."""
        raise NotImplementedError

    def let_go(self):
        """Most devices tell only of the press."""

    def __exit__(self, *_):
        self._folder.cleanup()
