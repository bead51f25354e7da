"""What --detect does to the configuration file."""

import os
import pty
import resource
import signal
import stat
import subprocess

import pytest
from rig.boards import Backpack
from rig.places import DAEMON, SOURCE
from rig.server import lcdd_conf
from rig.waiting import TIMEOUT

USERS_FILE = """\
# The panel in the hall.
[server]
listen = localhost:13667 ; not the usual

[Panel]
  SIZE : 16x2   # as I thought
layout = contiguous
slowdown = 2
colour = #ff8000

[buttons]
key = 5 Enter

[i2c]
address = 0x3f
pins = mjkdz"""

SAVED_FILE = """\
# The panel in the hall.
[server]
listen = localhost:13667 ; not the usual

[Panel]
  SIZE : 20x4   # as I thought
#layout = contiguous
slowdown = 2
colour = #ff8000
backend = i2c
rom = a00

[buttons]
key = 5 Enter

[i2c]
address = 0x27
pins = common
device = /dev/i2c-1
"""


@pytest.fixture
def detect(plug):
    """Run it at a terminal, and answer for a 2004. Return all that it said."""
    bus = plug(Backpack, size="20x4")

    def run(file, *flags, save="y", status=0, **popen):
        terminal, its_end = pty.openpty()
        with open(terminal, "r+b", buffering=0) as user:
            user.write(f"y\ny\ny\n2004\ny\n1\n{save}\n".encode())
            process = subprocess.Popen(
                [DAEMON, "--detect", "-c", file, "-o", "server.control_socket=/nonexistent",
                 *flags], env=os.environ | bus.env, stdin=its_end, stdout=its_end, stderr=its_end,
                **popen)
            os.close(its_end)
            said = b""
            with pytest.raises(OSError):  # which is how a terminal ends
                while True:
                    said += user.read(4096)
        assert process.wait(TIMEOUT) == status, said.decode()
        return said.decode().replace("\r", "")

    return run


@pytest.mark.parametrize("encoding, newline", [("utf-8", "\n"), ("utf-8-sig", "\r\n"),
                                               ("utf-16", "\r\n")])
def test_only_the_lines_that_were_found_change(detect, tmp_path, encoding, newline):
    file = tmp_path / "lcdmux.conf"
    file.write_text(USERS_FILE, encoding, newline=newline)
    file.chmod(0o640)
    old = file.read_bytes()
    said = detect(file)
    assert file.read_bytes() == SAVED_FILE.replace("\n", newline).encode(encoding)
    assert stat.S_IMODE(file.stat().st_mode) == 0o640
    assert (tmp_path / "lcdmux.conf.old").read_bytes() == old
    assert "The file names 0x3f, where nothing answers" in said
    assert "- [i2c] address = 0x3f\n+ [i2c] address = 0x27\n" in said.split("Save this")[0]
    assert "has these settings already" in detect(file)


def test_an_earlier_copy_is_not_written_over(detect, tmp_path):
    (tmp_path / "file").write_text(USERS_FILE)
    (tmp_path / "file.old").write_text("earlier")
    detect(tmp_path / "file")
    assert [(tmp_path / name).read_text() for name in ("file.old", "file.old2")] == [
        "earlier", USERS_FILE]


def test_a_full_disk_leaves_the_file_whole_and_nothing_beside_it(detect, tmp_path):
    def fill_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))

    (tmp_path / "file").write_text(USERS_FILE)
    assert "cannot write" in detect(tmp_path / "file", status=1, preexec_fn=fill_disk)
    assert [file.read_text() for file in tmp_path.iterdir()] == [USERS_FILE]


def test_declining_changes_nothing(detect, tmp_path):
    (tmp_path / "file").write_text(USERS_FILE)
    detect(tmp_path / "file", save="n")
    assert [file.read_text() for file in tmp_path.iterdir()] == [USERS_FILE]


def test_a_new_file_gets_the_slowdown_with_which_the_panel_was_proved(detect, tmp_path):
    detect(tmp_path / "new", "-o", "panel.slowdown=3", "-o", "i2c.max_transfer=8")
    lines = (tmp_path / "new").read_text().splitlines()
    assert {"size = 20x4", "slowdown = 3", "max_transfer = 8"} <= set(lines)


def test_in_the_installed_file_each_line_goes_below_its_comment(detect, tmp_path):
    shipped = (SOURCE / "etc/lcdmux.conf").read_text()
    (tmp_path / "real").write_text(shipped)
    (tmp_path / "link").symlink_to("real")
    detect(tmp_path / "link")
    saved = (tmp_path / "real").read_text()
    assert "#backend = emulator\nbackend = i2c\n" in saved and (tmp_path / "link").is_symlink()
    assert [line for line in saved.splitlines() if not line[:1].isalpha()] == shipped.splitlines()


def test_a_model_of_another_size_gives_way(detect, tmp_path):
    (tmp_path / "file").write_text("[panel]\nmodel = dm0811\n[i2c]\ndevice = 7\n")
    detect(tmp_path / "file")
    lines = (tmp_path / "file").read_text().splitlines()
    assert {"#model = dm0811", "size = 20x4", "device = /dev/i2c-1"} <= set(lines)


def test_an_lcdd_conf_is_never_written_to(detect, tmp_path):
    (tmp_path / "LCDd.conf").write_text(lcdd_conf())
    (tmp_path / "lcdmux.conf").symlink_to("LCDd.conf")
    assert "is an LCDd.conf, which is never written to" in detect(tmp_path / "lcdmux.conf")
    assert [file.read_text() for file in tmp_path.iterdir()] == [lcdd_conf()] * 2


def test_of_a_repeated_key_the_one_that_counts_is_changed(detect, tmp_path):
    (tmp_path / "file").write_text("[panel]\nsize = 8x2\nsize = 16x2\n")
    detect(tmp_path / "file")
    assert "size = 8x2\nsize = 20x4\n" in (tmp_path / "file").read_text()


@pytest.mark.parametrize("name", ["missing/rack.conf", "link"])
def test_a_file_that_cannot_be_saved_is_refused_before_any_question(detect, tmp_path, name):
    (tmp_path / "link").symlink_to("missing/rack.conf")
    said = detect(tmp_path / name, status=1)
    assert f"{tmp_path}/missing: No such file" in said and "?" not in said


def test_a_link_to_a_file_that_is_still_to_be_made_stays_a_link(detect, tmp_path):
    (tmp_path / "folder").mkdir()
    (tmp_path / "link").symlink_to("folder/second")
    (tmp_path / "folder/second").symlink_to("../real")
    detect(tmp_path / "link")
    assert (tmp_path / "link").is_symlink() and "size = 20x4" in (tmp_path / "real").read_text()
