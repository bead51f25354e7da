"""lcdmuxd --detect, and the daemon's own reading back."""

import errno
import os
import shutil
import socket
import subprocess

import pytest
from rig.boards import AdafruitBackpack, Backpack, I2cController
from rig.bridged import I2cBus
from rig.chips import Mcp23xxx, Module, Pca9554, Pcf8574, Registers
from rig.places import DAEMON
from rig.server import Server
from rig.terminal import Terminal
from rig.waiting import TIMEOUT, containing, eventually

RULER = ["1>3456789012345|", "2>3456789012345|"]


def detect(bus, *settings):
    control = f"server.control_socket={bus.folder}/none"
    argv = [DAEMON, "--detect", "-c", os.devnull, *(f"-o{each}" for each in (control, *settings))]
    return subprocess.run(argv, env=os.environ | bus.env, stdin=subprocess.DEVNULL, text=True,
                          capture_output=True, timeout=TIMEOUT)


def written_to(bus):
    return {address for address, _ in bus.writes}


def put_in_state(module, state):
    """As another program may have left it: on four bits, and perhaps in the middle of a byte."""
    if state != "cold":
        module.eight_bit, module.two_lines, module.shift = False, True, 7
    if isinstance(state, int):
        module.high_nibble = state << 4


@pytest.mark.parametrize("pins", ["common", "lcm1602", "mjkdz", "lcdproc"])
def test_each_pin_map_is_proved_from_each_state_and_no_other_chip_is_written(plug, pins):
    for state in ["cold", "aligned", 0x0, 0x1, 0x2, 0x3, 0x4, 0x8, 0xF]:
        bus = plug(Backpack, pins)
        bus.chips |= {0x48: Registers(), 0x76: Registers(), 0x21: Pcf8574()}
        bus.held = [0x21]
        put_in_state(bus.glass, state)
        result = detect(bus)
        assert f"pins = {pins}\n" in result.stdout, (state, result.stderr)
        assert (bus.glass.text(), bus.lit(), written_to(bus)) == (RULER, True, {0x27})
        assert "a kernel driver holds address 0x21" in result.stderr


@pytest.mark.parametrize("kind", [Backpack, AdafruitBackpack])
def test_what_it_prints_drives_the_panel(stack, plug, kind):
    bus = plug(kind)
    result = detect(bus)
    assert (result.returncode, bus.glass.text()) == (0, RULER)
    bus.glass.violations.clear()  # finding out what the chip is sends it stray pulses
    server = stack.enter_context(Server(result.stdout, device=bus))
    server.client().show("found")
    server.shows("found", "")


def test_with_several_candidates_it_writes_to_none_until_one_is_named(plug):
    bus = plug(Backpack)
    bus.chips[0x20] = Pcf8574()
    result = detect(bus)
    assert (result.returncode, result.stdout, written_to(bus)) == (1, "", set())
    assert "-o i2c.address=0x" in result.stderr
    assert "nothing answers at 0x3f, which i2c.address" in detect(bus, "i2c.address=0x3f").stderr
    assert "address = 0x27" in detect(bus, "i2c.address=0x27").stdout
    assert written_to(bus) == {0x27}


@pytest.mark.parametrize("name", ["SMBus I801 adapter at f040", "i915 gmbus dpb",
                                  "Broadcom STB : "])
def test_a_system_or_video_bus_is_scanned_only_if_it_is_named(plug, name):
    bus = plug(Backpack, name=name)
    assert "to scan it, add -o i2c.device=1" in detect(bus).stderr
    assert bus.traffic == 0
    assert detect(bus, "i2c.device=1").returncode == 0


@pytest.mark.parametrize("chips, words", [
    (None, "I2C is not enabled"),
    ({}, "nothing on the bus answers"),
    ({0x27: Pcf8574()}, "an expander at 0x27, but no panel answers"),
    ({0x27: Pcf8574(Module("grounded"))}, "R/W may be grounded"),
    ({0x20: Mcp23xxx(Module("piplate"), ports=2)}, "no pin map was tried"),
])
def test_a_failure_says_what_was_seen(plug, chips, words):
    bus = plug(I2cBus, chips)
    if chips is None:
        bus.pull_out()
    result = detect(bus)
    assert (result.returncode, result.stdout) == (1, "")
    assert words in result.stderr


@pytest.mark.parametrize("name, light, settings", [
    ("aip31068", 0x62, []), ("aip31068", 0x30, ["i2c.address=0x3e"]), ("st7032", None, []),
    ("us2066", None, []),
    ("st7032", None, ["panel.backend=i2c", "panel.controller=st7032", "i2c.address=0x3e"])])
def test_a_module_with_i2c_built_in_is_not_read_and_gets_settings_that_drive_it(
        stack, plug, name, light, settings):
    bus = plug(I2cController, name, light or 0x62)
    result = detect(bus, *settings)
    assert (result.returncode, bus.writes) == (0, [])
    assert bus.addresses_read.isdisjoint([0x3C, 0x3D, 0x3E])
    assert f"\ncontroller = {name}\n" in result.stdout
    server = stack.enter_context(Server(result.stdout, device=bus))
    server.client().show("guessed")
    server.shows("guessed", "")


def test_a_chip_at_0x6b_is_not_read_and_gets_a_line_to_add(plug):
    bus = plug(I2cController, "aip31068", 0x6B)
    result = detect(bus)
    assert (bus.writes, 0x6B in bus.addresses_read) == ([], False)
    assert "controller = aip31068\n" in result.stdout
    assert "\n#light_chip = 0x6b\n" in result.stdout and "light_chip = 0x6b" in result.stderr


def test_a_backpack_at_such_a_modules_address_is_found_once_it_is_named(plug):
    bus = plug(Backpack)
    bus.chips = {0x3E: bus.chips[0x27]}
    assert "run this again with -o i2c.address=0x3e" in detect(bus).stderr
    assert "pins = common" in detect(bus, "i2c.address=0x3e").stdout


@pytest.mark.parametrize("direction, latch", [(0x00, 0x00), (0x0F, 0xA0), (0x00, 0xFF)])
@pytest.mark.parametrize("ports", [1, 2])
def test_a_foreign_mcp_keeps_its_registers(plug, ports, direction, latch):
    chip = Mcp23xxx(Module("mjkdz"), ports)
    chip.ports[0][chip.IODIR], chip.ports[0][chip.OLAT], chip.ports[0][chip.GPPU] = (
        direction, latch, 0x03)
    chip.ports[-1][chip.IODIR] = direction
    before = [list(port) for port in chip.ports]
    result = detect(plug(I2cBus, {0x20: chip}))
    assert (result.returncode, chip.ports) == (1, before)


@pytest.mark.parametrize("registers", [{}, {1: 0, 3: 0}])
def test_a_pca9554_whose_pins_read_0_is_not_taken_for_a_pcf8574(plug, registers):
    chip = Pca9554()
    chip.initial |= registers
    result = detect(plug(I2cBus, {0x20: chip}))
    assert "neither a PCF8574" in result.stderr
    assert [chip.values.get(number, value) for number, value in sorted(chip.initial.items())] == [
        value for _, value in sorted(chip.initial.items())]
    assert (chip.values.get(2, 0), {number for number, _ in chip.history} & {1, 3}) == (0, set())


def test_a_relay_board_gets_its_levels_back(plug):
    relays = Pcf8574()
    relays.latch = 0xA5
    assert detect(plug(I2cBus, {0x20: relays})).returncode == 1
    assert relays.latch == 0xA5


@pytest.mark.parametrize("is_named", [True, False])
def test_it_leaves_a_panel_alone_that_the_service_holds(plug, drive, monkeypatch, is_named):
    bus = plug(Backpack)
    server = drive(bus)
    server.client().show("busy")
    server.shows("busy", "")
    if not is_named:
        monkeypatch.setenv("RUNTIME_DIRECTORY", str(server.folder))
    result = detect(bus, f"server.control_socket={server.control if is_named else 'auto'}")
    assert "the service is holding the panel" in result.stderr
    assert (result.returncode, server.rows()) == (1, ["busy", ""])


def detect_at_terminal(stack, bus, folder):
    (folder / "lcdmux.conf").write_text(f"[server]\ncontrol_socket = {folder}/none\n")
    variables = " ".join(f"{name}={value}" for name, value in bus.env.items())
    terminal = stack.enter_context(Terminal(100, 50))
    terminal.type(f"{variables} {DAEMON} --detect -c {folder}/lcdmux.conf")
    return terminal


def answer(terminal, question, line=""):
    eventually(lambda: terminal.text().replace("\n", "").rstrip().endswith(question))
    terminal.type(line)


def test_at_a_terminal_it_asks_first_and_then_what_cannot_be_read(stack, plug, need, tmp_path):
    need(shutil.which("tmux"), "tmux")
    bus, file = plug(Backpack, size="16x1"), tmp_path / "lcdmux.conf"
    bus.glass.split = False
    terminal = detect_at_terminal(stack, bus, tmp_path)
    old = file.read_text()
    eventually(terminal.text, containing("would switch the relays"))
    assert bus.writes == []
    answer(terminal, "backpack? [y/N]", "y")
    answer(terminal, "backlight on? [Y/n]")
    answer(terminal, "1>345678? [Y/n]")
    answer(terminal, "rows? [16x2]", "huge")
    eventually(terminal.text, containing("Please answer as in"))
    answer(terminal, "rows? [16x2]", "16x1")
    answer(terminal, "edge? [Y/n]", "n")
    eventually(terminal.text, containing("This is the other"))
    eventually(bus.glass.text, RULER[:1])
    answer(terminal, "edge? [Y/n]")
    eventually(bus.glass.text, ["àáâã" + " " * 12])
    answer(terminal, "3? [1]", "2")
    answer(terminal, "lcdmux.conf? [Y/n]")
    eventually(terminal.text, containing("Saved."))
    assert file.read_text().startswith(old)
    assert "size = 16x1\nlayout = contiguous\nrom = a02\n" in file.read_text()
    assert (tmp_path / "lcdmux.conf.old").read_text() == old


def test_at_a_terminal_the_user_picks_the_chip_and_turns_the_light_round(
        stack, plug, need, tmp_path):
    need(shutil.which("tmux"), "tmux")
    bus = plug(Backpack)
    bus.chips[0x20] = Pcf8574()
    terminal = detect_at_terminal(stack, bus, tmp_path)
    answer(terminal, "Which one is it? [none]", "2")
    answer(terminal, "Is 0x27 the panel's backpack? [y/N]", "y")
    answer(terminal, "backlight on? [Y/n]", "n")
    for question in ["Is it on? [Y/n]", "1>345678? [Y/n]", "[16x2]", "edge? [Y/n]", "3? [1]"]:
        answer(terminal, question)
    eventually(terminal.text, containing("pins = lcm1602"))
    assert written_to(bus) == {0x27}


@pytest.mark.parametrize("pins, settings, answers", [
    ("common", [], True), ("mjkdz", [], False), ("grounded", [], False),
    ("grounded", ["i2c.read_back=no"], None)])
def test_the_daemon_knows_whether_the_panel_answers(plug, drive, pins, settings, answers):
    bus = plug(Backpack, pins)
    server = drive(bus, "panel.repair=50ms", *settings)
    server.client().show("driven")
    eventually(lambda: server.count("repairs") > 2)
    assert server.status()["backend"]["answers"] is answers
    warnings = [line for line in server.log().splitlines() if "does not answer" in line]
    assert ["pins = common" in line and "--detect" in line for line in warnings] == (
        [True] if answers is False else [])
    if pins == "mjkdz":
        assert server.stop() == 0
        bus.glass.violations.clear()  # with a wrong map, data lines are E
    else:
        server.shows("driven", "")


def test_systemd_hears_when_the_panel_stops_answering(stack, plug, tmp_path):
    notices = stack.enter_context(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
    notices.bind(str(tmp_path / "notify"))
    notices.settimeout(TIMEOUT)
    bus = plug(Backpack)
    stack.enter_context(Server(f"[panel]\nrepair = 50ms\n{bus.own}", device=bus,
                               env={"NOTIFY_SOCKET": str(tmp_path / "notify")}))
    eventually(lambda: notices.recv(999), containing("on i2c, the panel answers;"))
    with bus.lock:
        bus.chips[0x27].module = None
    eventually(lambda: notices.recv(999), containing("on i2c, the panel does not answer;"))


@pytest.mark.parametrize("longest, refusal", [(61, errno.EINVAL), (16, errno.EOPNOTSUPP)])
def test_a_transfer_shrinks_to_what_the_adapter_takes(plug, drive, longest, refusal):
    bus = plug(Backpack, longest=longest)
    bus.refusal = refusal
    server = drive(bus)
    server.client().show("0123456789abcdef", "fedcba9876543210")
    server.shows("0123456789abcdef", "fedcba9876543210")
    assert server.count("errors") == 0


def test_a_fast_bus_behind_a_slow_adapter_gets_waits_that_are_long_enough(plug, drive):
    bus = plug(Backpack, khz=400, delay=0.0025)
    bus.glass.execute_ns = 52_600  # on the slowest oscillator
    server = drive(bus, "panel.repair=50ms")
    server.client().show("0123456789abcdef")
    server.shows("0123456789abcdef", "")
    eventually(lambda: server.count("repairs") > 2)
    assert bus.glass.violations == []


@pytest.mark.parametrize("number, words", [(errno.ETIMEDOUT, "check the wiring of SDA and SCL"),
                                           (errno.EAGAIN, "check the wiring of SDA and SCL"),
                                           (errno.EBUSY, "the bus stays busy")])
def test_a_stuck_bus_gets_a_hint_about_the_wiring(plug, drive, number, words):
    bus = plug(Backpack)
    bus.failure = number
    eventually(drive(bus).log, containing(words))
