"""lcdmux screens with its daemon, beside lcd4linux, on two dashboards that change each second."""

import collections
import contextlib
import re
import socket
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

THEIR_PANEL = """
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
Display 'panel'
Layout 'only'
"""

THEIRS_WITH_COMMAND = """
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
"""

THEIRS_BUILT_IN = """
Widget cpu {{
    class 'Text'
    expression proc_stat::cpu('busy', 1000)
    precision 0
    width 3
    update 1000
}}
Widget memory {{
    class 'Text'
    expression 100 - 100 * meminfo('MemAvailable') / meminfo('MemTotal')
    precision 0
    width 3
    update 5000
}}
Widget rx {{
    class 'Text'
    expression netdev::fast('{interface}', 'Rx_bytes', 1000)
    precision 0
    width 8
    update 1000
}}
Layout only {{
    Row1 {{
        Col1 'clock'
        Col14 'cpu'
    }}
    Row2 {{
        Col1 'memory'
        Col9 'rx'
    }}
}}
"""

OURS_BUILT_IN = """
[screen {n}]
row = {{time:%H:%M:%S}}{{>}}{{cpu}}
row = {{memory}}{{>}}{{rx}}
"""

OURS_WITH_COMMAND = """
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

Dashboard = collections.namedtuple("Dashboard", "theirs ours picture")
DASHBOARDS = {
    "built-in values": Dashboard(THEIRS_BUILT_IN, OURS_BUILT_IN, r"\d+ *\d+ +[\d.]+"),
    "a file and a command": Dashboard(THEIRS_WITH_COMMAND, OURS_WITH_COMMAND, r"21.6 ?ONLINE"),
}


def cpu_ms(pid):
    """The clock of a process counts its threads that have ended, and not its children."""
    return time.clock_gettime((~pid << 3) | 2) * 1e3


def private_kib(pid):
    return int(re.search(r"RssAnon:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1])


def place(stack):
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
    (folder / "probe").write_text("21562\n")
    return folder, stack.enter_context(DEVICES["MtxOrb"]())


def await_picture(device, dashboard):
    eventually(device.glass.text,
               lambda rows: re.match(r"\d\d:\d\d:\d\d +" + dashboard.picture, "".join(rows)))


def start_theirs(stack, dashboard):
    """Return the ids of its processes."""
    folder, device = place(stack)
    (folder / "conf").write_text((THEIR_PANEL + dashboard.theirs).format(
        port=device.path, folder=folder, interface=socket.if_nameindex()[-1][1]))
    (folder / "conf").chmod(0o600)
    process = stack.enter_context(subprocess.Popen(
        [LCD4LINUX, "-F", "-q", "-f", folder / "conf"], stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL))
    stack.callback(process.terminate)
    await_picture(device, dashboard)
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
    return [process.pid, *map(int, children.split())]


def start_ours(stack, dashboard, count):
    folder, device = place(stack)
    server = stack.enter_context(on_own_conf(device))
    client = stack.enter_context(
        Screens(folder, server, "".join(dashboard.ours.format(n=n) for n in range(count))))
    await_picture(device, dashboard)
    return [client.process.pid, server.process.pid]


def screens_beside_lcd4linux():
    """All run at the same time, as a wake-up's cost varies with the load of a virtual machine."""
    subprocess.run([SOURCE / "tests/unpack-lcd4linux", CACHE / "lcd4linux"], check=True)
    figures = {}
    for title, dashboard in DASHBOARDS.items():
        with contextlib.ExitStack() as stack:
            sides = {"lcd4linux": start_theirs(stack, dashboard)}
            for count in (1, 10, 100):
                sides[f"{count} screens of ours"] = start_ours(stack, dashboard, count)
            time.sleep(2)
            before = {pid: cpu_ms(pid) for pids in sides.values() for pid in pids}
            time.sleep(SECONDS)
            for name, pids in sides.items():
                used = [(cpu_ms(pid) - before[pid]) / SECONDS for pid in pids]
                figures[f"{title}, {name}: ms of CPU a second"] = sum(used)
                figures[f"{title}, {name}: of that, in the first process"] = used[0]
                figures[f"{title}, {name}: KiB of private memory"] = sum(map(private_kib, pids))
    return figures
