"""The lcdmux command, against lcdmuxd and against LCDd."""

import json
import os
import re
import signal
import subprocess
from xml.etree import ElementTree

import pytest
from rig.places import COMMAND, DAEMON, LCDD
from rig.server import free_port, lcdd_conf
from rig.waiting import TIMEOUT, containing, eventually


def lcdmux(server, *words, **options):
    return subprocess.run([COMMAND, *words], env=server.command_env(), capture_output=True,
                          text=True, timeout=TIMEOUT, **options)


def succeed(server, *words, **options):
    result = lcdmux(server, *words, **options)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


@pytest.fixture(params=["lcdmuxd", "LCDd"])
def either(request, serve):
    if request.param == "LCDd":
        request.getfixturevalue("lcdproc")
    return serve(lcdd_conf(), binary=LCDD if request.param == "LCDd" else DAEMON,
                 wiring="backpack")


def test_a_message_stays_until_it_is_replaced_or_cleared(serve):
    server = serve("[screens]\nserver_screen = blank")
    succeed(server, "show", "Backup done", "3 GB")
    server.shows("Backup done", "3 GB")
    succeed(server, "show", "--align", "right", "new\nrows")
    server.shows("new".rjust(16), "rows".rjust(16))
    succeed(server, "show", "--name", "disk", "--priority=alert", "--align=center", "Full")
    server.shows("      Full", "")
    assert server.count("clients") == 2
    succeed(server, "clear", "--name", "disk")
    eventually(server.rows, containing("rows"))
    succeed(server, "clear")
    server.shows("", "")


def test_a_message_expires(serve):
    server = serve()
    succeed(server, "show", "--for", "100ms", "brief")
    eventually(lambda: server.count("clients"), 0)


@pytest.mark.parametrize("priority", ["foreground", "alert"])
def test_long_rows_scroll_and_many_rows_page(serve, priority):
    server = serve("[screens]\ntick = 20ms")
    succeed(server, "show", "--priority", priority, "a row that is too long to fit", "2", "third")
    eventually(server.rows, containing("long to fit"))
    eventually(server.rows, containing("third"))


@pytest.mark.parametrize("text", ['"} {\\ \\n\'', "-5 $x %s", "żółw → ~"])
def test_any_text_is_shown_as_text(serve, text):
    server = serve()
    succeed(server, "show", text)
    server.shows(text, "")


def test_exit_statuses_tell_failures_apart(serve):
    server = serve("[limits]\nclients = 1")
    succeed(server, "show", "first")
    for words, status, advice in [
        (["show"], 2, "usage: lcdmux show"),
        (["show", "--for", "soon", "x"], 2, "such as 500ms"),
        (["shout"], 2, "try --help"),
        (["status", "--control", "/nonexistent"], 3, "systemctl start lcdmuxd"),
        (["pipe", "--port", str(free_port())], 3, "--host and --port"),
        (["show", "--name", "second", "x"], 4, "limits.clients"),
        (["progress", "x"], 4, "limits.clients"),
    ]:
        result = lcdmux(server, *words, input="")
        assert result.returncode == status and advice in result.stderr, (words, result)
    server.shows("first", "")


def test_show_stays_connected_on_the_port(either, spawn):
    spawn(COMMAND, "show", "--port", either.port, 'say "{hi}"', "21°C")
    either.shows('say "{hi}"', "21\xdfC")


def test_pipe_shows_the_latest_lines_of_a_torrent(either, spawn):
    pipe = spawn(COMMAND, "pipe", "--port", either.port, stdin=subprocess.PIPE)
    pipe.stdin.write(b"x" * 5_000_000 + b"\nline\n" * 500_000 + b"\033[31mred\033[0m\na\tb\n")
    pipe.stdin.flush()
    either.shows("red", "a b")
    pipe.stdin.close()
    assert pipe.wait(TIMEOUT) == 0


def test_progress_is_a_bar(either, spawn):
    progress = spawn(COMMAND, "progress", "--port", either.port, "Copy", stdin=subprocess.PIPE)
    progress.stdin.write(b"5\n53\n")
    progress.stdin.flush()
    either.shows("Copy         53%", "████████▎")


@pytest.mark.parametrize("words, rows", [(["pipe"], ["50", "75"]),
                                         (["progress", "Copy"], ["Copy         75%", "█" * 12])])
def test_a_job_outlives_a_daemon_that_hangs_dies_and_refuses(serve, spawn, words, rows):
    def write(text):
        follower.stdin.write(text)
        follower.stdin.flush()

    server = serve()
    follower = spawn(COMMAND, *words, "--for", "0", env=server.command_env(), stdin=subprocess.PIPE)
    eventually(lambda: server.count("screens"), 1)
    server.process.send_signal(signal.SIGSTOP)
    write(b"25\n" * 500_000)
    server.process.kill()
    server.process.wait()
    write(b"50\n" * 500_000)
    server.config.write_text("[limits]\nclients = 1")
    follower.send_signal(signal.SIGSTOP)
    server.start()
    occupant = server.client()
    follower.send_signal(signal.SIGCONT)
    eventually(server.log, containing("a connection was refused"))
    write(b"75\n")
    occupant.close()
    server.shows(*rows)
    server.stop()
    follower.stdin.close()
    assert follower.wait(TIMEOUT) == 0


def test_with_wait_a_pipe_needs_no_daemon_at_the_start(serve, spawn):
    server = serve()
    server.stop()
    alone = lcdmux(server, "pipe", "--wait", "--for", "0", input="line\n" * 100_000)
    assert alone.returncode == 0 and alone.stderr.count("no daemon") == 1
    pipe = spawn(COMMAND, "pipe", "--wait", env=server.command_env(), stdin=subprocess.PIPE)
    pipe.stdin.write(b"early\n" * 100_000)
    pipe.stdin.flush()
    server.start()
    server.shows("early", "early")


@pytest.mark.parametrize("line", [
    "\033[1mplain\033(B\033[m text", "\033[38:2::1:2:3mplain\033[>4;2m\033[2 q text\0337",
    f"\033]8;;http://localhost/{'x' * 900}\033\\plain\033]8;;\033\\ text",
    "\033]0;żółw\aplain \033Pq#0\033\\text", "_\bplaż\bin |\b/\btext",
], ids=["charset", "colours", "link", "strings", "backspaces"])
def test_pipe_leaves_out_what_is_meant_for_a_terminal(serve, spawn, line):
    server = serve()
    pipe = spawn(COMMAND, "pipe", env=server.command_env(), stdin=subprocess.PIPE, text=True)
    print(f"\033]0;unended\n{line}\n\033[0m", file=pipe.stdin, flush=True)
    server.shows("plain text", "")


def test_sysinfo_reconnects(either, spawn):
    spawn(COMMAND, "sysinfo", "--port", either.port, "uptime")
    eventually(either.rows, containing("Uptime"))
    either.stop()
    eventually(either.rows, lambda rows: "Uptime" not in rows)
    either.start()
    eventually(either.rows, containing("Uptime"))


@pytest.mark.parametrize("size", ["8x1", "16x1", "16x2", "20x4"])
def test_each_sysinfo_screen_has_its_figure_in_sight(serve, spawn, size):
    signs = {"clock": r"\d\d:\d\d:\d\d|▒.*▒.*▒", "cpu": r"CPU +\d+%", "memory": r"Mem.* \d+%",
             "disk": r"Disk.*\d+%", "temperature": r"°C|n/a|o sensor", "network": r"\d[BKMG]",
             "uptime": r"Up.*\d", "host": re.escape(os.uname().nodename[:6])}
    server = serve(f"[panel]\nsize = {size}\n[screens]\nrotate = no\ntick = 20ms")
    spawn(COMMAND, "sysinfo", "--port", server.port, *signs)
    eventually(lambda: server.count("screens"), len(signs))
    for sign in signs.values():
        eventually(server.rows, lambda rows: re.search(sign, " ".join(rows)))
        server.press("Right")


def test_status_snapshot_and_key(serve):
    server = serve()
    client = server.client().show("<a&b>")
    client.run("client_set -name app", "client_add_key F1")
    server.shows("<a&b>", "")
    assert succeed(server, "snapshot") == "<a&b>           \n                \n"
    assert json.loads(succeed(server, "snapshot", "--json"))["cells"][0][1]["code"] == ord("a")
    assert ElementTree.fromstring(succeed(server, "snapshot", "--svg"))[0].text[:5] == "<a&b>"
    assert "because it is alone in the highest priority class" in succeed(server, "status")
    assert json.loads(succeed(server, "status", "--json"))["clients"][0]["name"] == "app"
    succeed(server, "key", "F1")
    client.await_event("key F1")


def test_watch_prints_a_frame_for_each_change(serve, spawn):
    server = serve()
    watch = spawn(COMMAND, "watch", "--control", server.control, stdout=subprocess.PIPE, text=True)
    assert watch.stdout.readline() == "+----------------+\n"
    server.client().show("watched")
    assert "|watched         |\n" in watch.stdout
