"""--check-config, the flags, and LCDd.conf as people have it."""

import os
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


@pytest.mark.parametrize("text", [LCDD, *(p.read_text() for p in SOURCE.glob("etc/**/*.conf")
                                          if "sysusers" not in p.parent.name)], ids=lambda _: "")
def test_the_printed_settings_load_back_the_same(load, text):
    first = load(text)
    assert values(load(first.stdout)) == values(first)


def test_the_shipped_file_states_the_defaults(load):
    shipped = (SOURCE / "etc/lcdmux.conf").read_text()
    assert values(load(shipped.replace("\n#", "\n").replace("\n ", "\n# "))) == values(check())


@pytest.mark.parametrize("keys, warning", [
    ("Keypad=yes", "use buttons on GPIO lines"),
    ("RS=7", "RS: unknown key"),
    ("Sise=16x2", 'did you mean "Size"'),
    ("Contrast=500", "potentiometer"),
    ("Backlight=internal", "only a backlight on a pin of its own"),
    ("RefreshDisplay=soon", "a whole number from 0 to 86400"),
    ("ConnectionType=i2c\ni2c_line_D7=0x80\ni2c_line_BL=0x80", "that line keeps it"),
])
def test_what_cannot_be_honoured_is_warned_of(load, keys, warning):
    result = load(f"[server]\nDriver=hd44780\n[hd44780]\n{keys}")
    assert result.returncode == 0 and warning in result.stderr


@pytest.mark.parametrize("text, message", [
    ("Driver=CFontz", '"CFontz" is not supported; these work: hd44780'),
    ("Driver=hd44780\n[hd44780]\nConnectionType=lcd2usb", '"lcd2usb" is not supported; these'),
    ("Driver=hd44780\n[hd44780]\nConnectionType=gpiod", "needs pin_D4"),
])
def test_what_cannot_work_is_refused_by_name(load, text, message):
    result = load("[server]\n" + text)
    assert result.returncode == 1 and message in result.stderr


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


def test_a_bad_flag_is_a_usage_error():
    assert check("--colour").returncode == 2
    assert "allowed: COLUMNSxROWS" in check("-o", "panel.size=big").stderr
    assert check("--version").stdout.startswith("lcdmuxd ")
