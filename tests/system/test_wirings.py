"""Each backend and each of LCDd's connection types, read off the pins."""

import pytest
from rig.server import BACKPACK, lcdd_conf
from rig.waiting import containing, eventually

PI_PINS = "pin_RS=7\npin_EN=8\npin_D4=25\npin_D5=24\npin_D6=23\npin_D7=18\npin_BL=17"
I2C = "[panel]\nbackend = i2c\n[i2c]\n"
GPIO = "[panel]\nbackend = gpio\n[gpio]\nbacklight = 17\n"


def lcdd(connection, keys=""):
    return lcdd_conf(f"ConnectionType={connection}\nBacklight=yes\n{keys}")


WIRINGS = {
    "lcdd-backpack": (lcdd_conf(BACKPACK), "backpack", {}),
    "lcdd-i2c-default": (lcdd("i2c", "Port=0x20"), "lcdproc", {}),
    "lcdd-pca9554": (lcdd("i2c", "Port=0xa0"), "pca9554", {}),
    "lcdd-raspberrypi": (lcdd("raspberrypi"), "pi", {}),
    "lcdd-raspberrypi-5": (lcdd("raspberrypi"), "pi", {"PINTAP_CHIP": "4"}),
    "lcdd-gpio": (lcdd("gpio", PI_PINS), "pi", {}),
    "lcdd-ugpio": (lcdd("ugpio", PI_PINS), "pi", {}),
    "lcdd-gpiod": (lcdd("gpiod", "gpiochip=2\n" + PI_PINS), "pi", {"PINTAP_CHIP": "2"}),
    "lcdd-4bit": (lcdd("4bit"), "4bit", {}),
    "lcdd-8bit": (lcdd("8bit"), "8bit", {}),
    "lcdd-winamp": (lcdd("winamp"), "winamp", {}),
    "i2c": (I2C, "backpack", {}),
    "i2c-mjkdz": (I2C + "pins = mjkdz", "mjkdz", {}),
    "i2c-400khz": (I2C + "speed = 400", "backpack", {"PINTAP_KHZ": "400"}),
    "i2c-one-byte": (I2C + "max_transfer = 1", "backpack", {"PINTAP_KHZ": "400"}),
    "i2c-smbus": (I2C, "backpack", {"PINTAP_SMBUS": "1"}),
    "pca9554-smbus": (I2C + "expander=pca9554\npins=lcdproc", "pca9554", {"PINTAP_SMBUS": "1"}),
    "gpio-names": (GPIO + "chip = pinctrl-rp1\nrs = GPIO7\ne = GPIO8", "pi", {}),
    "gpio-8-bit": (GPIO + "data = 0 1 2 3 25 24 23 18", "pi-8-bit", {}),
}


@pytest.mark.parametrize("config, wiring, env", WIRINGS.values(), ids=WIRINGS)
def test_text_and_backlight(serve, config, wiring, env):
    server = serve(config, wiring=wiring, env=env)
    client = server.client().show("Hello, wiring", "é°C")
    server.shows("Hello, wiring", "▒\xdfC")
    eventually(server.glass.lit)
    client.ask("backlight off")
    eventually(server.glass.lit, False)
    assert server.snapshot()["rows"][1].startswith("é°C")


@pytest.mark.parametrize("connection, wiring", [("raspberrypi", "pi"), ("4bit", "4bit"),
                                                ("winamp", "winamp")])
def test_two_controllers(serve, connection, wiring):
    config = lcdd_conf(f"ConnectionType={connection}\nvspan=2,2", size="40x4")
    server = serve(config, wiring=wiring, size="40x2")
    lower = server.glass.second_controller()
    server.client().show("one", "two", "three", "four")
    server.shows("one", "two")
    eventually(lambda: [row.rstrip() for row in lower.text()], ["three", "four"])
    assert not lower.violations


def test_an_lcdd_conf_gets_its_font_bank_and_a_block_from_cgram(serve):
    server = serve(lcdd_conf(BACKPACK), wiring="backpack")
    server.client().show("█")
    server.shows("█", "")
    assert server.glass.ddram[0] < 8
    server = serve(lcdd_conf(BACKPACK + "\nFontBank=2"), wiring="backpack")
    eventually(lambda: server.glass.update().function_set, 0x2A)


def test_a_frame_is_one_transfer(serve):
    server = serve(I2C + "[panel]\nrepair = off", wiring="backpack")
    client = server.client().show("a" * 16, "b" * 16)
    server.shows("a" * 16, "b" * 16)
    before = server.glass.transfers
    client.ask("widget_set s 1 1 1 0123456789abcdef")
    server.shows("0123456789abcdef", "b" * 16)
    assert server.glass.transfers == before + 1


def test_a_fast_bus_is_noticed_unconfigured(serve):
    server = serve(I2C + "[panel]\nrepair = 100ms", wiring="backpack", env={"PINTAP_KHZ": "400"})

    def violations_in_two_repairs():
        repairs = server.count("repairs")
        server.glass.update().violations.clear()
        eventually(lambda: server.count("repairs") > repairs + 1)
        return server.glass.update().violations

    eventually(violations_in_two_repairs, [])


def test_outputs_and_an_active_low_backlight(serve):
    server = serve(GPIO + "outputs = 4, 5, 6\nbacklight_active_low = yes", wiring="pi")
    server.client().ask("output 5")
    eventually(lambda: server.glass.update().levels >> 4 & 7, 5)
    assert not server.glass.lit()


def test_reading_lets_go_of_the_data_lines_and_warns_of_5_volts(serve):
    server = serve(GPIO + "rw = 10\nread = yes", wiring="pi-read")
    server.client().show("read")
    server.shows("read", "")
    assert server.glass.reads
    assert "5 V panel will damage 3.3 V pins" in server.log()


def test_the_test_pattern_has_rulers_and_rom_codes(serve):
    server = serve("[panel]\nsize = 40x4", "--test-pattern")
    eventually(lambda: server.rows()[3], "4>3456789012345678901234567890123456789|")
    eventually(server.rows, containing("αäβε"))
