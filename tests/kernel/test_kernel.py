"""What the guest's kernel saw, replayed into the controller model."""

import json
import re
import subprocess
import syslog

import pytest
from rig.boards import Lcd2usb
from rig.chips import PIN_MAPS
from rig.glass import WIRINGS
from rig.places import BUILD
from rig.serial_adapters import Adapter

pytestmark = pytest.mark.timeout(1500)  # the first test fetches the kernel and boots it

PIN_RS, PIN_E = 1 << 8, 1 << 10
INVERTED_CONTROL_BITS = 0x0B


def gpio_levels(trace):
    """The trace has global numbers. In each wiring the highest line is 25."""
    changes = [(int(n), int(v)) for n, v in re.findall(r"gpio_value: (\d+) set (\d)", trace)]
    base, levels = max(number for number, _ in changes) - 25, 0
    for number, value in changes:
        levels = levels & ~(1 << number - base) | value << number - base
        yield levels


def port_levels(trace):
    """From when the daemon has put the pins to rest: the kernel hands over the port with E high."""
    registers, at_rest = [0, 0, 0], False
    for address, value in re.findall(r"write \[SW\] addr 0x0([02]) val 0x(\w\w)", trace):
        registers[int(address)] = int(value, 16)
        control = registers[2] & 0x0F ^ INVERTED_CONTROL_BITS
        at_rest |= not control
        if at_rest:
            yield registers[0] | control << 8


def i2c_levels(trace):
    messages = re.findall(r"smbus_write: .* a=027 .* c=(\w+) BYTE", trace)
    for message in messages or re.findall(r"i2c_write: .* a=027 .*\[(.*)\]", trace):
        yield from (int(byte, 16) for byte in message.split("-"))


def register_levels(number):
    def read(trace):
        found = re.findall(rf"smbus_write: .* a=027 .* c={number:x} BYTE_DATA .*\[(\w+)\]", trace)
        return (int(byte, 16) for byte in found)

    return read


def replay(out, name, read, wiring):
    wiring, words = (PIN_MAPS | WIRINGS)[wiring], []
    for levels in read((out / f"{name}.trace").read_text()):
        data = sum((levels >> pin & 1) << bit for bit, pin in enumerate(wiring["data"]))
        words.append(data << 8 - len(wiring["data"]) | PIN_RS * (levels >> wiring["rs"] & 1)
                     | PIN_E * (levels >> wiring["e"] & 1))
    return subprocess.run([BUILD / "tests/kernel/replay", str(len(wiring["data"]))], check=True,
                          input="\n".join(map(str, words)), text=True, capture_output=True).stdout


@pytest.mark.parametrize("guest, name, read, wiring", [
    ("drivers", "gpio", gpio_levels, "pi"),
    ("drivers", "gpio-8-bit", gpio_levels, "pi-8-bit"),
    ("drivers", "gpio-sysfs", gpio_levels, "pi"),
    ("drivers", "4bit", port_levels, "4bit"),
    ("drivers", "8bit", port_levels, "8bit"),
    ("drivers", "winamp", port_levels, "winamp"),
    ("drivers", "smbus", i2c_levels, "backpack"),
    ("drivers", "i2c", i2c_levels, "backpack"),
    ("drivers", "mcp23008", register_levels(0x09), "adafruit"),
    ("drivers", "piplate", register_levels(0x19), "piplate"),
    ("service", "gpio", gpio_levels, "pi"),
    ("service", "parport", port_levels, "4bit"),
    ("service", "i2c", i2c_levels, "backpack"),
])
def test_text_reaches_the_pins(request, guest, name, read, wiring):
    seen = replay(request.getfixturevalue(guest), name, read, wiring)
    assert seen == f"{name:16}|{'żółw':16}|0 violations\n"


def transfers_of_python(trace):
    """All that the kernel traced for the program, without the times."""
    return re.findall(r"^ *python3-\d+ .*?: ((?:smbus|i2c)_\w+: .*)", trace.read_text(), flags=re.M)


@pytest.mark.parametrize("adapter", ["smbus", "i2c"])
def test_under_run_the_neighbours_get_the_same_and_the_panel_only_the_daemons(drivers, adapter):
    bare, run = (transfers_of_python(drivers / f"{adapter}-{way}.trace") for way in ("bare", "run"))
    asked = [line for line in bare if " a=" in line]
    assert {re.search(r" a=(\w+)", line)[1] for line in asked} == {"020", "027", "048", "050"}
    assert [line for line in run if " a=" in line] == [
        line for line in asked if " a=027" not in line]
    said = (drivers / f"{adapter}-run.said").read_text()
    assert said == (drivers / f"{adapter}-bare.said").read_text()
    assert adapter == "i2c" or f"{0x1234}\nNo such device\n" in said
    seen = replay(drivers, f"{adapter}-run", i2c_levels, "backpack")
    assert seen == f"{'program':16}|{'':16}|0 violations\n"


def test_a_port_address_finds_its_device(drivers):
    assert json.loads((drivers / "second-port").read_text())["backend"]["device"] == "/dev/parport1"


def test_the_kernels_errors_become_advice(drivers):
    assert "nothing answers at 0x3f" in (drivers / "absent-address").read_text()
    assert 'line 8 is held by "sysfs"' in (drivers / "busy-line").read_text()


def test_a_forbidden_device_names_the_group_or_the_rules_that_give_it_one(drivers):
    assert "needs to be in the group panel" in (drivers / "device-of-panel").read_text()
    assert "install lcdmux's udev rules" in (drivers / "device-of-root").read_text()


def test_listening_beyond_loopback_warns_that_anyone_may_connect(drivers):
    assert "no authentication" in (drivers / "any-address").read_text()
    assert "no authentication" not in (drivers / "busy-line").read_text()


def test_on_a_built_in_uart_only_a_display_that_it_powers_is_waited_for(drivers):
    assert "has 0 ms to start" in (drivers / "mtxorb-on-uart").read_text()
    assert "has 2600 ms to start" in (drivers / "cfontz-on-uart").read_text()


def test_buttons_press_and_repeat(drivers):
    assert re.findall(r"key (\w+)", (drivers / "button").read_text()) == ["Escape"]
    assert (drivers / "held-button").read_text().count("key Down") >= 3


def test_an_input_device_comes_and_goes(drivers):
    story = re.findall(r"is back|key Up|has gone", (drivers / "evdev").read_text())
    assert story == ["is back", "key Up", "has gone"] * 2


def test_a_connection_starts_the_service_in_its_sandbox(service):
    assert (service / "before-connecting").read_text() == "inactive\n"
    assert "ActiveState=active" in (service / "after-connecting").read_text()
    assert "StatusText=16x2 on emulator" in (service / "after-connecting").read_text()
    assert re.match(r"Uid:\t[1-9].*\nCapEff:\t0+\nSeccomp:\t2", (service / "sandbox").read_text())


def test_a_reload_keeps_the_client_and_warns_at_the_journals_priority(service):
    assert json.loads((service / "reloaded").read_text())["rows"][0].strip() == "connected"
    assert "web.port has changed, which needs a restart" in (service / "warnings").read_text()


def test_sysinfo_runs_as_a_service(service):
    assert '"sysinfo"' in (service / "sysinfo").read_text()


def test_the_watchdog_restarts_a_daemon_that_hangs(service):
    assert int((service / "restarts").read_text()) >= 1


def test_a_message_outlives_a_restart_and_the_watchdog_and_the_group_sees_it(service):
    assert (service / "kept").read_text().startswith("outlives")


def test_detached_it_logs_to_syslog(service):
    entry = json.loads((service / "syslog").read_text().splitlines()[0])
    assert int(entry["SYSLOG_FACILITY"]) << 3 == syslog.LOG_DAEMON
    assert int(entry["PRIORITY"]) == syslog.LOG_INFO


def test_the_screens_service_has_the_network_and_sys_and_no_privileges(screens):
    assert (screens / "sandbox").read_text().split() == [
        "lcdmux-screens", "unknown", "LCDproc", "CapEff:", "0" * 16]


def test_the_screens_service_may_ping_and_may_use_sudo_with_the_manuals_rule(screens):
    assert "give lcdmux-screens a NOPASSWD rule" in (screens / "without-sudo-rule").read_text()
    assert (screens / "privileges").read_text().split() == ["ONLINE", "root"]


def test_root_is_told_how_to_try_the_services_file_as_the_service(screens):
    assert "sudo -u lcdmux-screens" in (screens / "as-root").read_text()
    assert (screens / "as-service").read_text().split() == ["ONLINE", "root"]


def test_the_screens_service_may_power_off_only_with_the_manuals_rule(screens):
    assert "Shut down: exit status 1" in (screens / "without-rule").read_text()
    assert (screens / "powered-off").exists()


def test_a_second_panel_has_a_daemon_of_its_own(service):
    assert (service / "second-panel").read_text() == "Second panel".ljust(20) + "\n"
    assert "Second" not in (service / "first-panel").read_text()


def test_as_process_1_it_ends_at_a_signal_and_logs_no_pictures(service):
    log = (service / "container").read_text()
    assert "no authentication" in log and "contained" not in log


@pytest.mark.parametrize("step, lcdd, lcdmuxd", [
    ("installed", "active enabled", "inactive disabled"),
    ("MOVED", "inactive disabled", "active enabled"),
    ("upgraded", "inactive disabled", "active enabled"),
    ("BACK", "active enabled", "inactive disabled"),
])
def test_the_panel_works_at_each_step_of_the_move_and_back(package, step, lcdd, lcdmuxd):
    assert (package / step).read_text() == f"lcdproc {lcdd}\nlcdmuxd {lcdmuxd}\n"


def test_beside_lcdd_the_package_names_the_manuals_commands(package):
    move = (package / "recipe/move").read_text().splitlines()[1:]
    assert all(line in (package / "beside-lcdd.said").read_text() for line in move)
    assert "LCDd" not in (package / "upgrade.said").read_text()
    assert re.search(r'LCDd \(process \d+\) has it: stop it with "sudo systemctl stop lcdproc',
                     (package / "port-taken").read_text())


def test_without_lcdd_the_package_starts_the_service_and_its_removal_stops_it(package):
    assert (package / "alone").read_text() == "enabled\ninactive\n"


def test_an_upgrade_leaves_the_socket_listening(package):
    assert (package / "socket").read_text() == "active\n"


def test_the_manuals_unit_runs_a_program_from_the_package_and_stops_it_once(package):
    assert (package / "clock").read_text().split() == ["Result=success", "ExecMainStatus=0"]


def test_the_recipe_for_a_failed_unit_shows_its_name(service):
    assert (service / "failed-unit").read_text().split() == ["FAILED", "backup.service"]


def test_detection_leaves_an_smbus_alone_until_told_and_then_draws_its_ruler(drivers):
    assert "is a system or video bus" in (drivers / "detect-untold").read_text()
    assert "smbus_" not in (drivers / "detect-untold.trace").read_text()
    assert "expander = mcp23008\npins = adafruit" in (drivers / "detected").read_text()
    trace = (drivers / "detect.trace").read_text()
    writes = re.findall(r"smbus_write: .* a=(\w+) .* l=(\d+)", trace)
    assert {address for address, length in writes if length != "0"} == {"027"}
    ruler = replay(drivers, "detect", register_levels(0x09), "adafruit")
    assert ruler == "1>3456789012345||2>3456789012345||0 violations\n"


def test_detection_lists_usb_devices(usb):
    assert "0403:6001 is a serial port, /dev/serial/by-id/" in (usb / "detect-serial").read_text()
    assert "backend = lcd2usb" in (usb / "detect-usb").read_text()


def test_a_serial_port_comes_and_goes_under_another_number_and_is_ours_alone(usb):
    for visit, word in enumerate(["first", "second", "third"], 1):
        with Adapter("los-panel") as model:
            model.feed((usb / f"serial-{visit}.bytes").read_bytes())
            assert [row.rstrip() for row in model.glass.text()] == [word, "▒▒▒w"]
    assert (usb / "serial-nodes").read_text() == "/dev/ttyUSB1\n"
    assert "busy" in (usb / "second-opener").read_text()


@pytest.mark.parametrize("case", ["numbered", "unnumbered", "twins"])
def test_another_device_that_takes_the_displays_name_gets_no_byte(usb, case):
    assert (usb / f"{case}-stranger").read_bytes() == b""
    assert b"returned" in (usb / f"{case}-display").read_bytes()


def test_a_display_without_a_serial_number_that_is_moved_gets_advice_that_works(usb):
    assert "has no serial number of its own, so /dev/ttyACM" in (usb / "moved").read_text()
    assert b"RESTARTED" in (usb / "moved-display").read_bytes()


def test_closing_a_port_that_has_stalled_does_not_hold_the_daemon(usb):
    """The kernel would wait for 30 s, which the watchdog's check would see."""
    assert "the device takes no more data" in (usb / "stalled").read_text()
    assert "is stuck" not in (usb / "stalled").read_text()


def test_under_the_unit_a_device_of_another_group_gets_advice_that_works(usb):
    assert "add SupplementaryGroups=THAT_GROUP" in (usb / "other-group").read_text()
    assert b"third" in (usb / "serial-3.bytes").read_bytes()


@pytest.mark.parametrize("record, rows", [("usb-reference", ["lcd4linux", ""]),
                                          ("usb-1", ["first", "▒▒▒w"]),
                                          ("usb-2", ["second", "▒▒▒w"])])
def test_lcd4linux_and_the_service_drive_the_same_lcd2usb_as_it_comes_and_goes(usb, record, rows):
    with Lcd2usb(is_clone=False) as model:
        for request in (usb / record).read_text().split():
            model.answer("U", 0, bytes.fromhex(request))
        assert [row.rstrip() for row in model.glass.text()] == rows
