"""The commands of a screens file: their ends, their output and their limits."""

import json
import os
import signal
import sys
from pathlib import Path

import pytest
from rig.screens import BLANK, STILL, is_alive, numbers_in, once
from rig.waiting import TIMEOUT, containing, eventually

SLEEPER = "#!/bin/sh\necho $$ >>pids; exec sleep 600\n"
ESCAPES = ["timeout 600 sleeper | cat", "setsid -w sleeper", "(setsid sleeper &); sleep 600"]


@pytest.mark.parametrize("command", ESCAPES)
def test_a_timeout_ends_what_has_left_the_commands_group(serve, screens, tmp_path, command):
    screens(serve(), f"[value v]\ncommand = {command}\ntimeout = 500ms\nevery = 10ms\n"
            "[screen s]\nrow = {v}", files={"sleeper": SLEEPER})
    pids = eventually(lambda: numbers_in(tmp_path / "pids"), lambda pids: len(pids) >= 3)
    assert not any(map(is_alive, pids[:-1]))


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_what_has_left_its_group_lives_as_long_as_it_should(serve, screens, tmp_path, ending):
    server = serve(BLANK)
    client = screens(server, f"""
        [value followed]
        follow = (setsid sleeper &); {ESCAPES[0]}
        [value runs]
        command = echo >>runs; (setsid sleep 600 &); echo x
        every = 10ms
        [screen s]
        row = {{followed}} {{runs}}
        key = Enter setsid sleeper &
        """, files={"sleeper": SLEEPER, "runs": ""})
    server.shows("-- x", "")
    server.press("Enter")
    pids = eventually(lambda: numbers_in(tmp_path / "pids"), lambda pids: len(pids) == 3)
    runs = (tmp_path / "runs").stat().st_size
    eventually(lambda: (tmp_path / "runs").stat().st_size > runs + 5)
    assert all(map(is_alive, pids))
    client.process.send_signal(ending)
    client.process.wait(TIMEOUT)
    eventually(lambda: any(map(is_alive, pids)), False)


def test_all_that_a_large_pipe_holds_at_the_end_is_read(tmp_path):
    (tmp_path / "fill").write_text(
        "import fcntl, os\n"
        "fcntl.fcntl(1, fcntl.F_SETPIPE_SZ, 1 << 18)\n"
        "os.write(1, b'\\n' * 250000 + b'last\\n')\n"
        "os._exit(0)\n")
    result = once(tmp_path, f"[value v]\ncommand = {sys.executable} fill\n"
                  "[screen s]\neach = v\nrow = {v}")
    assert result.stdout.split() == ["last"]


def test_64_commands_of_keys_can_run_and_each_that_ends_makes_room(serve, screens, tmp_path):
    def press():
        count = len(numbers_in(tmp_path / "pids"))
        return eventually(lambda: server.press("Enter") or "already" in client.log() or
                          len(numbers_in(tmp_path / "pids")) > count)

    server = serve(STILL)
    client = screens(server, "[screen s]\nrow = x\nkey = Enter sleeper &",
                     files={"sleeper": SLEEPER})
    server.shows("x", "")
    while "already" not in client.log():
        press()
    pids = eventually(lambda: numbers_in(tmp_path / "pids"), lambda pids: len(pids) == 64)
    eventually(client.log, containing("key Enter: 64 commands are running already"))
    os.kill(pids[0], signal.SIGKILL)
    eventually(lambda: server.press("Enter") or len(numbers_in(tmp_path / "pids")), 65)


def test_a_command_that_finds_nothing_in_silence_is_an_empty_value(tmp_path):
    result = once(tmp_path, "[value v]\ncommand = grep x /dev/null\n[screen s]\nrow = <{v}>")
    assert (result.returncode, result.stdout.split(), result.stderr) == (0, ["<>"], "")


@pytest.mark.parametrize("source", ["command = cat output", "file = output"])
@pytest.mark.parametrize("excess, row", [(0, "<x>"), (1, "<-->")])
def test_a_reading_may_have_256_kib(tmp_path, source, excess, row):
    (tmp_path / "output").write_text("x".ljust(256 * 1024 + excess, "\n"))
    assert once(tmp_path, f"[value v]\n{source}\n[screen s]\nrow = <{{v}}>").stdout.split() == [row]


def test_the_kernels_files_have_no_age_and_a_fresh_file_counts(tmp_path):
    (tmp_path / "link").symlink_to("/proc/1/comm")
    (tmp_path / "fresh").write_text("x")
    result = once(tmp_path, "[value a]\nfile = link\nexpires = 100ms\n"
                  "[value b]\nfile = fresh\nexpires = 1h\n[screen s]\nrow = {b}")
    assert (result.returncode, result.stderr) == (0, "")


def test_a_long_followed_line_of_json_is_not_cut(tmp_path):
    (tmp_path / "lines").write_text(json.dumps({"first": "x" * 100000, "last": 7}) + "\n")
    result = once(tmp_path, "[value v]\nfollow = tail -f lines\n[screen s]\nrow = {v.last}")
    assert result.stdout.split() == ["7"]


@pytest.mark.parametrize("words, cure", [
    ("sudo: a password is required", "give someone a NOPASSWD rule"),
    ("permission denied while trying to connect to the Docker daemon socket", "someone docker"),
    ("VCHI initialization failed", "adduser someone video"),
    ("sh: 1: /home/pi/show.sh: Permission denied", "out of the home folder"),
    ("Failed to reboot: Interactive authentication required.", "polkit"),
    ("ping: socket: Operation not permitted", "add someone to the group"),
])
@pytest.mark.parametrize("rest", ["", "; echo OFFLINE"])
def test_the_log_says_what_usually_cures_a_denial(tmp_path, monkeypatch, words, cure, rest):
    monkeypatch.setenv("USER", "someone")
    result = once(tmp_path, f"[value v]\ncommand = echo '{words}' >&2{rest}\n"
                  "[screen s]\nrow = {v}")
    assert words in result.stderr and cure in result.stderr
    assert result.stdout.split() == ["OFFLINE" if rest else "--"]


def test_a_key_still_works_after_more_presses_than_can_run_at_once(serve, screens, tmp_path):
    server = serve(STILL)
    client = screens(server, "[screen s]\nrow = x\nkey = Enter echo >>runs", files={"runs": ""})
    server.shows("x", "")
    eventually(lambda: server.press("Enter") or (tmp_path / "runs").stat().st_size > 70)
    assert client.log() == ""


def test_a_reading_may_end_after_a_reload_has_dropped_its_value(serve, screens, tmp_path,
                                                                monkeypatch):
    server = serve(BLANK)
    # glibc then spoils what is freed, so that its use shows without a sanitizer too.
    monkeypatch.setenv("GLIBC_TUNABLES", "glibc.malloc.perturb=165:glibc.malloc.tcache_count=0")
    os.mkfifo(tmp_path / "fifo")
    client = screens(server, "[value v]\nfile = fifo\ntimeout = 1h\n[screen s]\nrow = old {v}")
    server.shows("old --", "")
    client.reload("[screen s]\nrow = new")
    server.shows("new", "")
    (tmp_path / "fifo").write_text("late")
    eventually(lambda: [fd for fd in Path(f"/proc/{client.process.pid}/fd").iterdir()
                        if fd.resolve().name == "fifo"], [])
    client.reload("[value v]\nfile = text\n[screen s]\nrow = newer {v}")
    server.shows("newer --", "")


def test_a_flood_does_not_finish_a_line_that_was_begun_before_it(serve, screens, tmp_path):
    server = serve("[panel]\nsize = 40x2\n" + BLANK)
    os.mkfifo(tmp_path / "gate")
    screens(server, "[value v]\nfollow = cat start gate flood; sleep 600\n"
            "[screen s]\nrow = {graph v}", files={"start": "50\n9", "flood": "25\n" * 60})
    server.shows("▄".rjust(40), "")
    (tmp_path / "gate").write_text("")
    server.shows("▂" * 40, "")
