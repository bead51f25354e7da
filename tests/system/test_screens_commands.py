"""The commands of a screens file: their ends, their output and their limits."""

import os
import signal
import sys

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
