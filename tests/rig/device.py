"""What every model of a device offers to a test."""

import contextlib
import os
import tempfile
import threading
import time
from pathlib import Path

from .glass import Glass

NO_WIRES = {"rs": 0, "e": 1, "data": []}


class Panel(Glass):
    """A controller that an adapter gives whole bytes. The adapter's firmware has set it up."""

    def __init__(self, size="16x2"):
        super().__init__(os.devnull, NO_WIRES, size)
        self.two_lines = self.on = True

    def instruct(self, code):
        self.take(time.monotonic_ns(), 0, code)

    def write(self, codes):
        for code in codes:
            self.take(time.monotonic_ns(), 1, code)

    def move(self, x, y):
        self.instruct(0x80 | y % 2 * 0x40 + y // 2 * self.width + x)

    def define(self, slot, *rows):
        address = self.address
        self.instruct(0x40 | slot % 8 * 8)
        self.write(rows)
        self.instruct(0x80 | address)


class Device(contextlib.AbstractContextManager):
    """A subclass has a glass, and the lines that name it in an LCDd.conf and in our format."""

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

    def level(self, name):
        return next((value for its, value in reversed(self.levels) if its == name), None)

    def lit(self):
        return bool(self.level("light"))

    def press_up(self):
        """Press the key that the settings call Up. Any release is left to let_go()."""
        raise NotImplementedError

    def let_go(self):
        """Most devices tell only of the press."""

    def __exit__(self, *_):
        self._folder.cleanup()
