"""The worst clients that we can build, at the default limits and at ten times those."""

import contextlib
import os
import socket
import statistics
import subprocess
import threading
import time
from pathlib import Path

from rig.client import Client
from rig.server import Server, free_port

LIMITS = {"line": 16 << 10, "screens": 256, "widgets": 1024, "menu_items": 1024, "clients": 1024,
          "client_memory": 1 << 20, "total_memory": 64 << 20}
SCREEN = ["screen_add s", "screen_set s -priority alert"]


def serve(scale, size="40x4", more=""):
    limits = "".join(f"{name} = {value * scale}\n" for name, value in LIMITS.items())
    return Server(f"[panel]\nsize = {size}\n[terminal]\nview = off\n[limits]\n{limits}{more}")


def filled(pieces, scale):
    """As much text as fits a line, from pieces that repeat."""
    text = "".join(pieces).encode()
    size = LIMITS["line"] * scale - 100
    return (text * (size // len(text) + 1))[:size].decode(errors="ignore")


def long_menu(scale):
    text = filled("Ǯ", scale)
    return ["client_set -name n",
            *(f"menu_add_item {{}} {i} ring {text}" for i in range(4)),
            *(f"menu_set_item {{}} {i} -strings {text}" for i in range(4)), "menu_goto 3"]


def stacked_scrollers(scale):
    text = "Съешь же ещё этих мягких французских булок, да выпей чаю. " * 4
    lines = [*SCREEN, "screen_set s -wid 80", "glyph_set ё 1 2 3 4 5 6 7 8"]
    for i in range(LIMITS["widgets"] * scale):
        # The last 160 are one cell each, and all of those can be seen.
        x, y = i % 40 + 1, i // 40 % 4 + 1
        box = f"{x} {y} {x} {y} m" if i % 700 >= 540 else "1 1 40 4 v"
        lines += [f"widget_add s {i} scroller", f"widget_set s {i} {box} 1 {{{text[i % 50:]}}}"]
    return lines


def long_ids(scale):
    ids = [f"{i}{filled(chr(1), scale)}" for i in range(62)]
    return [line for id in ids for line in (f"screen_add {id}", f"screen_set {id} -duration 1")]


def floods(scale):
    """For each, the lines that set it up and those that it repeats."""
    texts = {
        "UTF-8": "漢ế㎡é", "accents that the font lacks": "Ǯϔᾍ",
        "characters that never repeat": map(chr, [*range(0x1E00, 0x2C00), *range(0x3200, 0x3C00)]),
        "combining marks": (chr(0x61 + i % 26) + chr(0x300 + i % 41) for i in range(5000)),
    }
    string = [*SCREEN, "widget_add s w scroller"]
    widgets = [f"widget_add t {i} string" for i in range(LIMITS["widgets"])]
    return {
        "updates": (string, [f"widget_set s w 1 1 9 1 h 1 {text}" for text in "ab"]),
        "help": ([], ["help"]),
        **{f"lines of {name}": (string, [f"widget_set s w 1 1 9 1 h 1 {{{filled(text, scale)}}}"])
           for name, text in texts.items()},
        "menu_goto among long labels": (long_menu(scale), ["menu_goto {}", "menu_goto 3"]),
        "full screens, made and deleted": ([], ["screen_add t", *widgets, "screen_del t"]),
    }


def stolen_seconds():
    """The time for which a hypervisor has kept this machine's cores from running."""
    return int(Path("/proc/stat").read_text().split()[8]) / os.sysconf("SC_CLK_TCK")


def least_disturbed(measure):
    """A stall of the whole machine would pass for the daemon's, so such a run is repeated."""
    runs = []
    while len(runs) < 6 and (not runs or min(runs)[0] > 0.06):
        before, figure = stolen_seconds(), measure()
        runs.append((stolen_seconds() - before, figure))
    return min(runs)


def reply_beside_flood_ms(scale, setup, repeated):
    """The flooder is a process of its own, which reads its replies and so is never held back."""
    script = ('exec 3<>/dev/tcp/127.0.0.1/$0; cat <&3 >/dev/null & cat "$1" >&3; '
              'timeout 4 sh -c \'while cat "$0"; do :; done\' "$2" >&3; kill $!')
    with serve(scale) as server:
        batch = ("\n".join(repeated) + "\n").encode()
        files = server.folder / "setup", server.folder / "flood"
        files[0].write_text("\n".join(["hello", *setup, ""]))
        files[1].write_bytes(batch * ((8 << 20) // len(batch)))
        with subprocess.Popen(["bash", "-c", script, str(server.port), *files]):
            client, times = server.client().show(""), []
            time.sleep(0.5)
            end = time.monotonic() + 3
            while (start := time.monotonic()) < end:
                client.ask(f"widget_set s 1 1 1 {len(times)}")
                times.append((time.monotonic() - start) * 1e3)
                time.sleep(0.001)  # or the quick replies would outnumber the slow ones
    return statistics.quantiles(times, n=100, method="inclusive")[98]


def cpu_seconds(server):
    files = Path(f"/proc/{server.process.pid}/task").glob("*/schedstat")
    return sum(int(file.read_text().split()[0]) for file in files) / 1e9


def discard_all_from(connection):
    def read():
        with contextlib.suppress(OSError):
            while connection.recv(1 << 20):
                pass

    threading.Thread(target=read, daemon=True).start()


def idle_percent(scale, lines, with_viewer):
    port = free_port()
    with serve(scale, more=f"[web]\nport = {port}") as server, socket.socket() as viewer:
        client = server.client()
        for line in lines:
            client.ask(line)
        discard_all_from(client.socket)
        if with_viewer:
            viewer.connect(("127.0.0.1", port))
            viewer.sendall(b"GET /events HTTP/1.1\r\nHost: localhost\r\n\r\n")
            discard_all_from(viewer)
        time.sleep(0.5)
        before = cpu_seconds(server)
        time.sleep(4)
        return (cpu_seconds(server) - before) / 4 * 100


def memory_and_status(scale):
    """Clients fill the memory with keys and screens; the rest hold lines and unread replies."""
    with serve(scale) as server:
        for number in range(70):
            client = server.client()
            discard_all_from(client.socket)
            if number % 2:
                lines = (f"client_add_key {number}-{i:0120}" for i in range(4000 * scale))
            else:
                lines = (f"screen_add {i:04000}" for i in range(256 * scale))
            client.send("\n".join(lines))
        for number in range(950):
            client = server.client()
            client.socket.setblocking(False)
            os.write(client.socket.fileno(), b"help\n" * 400 if number % 2 else b"x" * 16000)
        time.sleep(3)
        assert server.count("memory") > 0.99 * LIMITS["total_memory"] * scale
        with contextlib.closing(Client(server.control, hello=False)) as control:
            start = time.monotonic()
            size = len(control.data("status json"))
            took = time.monotonic() - start
        return {"peak resident memory / total_memory":
                server.proc("VmHWM") * 1024 / (LIMITS["total_memory"] * scale),
                "ms for that daemon's status": took * 1e3, "KiB of that status": size / 1024}


def worst_at(scale):
    for name, (setup, repeated) in floods(scale).items():
        stolen, figure = least_disturbed(lambda: reply_beside_flood_ms(scale, setup, repeated))
        yield f"99th percentile ms beside {name} ({stolen:.2f} s stolen)", figure
    for build in (long_menu, stacked_scrollers, long_ids):
        for with_viewer in (False, True):
            yield (f"% of a core, idle {build.__name__}{', with a viewer' * with_viewer}",
                   idle_percent(scale, build(scale), with_viewer))
    yield from memory_and_status(scale).items()


def worst_client():
    return dict(worst_at(1))


def worst_client_tenfold():
    return {f"10x: {name}": value for name, value in worst_at(10)}
