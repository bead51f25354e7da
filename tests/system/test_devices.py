"""Every device on its model: beside LCDd, from our own format, and under random use and damage."""

import platform
import random
import subprocess

import pytest
from rig.devices import ADAPTERS, DEVICES, IN_LCDD, SERIAL, on_lcdd_conf
from rig.places import DAEMON, LCDD
from rig.waiting import eventually

# LCDd sends the first two a wrong data escape, and so cannot define a glyph. It draws the others'
# bars with cells six dots wide, with no partial cell, and with no block.
NO_BAR_ON_LCDD = ("picanlcd", "vdr-wakeup", "CFontz", "SureElec", "icp_a106")


def press_up(device, client):
    client.events.clear()
    device.press_up()
    eventually(lambda: client.run() or "key Up" in client.events)
    device.let_go()


def check_text_key_and_light(server, device, with_bar=True):
    client = server.client().show("Top row", "bottom")
    client.run("client_add_key Up")
    server.shows("Top row", "bottom", *[""] * (device.glass.height - 2))
    if with_bar:
        client.run("widget_add s h hbar", "widget_set s h 12 2 12")
        eventually(lambda: server.rows()[1], "bottom     " + device.two_cells_and_two_dots)
    if device.has_keys:
        press_up(device, client)
    if device.has_light:
        eventually(device.lit)
        client.run("screen_set s -backlight off")
        eventually(device.lit, False)


@pytest.mark.parametrize("binary", [LCDD, DAEMON], ids=["lcdd", "ours"])
@pytest.mark.parametrize("name", IN_LCDD)
def test_one_lcdd_conf_gives_the_same_on_both_daemons(stack, plug, lcdproc, name, binary):
    if binary == LCDD and name in ("lcm162", "sdeclcd") and platform.machine() != "x86_64":
        pytest.skip("the bridge stands in for the port instructions of x86-64 only")
    device = plug(name)
    server = stack.enter_context(on_lcdd_conf(device, binary=binary))
    check_text_key_and_light(server, device, binary == DAEMON or name not in NO_BAR_ON_LCDD)


@pytest.mark.parametrize("name", DEVICES)
def test_our_own_format_gives_that_too(plug, drive, name):
    device = plug(name)
    check_text_key_and_light(drive(device), device)


@pytest.mark.parametrize("name, baud", [("lcdserializer", 9600), ("ezio", 2400), ("MtxOrb", 19200),
                                        ("CFontzPacket", 19200), ("icp_a106", 1200)])
def test_a_port_gets_its_devices_usual_speed(plug, drive, name, baud):
    device = plug(name)
    drive(device)
    eventually(device.baud, baud)


def quick(name):
    section = "serial" if name in ADAPTERS else name.lower()
    has_speed = name in SERIAL and name not in ("SureElec", "icp_a106")
    return [f"{section}.speed=230400"] if has_speed else []


def cells_of(snapshot):
    """The view's picture, in the form in which the model gives its own."""
    def cell(code, dots, **_):
        if code >= 0x10:
            return code
        return {(0,) * 8: 0x20, (0x1F,) * 8: 0xFF}.get(tuple(dots), tuple(dots))

    return tuple(tuple(cell(**each) for each in row) for row in snapshot["cells"])


def await_picture(server, device, rows):
    """The view must have these rows, and the model the view's codes and dots."""
    eventually(lambda: [row.rstrip() for row in server.snapshot()["rows"]][:2], rows)
    wanted = cells_of(server.snapshot())
    eventually(device.glass.cells, wanted)


def damage(device, seed):
    with device.lock:
        for _ in range(seed.randrange(1, 4)):
            device.glass.ddram[seed.choice([0, 0x40]) + seed.randrange(40)] = seed.randrange(256)
            device.glass.cgram[seed.randrange(64)] = seed.randrange(32)
        device.glass.address, device.glass.in_cgram = seed.randrange(40), seed.random() < 0.3


@pytest.mark.parametrize("name", DEVICES)
def test_random_pictures_show_and_random_damage_heals(plug, drive, name):
    device, seed = plug(name), random.Random(name)
    letters = "abcXYZ 019" + ("żółćę" if device.has_slots else "")
    server = drive(device, "panel.repair=150ms", "keypad.enabled=no", *quick(name))
    client, rows = server.client().show("", ""), ["", ""]
    for _ in range(3 if name in ("ezio", "icp_a106") else 8):
        for y in (0, 1):
            kept = rows[y][seed.randrange(3):seed.randrange(16)]
            rows[y] = (kept + "".join(seed.choices(letters, k=16)))[:seed.randrange(17)].rstrip()
            client.run(f"widget_set s {y + 1} 1 {y + 1} {{{rows[y]}}}")
        await_picture(server, device, rows)
        damage(device, seed)
        await_picture(server, device, rows)


@pytest.mark.parametrize("name", SERIAL)
def test_no_byte_of_a_clients_text_becomes_a_command(plug, drive, name):
    device = plug(name)
    server = drive(device, "screens.encoding=raw", "keypad.enabled=no", *quick(name))
    client = server.client().show("start", "")
    server.shows("start", *[""] * (device.glass.height - 1))
    eventually(lambda: device.levels or not device.has_light)
    levels = len(device.levels)
    codes = [code for code in range(1, 256) if code not in b"\n\r\\}"]
    for page, first in enumerate(range(0, len(codes), 30)):
        for y, row in enumerate([codes[first:first + 15], codes[first + 15:first + 30]], 1):
            client.run(b"widget_set s %d 1 %d {%d%s}" % (y, y, page, bytes(row)))
        eventually(lambda: [row[0] for row in server.snapshot()["rows"][:2]], [str(page)] * 2)
        eventually(device.glass.cells, cells_of(server.snapshot()))
    assert [level for level in device.levels[levels:] if level not in device.levels[:levels]] == []


def check_config(config):
    return subprocess.run([DAEMON, "--check-config", "-c", "/dev/stdin"], input=config, text=True,
                          capture_output=True, check=True)


@pytest.mark.parametrize("driver, speed, taken", [
    ("MtxOrb", "115200", "auto"), ("MtxOrb", "0x2580", "9600"), ("CFontz", "38400", "auto"),
    ("CFontz", "115200", "115200"), ("CFontzPacket", "9600", "auto")])
def test_a_speed_that_lcdd_would_replace_is_replaced(driver, speed, taken):
    result = check_config(f"[server]\nDriver={driver}\n[{driver}]\nSpeed={speed}")
    assert f"speed = {taken}\n" in result.stdout.split(f"[{driver.lower()}]")[1].split("[")[0]
    assert ("is replaced by the usual speed" in result.stderr) == (taken == "auto")


@pytest.mark.parametrize("timeout, warns", [("", True), ("30s", False), ("off", False)])
def test_a_backlight_that_burns_out_gets_a_warning_unless_its_timeout_is_set(timeout, warns):
    config = "[panel]\nbackend = parport\n[parport]\nwiring = sdeclcd\n"
    config += timeout and f"[screens]\nbacklight_timeout = {timeout}"
    assert ("lasts about 3000 hours" in check_config(config).stderr) == warns
