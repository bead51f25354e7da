"""The adapters and displays beside LCDd, on their models, and Debian's lcdproc client."""

import random
import statistics
import subprocess
import time
from pathlib import Path

from rig.devices import DEVICES, on_lcdd_conf
from rig.places import DAEMON, LCDD, LCDPROC
from rig.server import Server, lcdd_conf

COUNTED = ["lcdserializer", "vdr-lcd", "pertelian", "los-panel", "piplate", "MtxOrb",
           "CFontzPacket", "icp_a106"]


def on_model(name, measure):
    def figure(binary):
        with DEVICES[name]() as device, on_lcdd_conf(device, binary=binary) as server:
            client = server.client().show("0% cpu     mem 0", "bottom")
            server.shows("0% cpu     mem 0", "bottom")
            time.sleep(1)
            return measure(device, server, client)

    return figure


def bytes_a_second(device, each_quarter):
    before, start = device.traffic, time.monotonic()
    for i in range(1, 17):
        each_quarter(i)
        time.sleep(0.25)
    return (device.traffic - before) / (time.monotonic() - start)


def counters(device, server, client):
    line = 'widget_set s 1 1 1 "{}% cpu     mem {}"'.format
    return bytes_a_second(device, lambda i: client.send(line(i % 10, i % 7)))


def counters_beside_a_bar(device, server, client):
    """LCDd defines a bar's glyphs again in each frame, on a display with commands of its own."""
    client.run("widget_add s bar hbar", "widget_set s bar 12 2 12")
    time.sleep(1)
    return counters(device, server, client)


def still(device, server, client):
    return bytes_a_second(device, lambda i: None)


def to_glass_ms(rows_for):
    """A pseudo-terminal has no speed, so each byte is given its time on a line of 2400 baud."""
    def measure(device, server, client):
        times, pause = [], random.Random(1)
        for i in range(1, 13):
            time.sleep(pause.uniform(0.3, 0.5))
            top, bottom = rows_for(i)
            start = time.monotonic()
            client.send(f"widget_set s 1 1 1 {{{top}}}\nwidget_set s 2 1 2 {bottom}")
            server.shows(top, bottom)
            shown, line_free = device.glass.frames[-1][0] / 1e9, 0
            for came, count in [each for each in device.arrivals if each[0] <= shown]:
                line_free = max(line_free, came) + count / 240
            times.append(line_free - start)
        return statistics.median(times) * 1e3

    return measure


def cpu_ms(server):
    threads = Path(f"/proc/{server.process.pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e6


def with_lcdproc(measure):
    def figure(binary, seconds=20):
        conf = lcdd_conf(size="20x4")
        with Server(conf, binary=binary, wiring="backpack", size="20x4") as server:
            with subprocess.Popen([LCDPROC / "usr/bin/lcdproc", "-f", "-c", "/dev/null", "-p",
                                   str(server.port), *"CMLT"]) as client:
                time.sleep(3)
                before = measure(server)
                time.sleep(seconds)
                after = measure(server)
                client.kill()
            return (after - before) / seconds

    return figure


FIGURES = {f"counters, bytes/s, {name}": on_model(name, counters) for name in COUNTED} | {
    "with a bar, bytes/s, MtxOrb": on_model("MtxOrb", counters_beside_a_bar),
    "with a bar, bytes/s, CFontzPacket": on_model("CFontzPacket", counters_beside_a_bar),
    "still, bytes/s, MtxOrb": on_model("MtxOrb", still),
    "still, bytes/s, CFontzPacket": on_model("CFontzPacket", still),
    "one cell to glass, ms, ezio": on_model(
        "ezio", to_glass_ms(lambda i: (f"{i % 10}% cpu     mem 0", "bottom"))),
    "full screen to glass, ms, ezio": on_model(
        "ezio", to_glass_ms(lambda i: (chr(65 + i) * 16, chr(97 + i) * 16))),
    "lcdproc on 20x4, bus ms/s": with_lcdproc(
        lambda server: server.glass.update().bus_clocks / 100),
    "lcdproc on 20x4, CPU ms/s": with_lcdproc(cpu_ms),
}


def adapters_beside_lcdd(word):
    for name, figure in FIGURES.items():
        if word in f"adapters {name}":
            yield name, figure(LCDD), figure(DAEMON)
