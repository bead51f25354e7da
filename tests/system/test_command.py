"""The lcdmux command, against lcdmuxd and against LCDd."""

import contextlib
import json
import os
import re
import signal
import subprocess
from xml.etree import ElementTree

import pytest
from rig.client import Client
from rig.places import COMMAND, DAEMON, LCDD
from rig.server import free_port, lcdd_conf
from rig.waiting import TIMEOUT, containing, eventually


def succeed(server, *words, **options):
    result = server.command(*words, **options)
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
        (["status", "--control", "/nonexistent"], 3, "start it with"),
        (["pipe", "--port", str(free_port())], 3, "--host and --port"),
        (["show", "--name", "second", "x"], 4, "limits.clients"),
    ]:
        result = server.command(*words, input="")
        assert result.returncode == status and advice in result.stderr, (words, result)
    server.client()
    assert server.command("progress", "x", input="").returncode == 4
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


def test_pipe_leaves_the_panel_to_others_before_its_first_line_and_after_its_last(either, spawn):
    either.client().show("other")
    pipe = spawn(COMMAND, "pipe", "--port", either.port, "--expire", "2s", stdin=subprocess.PIPE)
    for _ in range(2):
        either.shows("other", "")
        pipe.stdin.write(b"door\n")
        pipe.stdin.flush()
        either.shows("door", "")
    either.shows("other", "")


def test_a_pipe_with_no_line_is_hidden(serve, spawn):
    server = serve()
    spawn(COMMAND, "pipe", env=server.command_env(), stdin=subprocess.PIPE)
    eventually(lambda: server.count("screens"), 1)
    assert server.status()["showing"]["reason"] == "no other screen wants to show"


def test_a_line_that_the_daemon_refuses_is_cut_and_reported_once(serve, spawn):
    server = serve("[limits]\nline = 256")
    pipe = spawn(COMMAND, "pipe", "--for", "0", env=server.command_env(), text=True,
                 stdin=subprocess.PIPE, stderr=subprocess.PIPE)
    connections = set()
    for letter in "ab":
        print(letter * 400, file=pipe.stdin, flush=True)
        eventually(server.rows, containing(letter * 16))
        connections.add(server.status()["clients"][0]["id"])
    assert len(connections) == 1
    said = pipe.communicate(timeout=TIMEOUT)[1]
    assert said.count("\n") == 1 and "limits.line" in said


def test_a_command_that_did_nothing_says_so_and_succeeds(serve):
    server = serve()
    succeed(server, "clear")
    succeed(server, "show", "--name", "disk", "Full")
    for words, remark in [
        (["clear"], 'each message has a name: "disk"; give --name or --all'),
        (["clear", "--name", "dsk"], 'no message named "dsk"; the messages are "disk"'),
        (["key", "Select"], 'no client has asked for the key "Select"'),
    ]:
        result = server.command(*words)
        assert result.returncode == 0 and remark in result.stderr


def test_show_says_that_the_panel_is_offline(serve):
    server = serve("[panel]\nbackend = serial\n[serial]\ndevice = /nonexistent")
    eventually(lambda: server.count("errors"))
    result = server.command("show", "unseen")
    assert result.returncode == 0 and "offline" in result.stderr and "/nonexistent" in result.stderr


def test_a_user_outside_the_group_is_told_why_show_stays_connected(serve, spawn, tmp_path):
    if os.geteuid() != 0:
        pytest.skip("only root can become another user")
    server = serve()
    server.folder.chmod(0o755)
    with COMMAND.open("rb") as program:
        show = spawn(f"/proc/self/fd/{program.fileno()}", "show", "x", user="nobody",
                     group=4321, pass_fds=[program.fileno()], env=server.command_env(), text=True,
                     stderr=subprocess.PIPE)
    assert re.search("staying connected.*permission denied.*adduser", show.stderr.readline())


@pytest.mark.parametrize("key", ["Menu", "escape", "ESCAPE"])
def test_a_key_may_be_named_as_people_name_it(serve, key):
    server = serve()
    succeed(server, "key", key)
    eventually(server.rows, containing("Options"))


def test_the_status_uses_the_users_own_words(serve):
    server = serve()
    succeed(server, "show", "Backup done")
    succeed(server, "show", "--name", "disk", "--priority", "alert", "Full")
    status = succeed(server, "status")
    assert "panel:    16x2\n" in status and "page1" not in status
    assert 'showing:  screen "disk"' in status and 'screen "Backup done"' in status


def test_on_8x1_a_brief_message_shows_every_row(serve):
    server = serve("[panel]\nsize = 8x1")
    with contextlib.closing(Client(server.control, hello=False)) as watcher:
        watcher.data("watch")
        succeed(server, "show", "--for", "3s", "A", "B")
        while "|B   " not in watcher.lines.read(int(watcher.line().split()[1])).decode():
            pass


def test_on_8x1_progress_keeps_its_label_and_the_clock_has_the_date(serve, spawn):
    server = serve("[panel]\nsize = 8x1")
    progress = spawn(COMMAND, "progress", "Copy", "--for", "0", env=server.command_env(),
                     stdin=subprocess.PIPE)
    progress.stdin.write(b"40\n")
    progress.stdin.flush()
    server.shows("Copy 40%")
    progress.stdin.close()
    spawn(COMMAND, "sysinfo", "clock", env=server.command_env())
    eventually(server.rows, lambda rows: re.fullmatch(r" \d\d \w{3}", rows[0]))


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
    alone = server.command("pipe", "--wait", "--for", "0", input="line\n" * 100_000)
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


def test_text_is_aligned_by_the_cells_that_it_takes(serve):
    server = serve()
    succeed(server, "show", "--align", "right", "5₽", "\u200bガ")
    server.shows("5RUB".rjust(16), "ｶﾞ".rjust(16))


def test_lcdd_gets_one_stand_in_for_a_symbol(serve, lcdproc, spawn):
    server = serve(lcdd_conf(), binary=LCDD, wiring="backpack")
    spawn(COMMAND, "show", "--port", server.port, "--for", "1m", "🔒\ufe0f 5₽ 🚀|")
    server.shows("L 5RUB ?|", "")


def feed(spawn, server, text, *words):
    """Its input has ended, and it stays for longer than the test."""
    process = spawn(COMMAND, *words, "--for", "1h", env=server.command_env(), text=True,
                    stdin=subprocess.PIPE, stderr=subprocess.PIPE)
    process.stdin.write(text)
    process.stdin.close()
    return process


def test_progress_takes_a_percent_sign_stops_at_100_and_complains_once(serve, spawn):
    server = serve()
    progress = feed(spawn, server, "starting\nstill starting\n250%\n", "progress", "Copy")
    server.shows("Copy        100%", "█" * 16)
    progress.kill()
    assert progress.stderr.read().count("does not begin with a percentage") == 1


def test_a_pipe_stays_with_its_last_line_and_has_its_name_and_priority(serve, spawn):
    server = serve()
    pipe = feed(spawn, server, "first\nno newline", "pipe", "--name", "log", "--priority", "alert")
    server.shows("first", "no newline")
    client, = server.status()["clients"]
    assert (client["name"], client["screens"][0]["priority"]) == ("log", "alert")
    with pytest.raises(subprocess.TimeoutExpired):
        pipe.wait(0.3)


def test_show_takes_dashes_a_final_newline_and_either_spelling_of_centre(serve):
    server = serve()
    succeed(server, "show", "--align", "centre", "-5 °C\n", "-----")
    server.shows("     -5 °C", "     -----")


def test_show_says_when_its_time_is_too_short(serve):
    result = serve().command("show", "--for", "1s", "x" * 100)
    assert result.returncode == 0 and "more than --for gives it" in result.stderr


def test_clear_refuses_a_name_together_with_all(serve):
    server = serve()
    succeed(server, "show", "--name", "a", "stays")
    assert server.command("clear", "--name", "a", "--all").returncode == 2
    server.shows("stays", "")


def test_sysinfo_takes_its_screens_between_commas(serve, spawn):
    server = serve()
    spawn(COMMAND, "sysinfo", "uptime,host,uptime", env=server.command_env())
    eventually(lambda: [screen["id"] for client in server.status()["clients"]
                        for screen in client["screens"]], ["uptime", "host"])
