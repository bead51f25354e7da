"""Runs stepper.c and a model in turns, on a simulated clock. A minute takes a moment, and every
run is the same."""

import contextlib
import os
import socket
import subprocess

from . import clock
from .clock import SECOND
from .places import STEPPER
from .serial_line import Serial
from .waiting import TIMEOUT


class Stepper(contextlib.AbstractContextManager):
    """make_device() gives the model. Each setting is as in "panel.repair=1s"."""

    def __init__(self, make_device, *settings, lcdd_keys=None):
        self.device = device = make_device()
        clock.timeline = clock.Timeline(device.folder / "clock")
        device.power_on()
        self.keys, self.repairs, self.is_online = [], 0, False
        self.end = self.reply = None
        self.listener = socket.socket(socket.AF_UNIX)
        self.listener.bind(str(device.folder / "line"))
        self.listener.listen()
        if lcdd_keys is None:
            config = device.own_conf() + "".join(
                "[{}]\n{}\n".format(*setting.split(".", 1)) for setting in settings)
        else:
            config = device.lcdd_conf(lcdd_keys)
        (device.folder / "config").write_text(config)
        with (device.folder / "log").open("w") as log:
            self.process = subprocess.Popen([STEPPER, device.folder], env=os.environ | device.env,
                                            stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                            stderr=log)
        self._await_idle()
        self.run("hello", "screen_add s")
        for y in range(1, device.glass.height + 1):
            self.run(f"widget_add s {y} string")

    def _tell(self, line=""):
        self.process.stdin.write(line.encode() + b"\n")
        self.process.stdin.flush()

    def _take_bytes(self):
        with contextlib.suppress(BlockingIOError):
            while self.end and (data := self.end.recv(4096)):
                self.device.carry(data)

    def _let_time_pass(self, deadline, wakes_for_input):
        self.has_input = False
        clock.timeline.advance(deadline, lambda: wakes_for_input and self.has_input)

    def _deliver(self, byte):
        self.has_input = True
        with contextlib.suppress(BlockingIOError, BrokenPipeError):
            self.end.send(bytes([byte]))

    def _open(self, speed):
        assert isinstance(self.device, Serial)
        if self.end:
            self.end.close()
        self.end, _ = self.listener.accept()
        self.end.setblocking(False)
        self.device.open_line(speed, self._deliver)

    def _await_idle(self):
        """False if the stepper has ended."""
        while line := self.process.stdout.readline():
            word, *rest = line.decode().split()
            if word == "key":
                self.keys.append(rest[0])
            elif word == "open":
                self._open(int(rest[0]))
            elif word == "reply":
                self.reply = self.process.stdout.read(int(rest[0])).decode()
            else:
                self._take_bytes()
                self.deadline, self.wakes, self.repairs, self.is_online = map(int, rest)
                if word == "idle":
                    return True
                self._let_time_pass(self.deadline, self.wakes)
                self._tell()
        return False

    def run(self, *lines):
        """Send commands, each when the worker is idle, and return the last reply."""
        for line in lines:
            self._tell(line)
            assert self._await_idle(), self.log()
            assert not self.reply.startswith("huh?"), self.reply
        return self.reply

    def show(self, *rows):
        self.run(*(f"widget_set s {y} 1 {y} {{{row}}}" for y, row in enumerate(rows, 1)))

    def wait(self, seconds, until=bool):
        """Whether until() came true in that time. It is asked whenever the worker is idle."""
        end = clock.now() + int(seconds * SECOND)
        while clock.now() < end:
            if until():
                return True
            self._let_time_pass(min(self.deadline, end), self.wakes)
            self._tell()
            assert self._await_idle(), self.log()
        return bool(until())

    def await_repairs(self, count):
        """And a moment more, for the device to work through its buffer."""
        wanted = self.repairs + count
        assert self.wait(200 * count, lambda: self.repairs >= wanted), self.log()
        clock.sleep_until(clock.now() + self.device.LAG)

    def rows(self):
        return [row.rstrip() for row in self.device.glass.text()]

    def log(self):
        return (self.device.folder / "log").read_text()

    def stop(self):
        """With the goodbye screen."""
        self._tell("stop")
        assert not self._await_idle()
        assert self.process.wait(TIMEOUT) == 0, self.log()
        self._take_bytes()
        clock.sleep_until(clock.now() + SECOND)

    def __exit__(self, failure, *_):
        try:
            if not failure and self.process.poll() is None:
                self.stop()
        finally:
            self.process.kill()
            self.process.communicate()
            for each in filter(None, (self.end, self.listener)):
                each.close()
            self.device.__exit__()
            clock.timeline = None
