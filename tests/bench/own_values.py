"""lcdmux screens with its daemon, beside lcd4linux: a clock, a file and a command, each second."""

import contextlib
import re
import subprocess
import tempfile
import time
from pathlib import Path

from rig.devices import DEVICES, on_own_conf
from rig.places import CACHE, SOURCE
from rig.screens import Screens
from rig.waiting import eventually

SECONDS = 30
LCD4LINUX = CACHE / "lcd4linux/usr/sbin/lcd4linux"

THEIRS = """
Display panel {{
    Driver 'MatrixOrbital'
    Model 'LK162-12'
    Port '{port}'
    Speed 19200
}}
Widget clock {{
    class 'Text'
    expression strftime('%H:%M:%S', time())
    width 8
    update 1000
}}
Widget water {{
    class 'Text'
    expression file::readline('{folder}/probe', 1) / 1000
    precision 1
    width 5
    update 1000
}}
Widget pool {{
    class 'Text'
    expression exec('echo ONLINE', 1000)
    width 16
    update 1000
}}
Layout only {{
    Row1 {{
        Col1 'clock'
        Col12 'water'
    }}
    Row2 {{
        Col1 'pool'
    }}
}}
Display 'panel'
Layout 'only'
"""

OURS = """
[value water{n}]
file = probe
scale = 0.001
every = 1s
[value pool{n}]
command = echo ONLINE
every = 1s
[screen {n}]
row = {{time:%H:%M:%S}}{{>}}{{water{n}:.1}}
row = {{pool{n}}}
"""


def cpu_ms(pid):
    """The clock of a process counts its threads that have ended, and not its children."""
    return time.clock_gettime((~pid << 3) | 2) * 1e3


def private_kib(pid):
    return int(re.search(r"RssAnon:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1])


def place(stack):
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
    (folder / "probe").write_text("21562\n")
    return folder, stack.enter_context(DEVICES["MtxOrb"]())


def await_picture(device):
    eventually(device.glass.text,
               lambda rows: re.match(r"\d\d:\d\d:\d\d +21.6 ?ONLINE", "".join(rows)))


def start_theirs(stack):
    """Return the ids of its processes."""
    folder, device = place(stack)
    (folder / "conf").write_text(THEIRS.format(port=device.path, folder=folder))
    (folder / "conf").chmod(0o600)
    process = stack.enter_context(subprocess.Popen(
        [LCD4LINUX, "-F", "-q", "-f", folder / "conf"], stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL))
    stack.callback(process.terminate)
    await_picture(device)
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
    return [process.pid, *map(int, children.split())]


def start_ours(stack, count):
    folder, device = place(stack)
    server = stack.enter_context(on_own_conf(device))
    client = stack.enter_context(
        Screens(folder, server, "".join(OURS.format(n=n) for n in range(count))))
    await_picture(device)
    return [client.process.pid, server.process.pid]


def screens_beside_lcd4linux():
    """Both run at the same time, as a wake-up's cost varies with the load of a virtual machine."""
    subprocess.run([SOURCE / "tests/unpack-lcd4linux", CACHE / "lcd4linux"], check=True)
    figures = {}
    for count in (1, 10, 100):
        with contextlib.ExitStack() as stack:
            sides = {"lcd4linux": start_theirs(stack), "lcdmux": start_ours(stack, count)}
            time.sleep(2)
            before = {name: sum(map(cpu_ms, pids)) for name, pids in sides.items()}
            time.sleep(SECONDS)
            for name, pids in sides.items():
                label = f"{count} screens of ours, {name}, both processes"
                figures[f"{label}: ms of CPU a second"] = (
                    sum(map(cpu_ms, pids)) - before[name]) / SECONDS
                figures[f"{label}: KiB of private memory"] = sum(map(private_kib, pids))
    return figures
