"""A device on a serial line.

A daemon reaches it through a pseudo-terminal, by a link as to a by-id path. That has no speed, so
the device takes each byte at once. A stepper reaches it through a simulated line, on which each
byte takes its time, waits in a finite buffer, and may be lost.
"""

import collections
import os
import pty
import select
import termios
import threading
import time
import tty

from . import clock
from .clock import MICROSECOND, MILLISECOND, SECOND
from .device import Device, Panel


class Serial(Device):
    """A subclass's decode() is a generator: each `yield` takes the next byte from the host."""

    BUFFER = 63  # bytes that can wait while the firmware is busy
    BYTE_TIME = 100 * MICROSECOND  # the firmware's work on each
    DEAF_TIME = 0  # after power comes
    RESETS_AT_OPENING = False  # as an Arduino does, or a display that is fed by its port
    LAG = 50 * MILLISECOND

    def __init__(self, size="16x2"):
        super().__init__(Panel(size))
        self.path, self.thread = self.folder / "by-id", None
        self.reading = True
        self.arrivals = []  # (seconds, count) for each read
        self.is_working, self.free_at = False, 0
        self.power_on()
        self.plug_in()

    def power_on(self):
        self.glass.set_up(b"Hello from firmware")
        self.buffer, self.deaf_until = collections.deque(), clock.now() + self.DEAF_TIME
        self.decoder = self.decode()
        next(self.decoder)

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
                self.feed([byte for byte in data if not self.is_lost()])

    def feed(self, data):
        with self.lock:
            for byte in data:
                self.decoder.send(byte)

    def open_line(self, speed, deliver):
        """The simulated one. deliver() gives a byte to the host."""
        self.speed, self.deliver = speed, deliver
        self.line_free_at = {"to the device": 0, "to the host": 0}
        if self.RESETS_AT_OPENING:
            self.power_on()

    def _cross(self, direction, data, arrive):
        for byte in data:
            end = max(self.line_free_at[direction], clock.now()) + 10 * SECOND // self.speed
            self.line_free_at[direction] = end
            if not self.is_lost():
                clock.at(end, arrive, byte)

    def carry(self, data):
        self.traffic += len(data)
        self._cross("to the device", data, self._arrive)

    def _arrive(self, byte):
        if clock.now() < self.deaf_until:
            return
        if self.is_working and len(self.buffer) >= self.BUFFER:
            self.overruns += 1
            return
        self.buffer.append(byte)
        if not self.is_working:
            self._work()

    def _work(self):
        self.is_working = bool(self.buffer)
        if self.is_working:
            self.free_at = clock.now() + self.BYTE_TIME
            self.decoder.send(self.buffer.popleft())
            clock.at(self.free_at, self._work)

    def spend(self, duration):
        """For decode(): this byte takes that much longer."""
        self.free_at += duration

    @staticmethod
    def gather(count):
        taken = []
        for _ in range(count):
            taken.append((yield))
        return taken

    def send(self, *values):
        """What does not fit is lost, as on a real line."""
        if clock.timeline:
            self._cross("to the host", values, self.deliver)
            return
        try:
            os.write(self.master, bytes(values))
        except BlockingIOError:
            pass

    def baud(self):
        code = termios.tcgetattr(self.slave)[5]
        return next((speed for speed in (1200, 2400, 9600, 19200, 115200, 230400)
                     if getattr(termios, f"B{speed}") == code), None)

    def __exit__(self, *_):
        if self.plugged:
            self.pull_out()
        super().__exit__()
