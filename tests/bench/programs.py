"""Programs that write a whole 16x2 behind a 100 kHz I2C bus."""

import os
import statistics
import subprocess
import sys
import time

from rig.places import COMMAND, SOURCE, TAP
from rig.server import Server

REWRITER = """
import statistics, sys, time
from smbus import SMBus
from rig.backpack_driver import Lcd
lcd, times = Lcd(SMBus(1)), []
for turn in range(25):
    start = time.monotonic()
    lcd.clear()
    lcd.show("The same text as")
    lcd.show("the time before.", 1)
    times.append(time.monotonic() - start)
    time.sleep(0.2)
    if turn == 0:
        print("written", flush=True)
        sys.stdin.readline()
print(statistics.median(times[1:]) * 1e3)
"""


def rewrite(prefix, env, after_first=lambda: None):
    """Returns the time of one rewrite in ms."""
    with subprocess.Popen([*prefix, sys.executable, "-c", REWRITER], env=env, text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as program:
        program.stdout.readline()
        after_first()
        return float(program.communicate("\n", timeout=60)[0])


def program_under_run():
    with Server("[panel]\nbackend = i2c\nrepair = off", wiring="backpack") as server:
        def count_from_here():
            server.shows("The same text as", "the time before.")
            server.glass.transfers = 0

        # The program is on the daemon's tap, so its bytes would be counted too.
        env = server.command_env() | {"LD_PRELOAD": TAP, "PINTAP": server.folder}
        under_run = rewrite([COMMAND, "run"], env, count_from_here)
        transfers = server.glass.update().transfers
        bare = rewrite([], env)
    return {"ms to clear and rewrite a 16x2, on the bare bus": bare,
            "the same, under lcdmux run": under_run,
            "transfers to the real panel in 24 such rewrites": transfers}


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
