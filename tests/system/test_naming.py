"""With two daemons, the command acts on the one that was named."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from rig.places import COMMAND, SOURCE
from rig.server import free_port
from rig.waiting import TIMEOUT, eventually

BLANK = "[screens]\nserver_screen = blank\n"


@pytest.fixture
def usual(serve):
    """The environment names this one, with both of its variables."""
    return serve(BLANK)


@pytest.fixture
def other(serve):
    return serve(BLANK + "[panel]\nsize = 20x4")


@pytest.mark.parametrize("words", [["clear"], ["backlight", "off"], ["key", "Escape"], ["status"],
                                   ["snapshot"], ["watch"]], ids=lambda words: words[0])
def test_a_port_whose_daemon_has_no_known_socket_is_refused_and_nothing_is_touched(
        usual, other, words):
    usual.command("show", "stays")
    for option in (["--port", other.port], ["--host", "127.0.0.2"], ["--port", free_port()]):
        result = usual.command(*words, *option)
        assert (result.returncode, result.stdout) == (3, "")
        assert "give the socket with --control" in result.stderr
    usual.shows("stays", "")
    assert usual.snapshot()["backlight"]


@pytest.mark.parametrize("host", [[], ["--host", "localhost"], ["--host", "127.0.0.1"]])
def test_naming_the_usual_daemons_own_port_works(usual, host):
    usual.command("show", "goes")
    assert usual.command("clear", "--port", usual.port, *host).returncode == 0
    usual.shows("", "")


def test_a_port_finds_its_daemon_among_the_usual_sockets(usual, other, tmp_path):
    (tmp_path / "lcdmux").mkdir(mode=0o700)
    (tmp_path / "lcdmux/control").symlink_to(other.control)
    result = usual.command("status", "--port", other.port, variables={
        "XDG_RUNTIME_DIR": tmp_path, "RUNTIME_DIRECTORY": tmp_path / "lcdmux"})
    assert "20x4" in result.stdout


@pytest.mark.parametrize("words", [["pipe"], ["progress", "Copy"], ["sysinfo", "uptime"]],
                         ids=lambda words: words[0])
def test_the_control_option_wins_over_a_port_in_the_environment(usual, other, spawn, words):
    spawn(COMMAND, *words, "--control", other.control, env=usual.command_env(),
          stdin=subprocess.PIPE)
    eventually(lambda: other.count("screens"), 1)
    assert usual.count("clients") == 0


def test_a_control_socket_in_the_environment_picks_the_daemon_for_a_pipe(other, spawn):
    spawn(COMMAND, "pipe", env=os.environ | {"LCDMUX_CONTROL": other.control},
          stdin=subprocess.PIPE)
    eventually(lambda: other.count("screens"), 1)


def test_show_does_not_fall_back_from_a_named_socket_to_another_daemon(usual):
    result = usual.command("show", "--control", "/nonexistent", "astray")
    assert (result.returncode, usual.count("clients")) == (3, 0)


# Plays a daemon on a control socket: it greets, and answers every other line with one document.
PRETENDER = """
import socket, sys
listener = socket.socket(socket.AF_UNIX)
listener.bind(sys.argv[1])
listener.listen()
print(flush=True)
while True:
    with listener.accept()[0] as peer:
        for line in peer.makefile():
            peer.sendall(b"connect x wid 13 hgt 1\\n" if line == "hello\\n" else
                         b"data 11\\n0.0.0.0 13\\n")
"""


@pytest.mark.parametrize("host, status", [("127.0.0.1", 0), ("192.0.2.77", 3)])
def test_a_daemon_on_all_addresses_has_this_machines_and_no_others(spawn, tmp_path, host, status):
    spawn(sys.executable, "-c", PRETENDER, tmp_path / "control",
          stdout=subprocess.PIPE).stdout.readline()
    assert subprocess.run([COMMAND, "status", "--host", host, "--port", "13"], timeout=TIMEOUT,
                          env={"LCDMUX_CONTROL": tmp_path / "control"}).returncode == status


@pytest.fixture(params=[True, False], ids=["own", "another's"])
def socket_in_tmp(request, stack, spawn):
    """Return a user for whom a pretender has the usual socket, and whether it is that user's."""
    if os.geteuid() != 0:
        pytest.skip("only root can become another user")
    user = 30000 + free_port()
    folder = Path(f"/tmp/lcdmux-{user}")
    folder.mkdir()
    stack.callback(shutil.rmtree, folder)
    folder.chmod(0o777)
    spawn("/usr/bin/python3", "-c", PRETENDER, folder / "control",
          user=user if request.param else "nobody", umask=0, cwd="/",
          stdout=subprocess.PIPE).stdout.readline()
    return user, request.param


@pytest.mark.parametrize("flags", [[], ["--port", "13"]])
def test_the_usual_socket_in_tmp_counts_only_if_it_is_the_users_own(socket_in_tmp, flags):
    user, is_own = socket_in_tmp
    with COMMAND.open("rb") as program:
        result = subprocess.run([f"/proc/self/fd/{program.fileno()}", "status", *flags], user=user,
                                env={}, pass_fds=[program.fileno()], capture_output=True,
                                timeout=TIMEOUT)
    assert (b"0.0.0.0 13" in result.stdout) == is_own


def test_python_checks_that_sockets_owner_too(socket_in_tmp):
    user, is_own = socket_in_tmp
    program = (f"import os, lcdmux._connection as c\nos.setuid({user})\n"
               "print(c.connect(c.find_places()[:1]).columns)")
    result = subprocess.run([sys.executable, "-B", "-c", program], capture_output=True, text=True,
                            env={"PYTHONPATH": SOURCE / "clients/python"}, timeout=TIMEOUT)
    assert result.stdout == "13\n" if is_own else "belongs to another user" in result.stderr
