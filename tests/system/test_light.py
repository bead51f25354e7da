"""Brightness, contrast and colour, and keys that are held."""

import re
import signal

import pytest
from rig import clock
from rig.boards import Backpack, I2cController, Lcd2usb
from rig.chips import Registers, WriteOnly
from rig.devices import on_lcdd_conf
from rig.serial_displays import AdafruitUsbSerial
from rig.server import BACKPACK, lcdd_conf
from rig.waiting import containing, eventually


def backlight(server, word):
    result = server.command("backlight", word)
    assert result.returncode or not result.stderr
    return result.returncode


def reload(server, more):
    server.config.write_text(server.config.read_text() + more)
    server.process.send_signal(signal.SIGHUP)


def test_the_command_wins_over_clients_and_outlasts_a_reload(plug, drive):
    device = plug("lcd2usb")
    server = drive(device, "panel.off_brightness=10")
    server.client().show("", options="-backlight off")
    eventually(lambda: device.level("light"), 25)
    for word, level in [("on", 255), ("0", 0), ("off", 25), ("auto", 25)]:
        assert backlight(server, word) == 0
        eventually(lambda: device.level("light"), level)
    server.clients[0].run("screen_set s -backlight on")
    assert backlight(server, "20%") == 0
    eventually(lambda: device.level("light"), 51)
    reload(server, "[panel]\ncontrast = 40\nbrightness = 60\n")
    eventually(lambda: device.level("contrast"), 102)
    assert device.level("light") == 51
    eventually(lambda: [server.snapshot()[key] for key in ("brightness", "contrast")], [20, 40])
    assert backlight(server, "auto") == 0
    eventually(lambda: device.level("light"), 153)
    assert backlight(server, "101") == backlight(server, "dim") == 2


def test_the_menu_has_the_levels_that_the_device_has(plug, drive):
    device = plug("lcd2usb")
    server = drive(device)
    server.press("Escape", "Enter", "Up", "Enter", "Down")
    eventually(lambda: device.level("contrast"), 191)
    assert server.rows()[0].startswith("Contrast")


def test_the_menu_sets_the_brightness_and_the_colour_and_the_status_has_them(plug, drive):
    server = drive(plug(AdafruitUsbSerial))
    server.press("Escape", "Enter", "Down", "Down", "Down", "Enter", "Down", "Enter")
    server.press("Down", "Down", "Down", "Right")
    eventually(lambda: server.command("status").stdout,
               containing("light:    on, brightness 95%, contrast 80%, colour ff0000\n"))


def test_neither_a_repair_nor_blinking_nor_a_restless_client_wears_the_eeprom(plug, drive):
    device = plug("lcd2usb")
    server = drive(device, "panel.repair=20ms", "screens.tick=20ms")
    client = server.client().show("steady", options="-backlight flash")
    eventually(lambda: server.count("repairs") > 20)
    assert device.levels == [("contrast", 204), ("light", 255)]
    for i in range(110):
        client.run(f"backlight {'on' if i % 2 else 'off'}", f"widget_set s 1 1 1 {i}")
        server.shows(str(i), "")
    eventually(server.log, containing("writes each change to its EEPROM"))
    assert len(device.levels) <= 101
    assert device.lit()
    result = server.command("backlight", "off")
    assert result.returncode == 0
    assert re.search("an EEPROM.*is made in (9|10|19|20) minutes", result.stderr)


def use_up_the_ration(stepper):
    for percent in range(110):
        stepper.run(f"light {10 + percent % 50}")
        stepper.wait(0.1)
    assert stepper.device.level("light") != 255 * 19 // 100


def test_the_ration_holds_back_neither_outputs_nor_the_exits_light(simulate):
    stepper = simulate("MtxOrb", "screens.exit_backlight=on", "panel.boot_time=off")
    use_up_the_ration(stepper)
    stepper.run("output 4")
    stepper.wait(0.1)
    assert stepper.device.outputs == {3}
    stepper.stop()
    assert stepper.device.level("light") == 255


def test_a_level_that_is_held_back_comes_later_or_at_once_to_a_device_that_returns(simulate):
    stepper = simulate("lcd2usb", "keypad.enabled=no")
    device = stepper.device
    use_up_the_ration(stepper)
    stepper.wait(600)
    assert device.level("light") == 255 * 19 // 100
    stepper.run("light 80")
    device.levels.clear()
    device.crossings_to_lose = [device.crossings]
    stepper.show("plugged in again")
    clock.sleep_until(clock.now() + clock.SECOND)
    stepper.wait(1)
    assert device.levels == [("contrast", 204), ("light", 204)]


def test_an_original_lcd2usb_has_two_controllers_and_may_get_four_bytes_at_once(plug, drive):
    device = plug(Lcd2usb, "40x2", is_clone=False)
    server = drive(device, "panel.size=40x4", "panel.repair=off", "lcd2usb.max_transfer=4")
    client = server.client().show("one", "two", "three", "four")
    server.shows("one", "two")
    eventually(lambda: [row.rstrip() for row in device.second.text()], ["three", "four"])
    before = device.transfers
    client.run(f"widget_set s 1 1 1 {'x' * 40}")
    server.shows("x" * 40, "two")
    assert device.transfers - before == 1 + 10


def test_an_lcdd_conf_gives_an_lcd2usb_its_levels_and_keys(stack, plug):
    device = plug("lcd2usb")
    device.lcdd = "ConnectionType=lcd2usb\nBacklight=yes\nContrast=600\nKeypad=yes"
    server = stack.enter_context(on_lcdd_conf(device, "-olcd2usb.device=/dev/bus/usb/001/002"))
    eventually(lambda: device.levels, [("contrast", 153), ("light", 204)])
    client = server.client().show("", options="-backlight off")
    eventually(lambda: device.level("light"), 76)
    client.run("client_add_key B")
    device.press_up()
    client.await_event("key B")


def test_the_plates_colour_and_a_held_key(plug, drive):
    device = plug("piplate")
    server = drive(device, "panel.colour=yellow", "keypad.repeat_delay=50ms")
    eventually(device.colour, (True, True, False))
    eventually(lambda: server.snapshot()["colour"], "ffff00")
    client = server.client().show("")
    client.run("client_add_key Up")
    device.press_up()
    eventually(lambda: client.run() or client.events.count("key Up") >= 3)
    device.let_go()
    assert server.stop() == 0
    assert device.chip.ports[0][device.chip.IOCON] == 0


@pytest.mark.parametrize("address, registers", [
    (0x62, {0: 0, 8: 0xFF, 1: 0x20, 4: 127, 3: 64, 2: 0}),
    (0x60, {0: 0, 8: 0xFF, 1: 0x20, 4: 127, 3: 64, 2: 0}),
    (0x30, {0: 7, 4: 0x05, 6: 127, 7: 64, 8: 0}),
    (0x2D, {1: 127, 2: 64, 3: 0}),
])
def test_each_backlight_chip_is_found_and_set(plug, drive, address, registers):
    device = plug(I2cController, "aip31068", address)
    server = drive(device, "panel.colour=ff8000", "panel.brightness=50")
    eventually(lambda: device.light.values, registers)
    assert f"the chip at {address:#x} is taken for the backlight" in server.log()


def test_the_chip_at_0x6b_is_neither_read_nor_written_until_it_is_named(plug, drive):
    device = plug(I2cController, "aip31068", 0x6B)
    server = drive(device)
    eventually(server.log, containing("set i2c.light_chip = 0x6b"))
    assert server.stop() == 0
    assert 0x6B not in device.addresses_read | dict(device.writes).keys()
    drive(device, "i2c.light_chip=0x6b", "panel.colour=ff8000", "panel.brightness=50")
    eventually(lambda: device.light.values, {0: 0x20, 2: 0, 3: 4, 6: 127, 5: 64, 4: 0, 7: 0})


def test_off_disables_the_channels_at_0x30(plug, drive):
    device = plug(I2cController, "aip31068", 0x30)
    server = drive(device)
    eventually(lambda: device.light.values.get(4), 0x15)
    server.command("backlight", "off", check=True)
    eventually(lambda: device.light.values.get(4), 0)


def test_the_higher_current_and_the_red_that_would_cut_a_upss_power(plug, drive):
    device = plug(I2cController, "aip31068", 0x6B)
    drive(device, "i2c.light_chip=0x6b", "i2c.light_current=42")
    eventually(lambda: device.light.values.get(3), 0)
    device = plug(I2cController, "aip31068", 0x2D)
    drive(device, "panel.colour=555555")
    eventually(lambda: device.light.values, {1: 0x56, 2: 0x55, 3: 0x55})


def test_a_repair_does_not_reset_a_backlight_chip(simulate):
    stepper = simulate(lambda: I2cController("aip31068", 0x30))
    stepper.await_repairs(2)
    assert [stepper.device.light.history.count(write) for write in [(0, 7), (4, 0x15)]] == [1, 3]


@pytest.mark.parametrize("address, chip", [
    (0x62, WriteOnly()),  # an SCD4x, which refuses a read that no command has asked for
    (0x60, Registers({0: 0x11, 2: 0xE2, 3: 0xE4, 4: 0xE8, 5: 0xE0})),  # a motor board
    (0x60, Registers(dict.fromkeys(range(256), 0xC0))),  # a DAC
    (0x30, Registers({0x39: 0x10})),  # a magnetometer
    (0x2D, Registers({0: 0x0A, 1: 0x0B})),  # a UPS
])
def test_a_chip_that_is_something_else_is_passed_over(simulate, address, chip):
    def make_device():
        device = I2cController("aip31068", 0x2D if address == 0x62 else 0x62)
        device.chips[address] = chip
        return device

    stepper = simulate(make_device)
    stepper.await_repairs(1)
    assert (chip.history, bool(stepper.device.light.values)) == ([], True)
    assert f"the chip at {address:#x} does not read as a backlight" in stepper.log()


@pytest.mark.parametrize("choice, is_lit_at_last", [("auto", False), ("0x62", True)])
def test_a_chip_that_refuses_is_dropped_unless_it_is_named(simulate, choice, is_lit_at_last):
    def make_device():
        device = I2cController("aip31068")
        device.light.refuses_writes = True
        return device

    stepper = simulate(make_device, f"i2c.light_chip={choice}")
    stepper.show("text")
    stepper.await_repairs(2)
    assert (stepper.rows(), stepper.log().count("warning")) == (["text", ""], 1)
    stepper.device.light.refuses_writes = False
    stepper.await_repairs(1)
    assert stepper.device.lit() == is_lit_at_last


def test_with_two_chips_that_could_be_the_backlight_neither_is_written(plug, drive):
    device = plug("aip31068")
    device.chips[0x2D] = Registers()
    server = drive(device)
    server.client().show("text")
    server.shows("text", "")
    assert "neither is used; set i2c.light_chip" in server.log()
    assert device.light.values == device.chips[0x2D].values == {}


@pytest.mark.parametrize("khz, settings", [(400, []), (100, ["i2c.speed=100"])])
def test_a_controller_on_i2c_is_not_overrun(plug, drive, khz, settings):
    device = plug(I2cController, "aip31068", khz=khz)
    server = drive(device, *settings)
    server.client().show("0123456789abcdef")
    server.shows("0123456789abcdef", "")
    assert (max(len(data) for _, data in device.writes) > 2) == (khz == 100)


def test_an_st7032_gets_its_contrast_and_has_it_again_after_a_power_cut(plug, drive):
    device = plug("st7032")
    server = drive(device, "panel.contrast=75", "panel.repair=100ms")
    server.client().show("sharp")
    eventually(device.chip.contrast, 47)
    with device.lock:
        device.chip.settings.clear()
        device.glass.power_on()
    eventually(device.chip.contrast, 47)
    server.shows("sharp", "")


def test_a_us2066_is_set_up_and_dims(plug, drive):
    device = plug("us2066")
    server = drive(device, "panel.voltage=5", "panel.size=20x4", "panel.off_brightness=10")
    server.client().show("1", "2", "3", "4", options="-backlight off")
    eventually(lambda: device.chip.settings, {0x71: 0x5C, 0xD5: 0x70, 8: 9, 4: 6, 0x72: 0,
                                              0xDA: 0x10, 0xDC: 0, 0x81: 25, 0xD9: 0xF1,
                                              0xDB: 0x40})
    eventually(lambda: bytes(device.glass.ddram[::0x20]), b"1234")
    assert device.glass.on
    eventually(lambda: [row.rstrip() for row in server.snapshot()["rows"]], list("1234"))


def test_a_winstar_oled_goes_dark(plug, drive):
    device = plug(Backpack)
    server = drive(device, "panel.controller=ws0010")
    server.client().show("glowing")
    server.shows("glowing", "")
    assert backlight(server, "off") == 0
    server.shows("", "")
    assert backlight(server, "auto") == 0
    server.shows("glowing", "")
    device.glass.violations.clear()  # the model is an HD44780, whose start differs


@pytest.mark.parametrize("keys, look, on, off", [
    ("BacklightCmdOn=0x28\nBacklightCmdOff=0x2b", "function_set", 0x28, 0x2B),
    ("BacklightCmdOn=0x0c\nBacklightCmdOff=0x2a08", "on", True, False),
])
def test_a_light_that_is_switched_by_commands_stays_so_in_a_repair(serve, keys, look, on, off):
    config = lcdd_conf(f"{BACKPACK}\nBacklight=internalCmds\n{keys}")
    server = serve(config, "-opanel.repair=100ms", wiring="backpack")
    client = server.client().show("text")
    for word, wanted in [("off", off), ("on", on)]:
        client.run(f"backlight {word}")
        eventually(lambda: getattr(server.glass.update(), look), wanted)
        repairs = server.count("repairs")
        eventually(lambda: server.count("repairs") > repairs + 1)
        eventually(lambda: getattr(server.glass.update(), look), wanted)
    server.shows("text", "")
