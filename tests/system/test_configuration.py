"""--check-config, the flags, and LCDd.conf as people have it."""

import os
import re
import subprocess

import pytest
from rig.places import DAEMON, SOURCE


def check(*flags):
    return subprocess.run([DAEMON, "--check-config", "-c", os.devnull, *flags],
                          capture_output=True, text=True)


@pytest.fixture
def load(tmp_path):
    def run(text, *flags):
        (tmp_path / "file").write_text(text)
        return check("-c", tmp_path / "file", *flags)

    return run


def values(result):
    assert result.returncode == 0, result.stderr
    found = {}
    for line in filter(None, result.stdout.splitlines()):
        if line.startswith("["):
            section = line.strip("[]")
        else:
            key, value = line.split(" = ", 1)
            name = f"{section}.{key}"
            found[name] = f"{found[name]}|{value}" if name in found else value
    return found


LCDD = """\
## A file of the kind that circulates.
[Server]
DriverPath=/usr/lib/lcdproc/
Driver=hd44780
Driver=linux_input
Bind=127.0.0.1
Port = 13667 # not the usual
WaitTime=5
WaitTime=9
Hello="  Welcome"
Hello="a ; b"
ServerScreen=no
Backlight=open
TitleSpeed=5
NextScreenKey=Right
[menu]
MenuKey=Left
[CFontz]
Size=99x9
[HD44780]
ConnectionType=i2c
Device=/dev/i2c-1
Port=0x3F
Size=20X4
Backlight=external
Keypad=no
KeyMatrix_4_1=Enter
pin_D4=25
Speed=0
RefreshDisplay=10
CharMap=hd44780_euro
[linux_input]
Device="/dev/input/event3"
key=1,Escape"""


def test_an_lcdd_conf_is_translated(load):
    assert values(load(LCDD)).items() >= {
        "server.listen": "127.0.0.1:13667", "screens.duration": "5s", "menu.menu_key": "Left",
        "screens.hello": '"  Welcome"|"a ; b"', "screens.server_screen": "off",
        "menu.enter_key": '""', "panel.backend": "i2c", "panel.size": "20X4", "panel.rom": "a02",
        "panel.repair": "10s", "i2c.address": "0x3f", "i2c.backlight": "low",
        "evdev.device": "/dev/input/event3", "evdev.key": "1,Escape",
    }.items()


SHIPPED = [SOURCE / "etc/lcdmux.conf", *SOURCE.glob("etc/examples/*.conf")]


@pytest.mark.parametrize("text", [LCDD, *(p.read_text() for p in SHIPPED)], ids=lambda _: "")
def test_the_printed_settings_load_back_the_same(load, text):
    first = load(text)
    assert values(load(first.stdout)) == values(first)


def test_the_shipped_file_states_the_defaults(load):
    shipped = (SOURCE / "etc/lcdmux.conf").read_text()
    assert values(load(shipped.replace("\n#", "\n").replace("\n ", "\n# "))) == values(check())


@pytest.mark.parametrize("keys, warning", [
    ("Keypad=yes", "use buttons on GPIO lines"),
    ("RS=7", "RS: this is an unknown key"),
    ("Sise=16x2", 'did you mean "Size"'),
    ("ConnectionType=raspberrypi\nEN=5", 'it is ignored; did you mean "pin_EN"?'),
    ("ConnectionType=i2c\nlcd_e=0x04", 'did you mean "i2c_line_EN"?'),
    ("Heartbeat=off", "it belongs in [server]"),
    ("FontBank=1", "(FontBank) 1 needs an 8-bit bus"),
    ("[server]\nBind=0.0.0.0", "no authentication"),
    ("[server]\nUser=no-such-user", "a start as root will fail"),
    ("ConnectionType=i2c\nBacklight=yes\ni2c_line_RW=0x80", "the default of i2c_line_BL"),
    ("Backlight=internal", "except with Model=winstar_oled"),
    ("RefreshDisplay=soon", "a whole number from 0 to 86400"),
    ("ConnectionType=i2c\ni2c_line_D7=0x80\ni2c_line_BL=0x80", "another line, which keeps it"),
])
def test_what_cannot_be_honoured_is_warned_of(load, keys, warning):
    result = load(f"[server]\nDriver=hd44780\n[hd44780]\n{keys}")
    assert result.returncode == 0 and warning in result.stderr


@pytest.mark.parametrize("text, message", [
    ("Driver=imon", '"imon" is not supported; these work: hd44780, curses, text, linux_input, '
                    "sdeclcd, MtxOrb, SureElec, CFontzPacket, CFontz, icp_a106"),
    ("Driver=hd44780\n[hd44780]\nConnectionType=ftdi", '"ftdi" is not supported; these'),
    ("Driver=hd44780\n[hd44780]\nConnectionType=gpiod", "needs pin_D4"),
    ("Driver=hd44780\n[hd44780]\nConnectionType=gpiod\nD4=5", ":5: D4: this ConnectionType needs"),
    ("Driver=lirc", '"lirc" is not supported; these work'),
    ("Driver=curses\nDriver=imon", '"imon" is not supported; these work'),
    ("Driver=hd44780.\n[hd44780]\nSize=16x2", '"hd44780." is not supported'),
    ("Driver=hd44780\n[hd44780]\nFile=imon.so", "is not supported; these work"),
])
def test_what_cannot_work_is_refused_by_name(load, text, message):
    result = load(f"[server]\n{text}\n[server]\nTitleSpeed=99\nColour=red")
    assert result.returncode == 1 and message in result.stderr
    assert result.stderr.count("\n") == 1


@pytest.mark.parametrize("keys, wanted", [
    *[(f"CharMap=hd44780_{name}", {"panel.rom": "a02", "panel.full_block": "rom"})
      for name in ("koi8_r", "cp1251", "8859_5", "euro")],
    ("CharMap=hd44780_default", {"panel.rom": "a00", "panel.full_block": "slot"}),
    ("", {"panel.rom": "a00", "panel.full_block": "slot"}),
    ("Model=weh00xxyya", {"panel.controller": "ws0010"}),
    ("ExtendedMode=yes", {"panel.controller": "ks0073"}),
    ("Model=hd66710", {"panel.controller": "ks0073"}),
    ("Model=winstar_oled\nBacklight=internal",
     {"panel.light_on_commands": "0x17", "panel.light_off_commands": "0x13"}),
    ("RefreshDisplay=20\nKeepAliveDisplay=5", {"panel.repair": "5s"}),
    ("RefreshDisplay=0\nKeepAliveDisplay=50", {"panel.repair": "50s"}),
    ("[server]\nDriver=curses", {"panel.backend": "parport", "terminal.view": "dots"}),
    ("FontBank=2", {"panel.font_bank": "2", "panel.rom": "basic"}),
    ("ConnectionType=winamp\nFontBank=1", {"panel.font_bank": "1"}),
    ("[server]\nWaitTime=0", {"screens.duration": "4s"}),
])
def test_keys_mean_what_they_mean_to_lcdd(load, keys, wanted):
    result = load(f"[server]\nDriver=hd44780\n[hd44780]\n{keys}")
    assert values(result).items() >= wanted.items() and not result.stderr


@pytest.mark.parametrize("text, wanted, warning", [
    ("Driver=lirc\nDriver=hd44780\nDriver=joy", {"panel.backend": "parport"}, '"joy" is not'),
    ("Driver=front\nDriver=xosd\n[front]\nFile=hd44780.so\nSize=16x4", {"panel.size": "16x4"},
     '"xosd" is not'),
    ("[hd44780]\nSize=16x2", {"panel.backend": "emulator"}, "add Driver=hd44780"),
    ("Driver=hd44780\n[hd44780]\nDelayMult=99", {"panel.slowdown": "64"}, "99 is taken as 64"),
    ("Driver=text\nReportLevel=99999999999999999999", {"server.log_level": "debug"}, "taken as 5"),
    ("Driver=text\nTitleSpeed=-1", {"screens.title_speed": "0"}, "taken as 0"),
    ("Driver=text\nWaitTime=1e6", {"screens.duration": "86400s"}, "taken as 86400"),
    ("Driver=hd44780\n[hd44780]\nConnectionType=raspberrypi\nBacklight=yes\npin_D7=17",
     {"gpio.backlight": '""', "gpio.data": "25, 24, 23, 17"}, "also the default pin_BL"),
])
def test_what_is_nearly_right_runs_with_a_warning(load, text, wanted, warning):
    result = load("[server]\n" + text)
    assert values(result).items() >= wanted.items() and warning in result.stderr


def test_keys_that_lcdd_ignores_too_share_one_notice(load):
    keys = ["Contrast=500", "Brightness=800", "OffBrightness=0", "Speed=9600", "Keypad=yes",
            "OutputPort=yes", "pin_D4=25", "BacklightCmdOn=0x1223"]
    result = load("[server]\nDriver=hd44780\n[hd44780]\nConnectionType=i2c\n" + "\n".join(keys))
    assert result.stderr.count("\n") == 1 and "warning" not in result.stderr
    assert result.stderr.endswith(", ".join(key.split("=")[0] for key in keys) + "\n")


def test_lcdds_flags_and_their_long_forms(load):
    short = "-d text -f -a ::1 -p 99 -u daemon -w 2 -s 1 -r 5 -i 0 -o screens.rotate=no"
    long = ("--driver text --foreground --address ::1 --port 99 --user daemon --wait-time 2 "
            "--syslog 1 --report-level 5 --server-screen 0 --option screens.rotate=no")
    assert values(load(LCDD, *short.split())) == values(load(LCDD, *long.split()))
    assert values(load(LCDD, *short.split())).items() >= {
        "panel.backend": "emulator", "server.foreground": "yes", "server.listen": "[::1]:99",
        "server.user": "daemon", "screens.duration": "2s", "server.syslog": "on",
        "server.log_level": "debug", "screens.rotate": "no",
    }.items()


@pytest.mark.parametrize("driver, wanted", [
    ("text", {"panel.backend": "emulator", "terminal.view": "text"}),
    ("curses", {"panel.backend": "emulator", "terminal.view": "auto"}),
    ("hd44780", {"panel.backend": "i2c"}),
    ("linux_input", {"panel.backend": "i2c", "evdev.device": "/dev/input/event0"}),
])
def test_lcdds_drivers_can_be_named_beside_our_own_file(load, driver, wanted):
    assert values(load("[panel]\nbackend = i2c", "-d", driver)).items() >= wanted.items()


@pytest.mark.parametrize("settings, rule", [
    ("server.foreground=maybe", "it must be yes or no"),
    ("server.listen=host:0", "with a port from 1 to 65535"),
    ("server.user=" + "x" * 64, "it can have at most 63 bytes"),
    ("panel.slowdown=65", "it must be a whole number from 1 to 64"),
    ("panel.brightness=101", "it must be a percentage from 0 to 100"),
    ("panel.colour=pink", "or six hexadecimal digits"),
    ("panel.light_on_commands=0x01", "instructions from 0x04 to 0xff"),
    ("screens.duration=50ms", "it must be a time from 0.1s to 86400s"),
    ("limits.line=2M", "it must be from 256 to 1048576 bytes"),
    ("i2c.address=0x80", "it must be a number from 0x03 to 0x7f"),
    ("i2c.pins=rs=0,e=0", "bit 0 is given to two signals"),
    ("i2c.pins=rs=0,e=1", "rs, e and d4 to d7 each need a bit"),
    ("evdev.key=up", "it must be a code, as evtest shows it"),
    ("panel.size=40x4 panel.controllers=1", "so 40x4 needs 2"),
    ("panel.size=16x2 panel.layout=split", "only a single row"),
    ("panel.size=40x4 panel.backend=serial", "drives one controller"),
    ("panel.size=40x4 panel.backend=i2c", "so e2 needs a bit"),
    ("panel.size=40x4 panel.backend=parport parport.wiring=8bit", "has no second E"),
    ("panel.controller=st7032", "needs panel.backend = i2c"),
    ("panel.backend=gpio gpio.data=1,2,3", "give four lines"),
    ("panel.backend=gpio gpio.read=yes", "gpio.read needs gpio.rw"),
], ids=lambda text: text[:40])
def test_a_setting_that_breaks_a_rule_is_refused_with_that_rule(settings, rule):
    result = check(*(f"-o{setting}" for setting in settings.split()))
    assert (result.returncode, result.stdout) == (1, "") and rule in result.stderr


def test_a_bad_flag_is_a_usage_error():
    assert check("--colour").returncode == 2
    assert "it must be COLUMNSxROWS" in check("-o", "panel.size=big").stderr
    assert check("--version").stdout.startswith("lcdmuxd ")


def test_wiring_without_a_backend_gets_a_warning(load):
    wiring = "[serial]\ndevice = /dev/ttyS1\n"
    assert "add backend = serial to [panel]" in load(wiring).stderr
    assert not load(wiring + "[panel]\nbackend = emulator").stderr
    assert not load(wiring, "-d", "emulator").stderr


@pytest.mark.parametrize("text, name, value, warning", [
    ("[i2c]\naddress = 27", "i2c.address", "0x1b", "file:4: address: 27 is decimal, and means "
     "0x1b; if i2cdetect printed it, write 0x27"),
    ("[piplate]\naddress = 20", "piplate.address", "0x14", "write 0x20"),
    ("[i2c]\naddress = 38", "i2c.address", "0x26", "write 0x38"),
    ("[i2c]\naddress = 39", "i2c.address", "0x27", ""),
    ("[i2c]\naddress = 63", "i2c.address", "0x3f", ""),
    ("[i2c]\naddress = 3f", "i2c.address", "0x3f", ""),
    ("[server]\nlisten = 13667", "server.listen", "localhost:13667", ""),
    ("colour = #ff8000 ; amber", "panel.colour", "ff8000", ""),
    ("colour = red #ff8000", "panel.colour", "red", ""),
    ("[screens]\nhello = #ff8000", "screens.hello", '""', ""),
])
def test_settings_as_people_type_them(load, text, name, value, warning):
    result = load(f"[panel]\nbackend = emulator\n{text}")
    assert values(result)[name] == value
    assert warning in result.stderr and bool(warning) == bool(result.stderr)


def test_a_decimal_address_is_doubted_in_a_flag_and_in_an_lcdd_conf(load):
    assert "write 0x27" in check("-o", "i2c.address=27").stderr
    assert "Port: 27 is decimal" in load(
        "[server]\nDriver=hd44780\n[hd44780]\nConnectionType=i2c\nPort=27").stderr


@pytest.mark.parametrize("section, key, meant", [
    ("server", "port", "listen"), ("web", "listen", "port"), ("i2c", "port", "address"),
    ("serial", "baud", "speed"), ("panel", "driver", "backend"), ("panel", "port", None),
])
def test_an_unknown_key_gets_the_right_key_of_its_own_section(load, section, key, meant):
    result = load(f"[{section}]\n{key} = 13667")
    assert result.returncode == 1
    assert re.findall('did you mean "(.*)"', result.stderr) == ([meant] if meant else [])


def test_a_row_that_is_not_utf8_gets_a_warning_unless_the_encoding_is_given(tmp_path):
    (tmp_path / "file").write_bytes("[screens]\nhello = Привет".encode("koi8-r"))
    assert "file:2: hello: it is not UTF-8" in check("-c", tmp_path / "file").stderr
    result = check("-c", tmp_path / "file", "-o", "screens.encoding=koi8-r")
    assert (values(result)["screens.hello"], result.stderr) == ("Привет", "")


@pytest.mark.parametrize("text, encoding", [("Привет", "cp1251"), ("你好", "gbk")])
@pytest.mark.parametrize("key", ["Hello", "goodbye"])
def test_so_does_one_in_an_lcdd_conf_unless_its_charmap_is_cyrillic(tmp_path, key, text, encoding):
    for charmap in ["", "CharMap=hd44780_default", "CharMap=hd44780_cp1251"]:
        config = f'[server]\n{key}="{text}"\nDriver=hd44780\n[hd44780]\n{charmap}'
        (tmp_path / "file").write_bytes(config.encode(encoding))
        said = check("-c", tmp_path / "file").stderr
        assert (f"file:2: {key}: it is not UTF-8" in said) == ("1251" not in charmap)


def test_a_size_may_be_named_as_shops_name_it(serve):
    assert "wid 20 hgt 4" in serve("[panel]\nsize = 2004").client().greeting


@pytest.mark.parametrize("text, words", [
    ("[screen s]\nrow = {cpu}\nrow = 3\"", 'give those to "lcdmux screens"'),
    ("[value v]\ncommand = date", 'give those to "lcdmux screens"'),
    ("[screen]\nduration = 4", 'did you mean "screens"'),
    ("[screens]\nhello = one\n    two", ":3: lines cannot be continued"),
])
def test_a_screens_file_and_a_continued_line_are_recognised(text, words):
    result = subprocess.run([DAEMON, "--check-config", "-c", "/dev/stdin"], input=text, text=True,
                            capture_output=True)
    assert result.returncode != 0 and words in result.stderr
