"""bench.py [WORD]: the figures of docs/performance.md, or those whose names hold WORD."""

import random
import statistics
import sys
import threading
import time

from adapters import adapters_beside_lcdd
from own_values import screens_beside_lcd4linux
from programs import program_under_run, python_stand_in
from rig.countries import native_share
from rig.places import DAEMON, LCDD
from rig.server import Server, lcdd_conf
from worst import worst_client, worst_client_tenfold

I2C_CLOCKS_PER_MS = 100


def showing(server, *rows):
    client = server.client().show(*rows)
    time.sleep(0.6)
    return client


def round_trips_ms(client, count):
    for i in range(count):
        start = time.perf_counter()
        client.ask(f"widget_set s 1 1 1 {i}")
        yield (time.perf_counter() - start) * 1e3


def reply_ms(server):
    return statistics.median(round_trips_ms(showing(server, "", ""), 40))


def to_glass_ms(server, rows_for):
    client, times, pause = showing(server, "", ""), [], random.Random(1)
    for i in range(13):
        top, bottom = rows_for(i)
        start = time.monotonic_ns()
        client.send(f"widget_set s 1 1 1 {top}\nwidget_set s 2 1 2 {bottom}")
        time.sleep(pause.uniform(0.25, 0.375))
        server.shows(top, bottom)
        times.append(server.glass.frames[-1][0] - start)
    return statistics.median(times[1:]) / 1e6


def one_cell_to_glass_ms(server):
    return to_glass_ms(server, lambda i: (f"Volume:{i % 10}", "stereo"))


def full_screen_to_glass_ms(server):
    return to_glass_ms(server, lambda i: (chr(65 + i) * 16, chr(97 + i) * 16))


def bus_ms_per_s(server, seconds, each_quarter=lambda i: None):
    before, start = server.glass.update().bus_clocks, time.monotonic()
    for i in range(seconds * 4):
        each_quarter(i)
        time.sleep(0.25)
    clocks = server.glass.update().bus_clocks - before
    return clocks / I2C_CLOCKS_PER_MS / (time.monotonic() - start)


def counters_bus_ms_per_s(server):
    client = showing(server, "0% cpu     mem 0")
    line = 'widget_set s 1 1 1 "{}% cpu     mem {}"'.format
    return bus_ms_per_s(server, 3, lambda i: client.send(line((i + 1) % 10, (i + 1) % 7)))


def marquee_bus_ms_per_s(server):
    server.client().run("screen_add s", "widget_add s a scroller",
                        'widget_set s a 1 1 16 1 m 2 "Now playing: a title too long"')
    time.sleep(0.6)
    start, cost = time.monotonic_ns(), bus_ms_per_s(server, 10)
    assert len(server.glass.settled(start)) >= 36, "the marquee does not move four times a second"
    return cost


def idle_wakeups_per_s(server):
    showing(server, "idle")
    before = server.proc("voluntary_ctxt_switches", threads=True)
    time.sleep(3)
    return (server.proc("voluntary_ctxt_switches", threads=True) - before) / 3


def private_memory_kib(server):
    showing(server, "idle")
    return server.proc("RssAnon")


def pipeline_us(client, count=100_000):
    batch = b"".join(b"widget_set s 1 1 1 %d\n" % i for i in range(count))
    start, answered = time.perf_counter(), 0
    threading.Thread(target=client.socket.sendall, args=(batch,), daemon=True).start()
    while answered < count:
        chunk = client.lines.read1(1 << 20)
        assert chunk and b"huh?" not in chunk, "a command was not run"
        answered += chunk.count(b"\n")
    return (time.perf_counter() - start) / count * 1e6


def pipelined_us_per_command(server):
    return pipeline_us(showing(server, ""))


def crowd():
    figures = {}
    with Server("[limits]\nclients = 10001") as server:
        active = server.client().show("", options="-priority foreground")
        for count in (10, 10_000):
            while len(server.clients) <= count:
                server.client().show("idle")
            figures[f"us a pipelined command, {count} idle clients"] = statistics.median(
                pipeline_us(active) for _ in range(9))
            figures[f"us a round trip, {count} idle clients"] = 1e3 * statistics.median(
                round_trips_ms(active, 2000))
            figures[f"KiB in all, {count} idle clients"] = server.proc("RssAnon")
    return figures


def alphabets():
    figures = {}
    for language in ("ru", "el"):
        with Server() as server:
            figures[f"% of pairs of rows in their alphabet, {language}"] = 100 * native_share(
                server, language, pairs=1000)
    return figures


def repair():
    figures = {}
    for size in ("16x2", "20x4"):
        config = f"[panel]\nbackend = i2c\nsize = {size}\nrepair = 1s"
        with Server(config, wiring="backpack", size=size) as server:
            showing(server, "a still screen")
            repairs, clocks = server.count("repairs"), server.glass.update().bus_clocks
            while server.count("repairs") < repairs + 3:
                time.sleep(0.05)
            each = (server.glass.update().bus_clocks - clocks) / 3 / I2C_CLOCKS_PER_MS
        figures[f"ms of I2C for a repair, {size}"] = each
        figures[f"% of the bus at one in 30 s, {size}"] = each / 300
    return figures


def gpio():
    figures = {}
    for wiring, data in (("pi", "25 24 23 18"), ("pi-8-bit", "0 1 2 3 25 24 23 18")):
        with Server(f"[panel]\nbackend = gpio\n[gpio]\ndata = {data}", wiring=wiring) as server:
            client = showing(server, "a" * 16, "b" * 16)
            before = server.glass.update().calls
            client.send(f"widget_set s 1 1 1 {'c' * 16}\nwidget_set s 2 1 2 {'d' * 16}")
            time.sleep(0.3)
            server.shows("c" * 16, "d" * 16)
            calls = server.glass.calls - before
        figures[f"GPIO calls a character, {len(data.split())} bits"] = calls / 32
    return figures


def ending():
    with Server(lcdd_conf(), wiring="backpack") as server:
        showing(server, "running")
        start = time.perf_counter()
        server.stop()
        return {"ms from SIGTERM to exit": (time.perf_counter() - start) * 1e3}


BESIDE_LCDD = [reply_ms, one_cell_to_glass_ms, full_screen_to_glass_ms, counters_bus_ms_per_s,
               marquee_bus_ms_per_s, idle_wakeups_per_s, pipelined_us_per_command,
               private_memory_kib]
ALONE = [screens_beside_lcd4linux, program_under_run, python_stand_in, crowd, repair, gpio,
         ending, alphabets, worst_client, worst_client_tenfold]


def measure(binary, figure):
    with Server(lcdd_conf(), binary=binary, wiring="backpack") as server:
        return figure(server)


def print_pair(name, theirs, ours):
    ratio = f"{theirs / ours:10.1f}" if ours else ""
    print(f"{name:36}{theirs:10.3f}{ours:10.3f}{ratio}", flush=True)


def main(word=""):
    if not LCDD.exists():
        sys.exit("The benchmark needs Debian's LCDd, which ./bootstrap check unpacks.")
    print(f"{'lower is better':36}{'LCDd':>10}{'lcdmuxd':>10}{'ratio':>10}")
    for figure in (figure for figure in BESIDE_LCDD if word in figure.__name__):
        print_pair(figure.__name__, measure(LCDD, figure), measure(DAEMON, figure))
    for pair in adapters_beside_lcdd(word):
        print_pair(*pair)
    for figures in (figures for figures in ALONE if word in figures.__name__):
        for name, value in figures().items():
            print(f"{name:84}{value:10.3f}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
