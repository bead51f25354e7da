"""The pages of a screens file at the daemon: their order, its refusals, and reloads."""

import os
import re
import signal
import time
from pathlib import Path

import pytest
from rig.places import is_sanitized
from rig.screens import BLANK, STILL
from rig.waiting import containing, eventually

LIST = "[value list]\nfile = list\nevery = 20ms\n"
ALERT = ("[value heat]\nfile = heat\nevery = 20ms\n"
         "[screen hot]\nwhen = heat > 90\npriority = alert\nrow = Hot {heat}\nrow = {bar heat}\n")


def write(path, text):
    """In one step, so that no reading finds half of it."""
    path.with_suffix(".new").write_text(text)
    path.with_suffix(".new").rename(path)


def lines(count, prefix="line"):
    return "".join(f"{prefix}{n}\n" for n in range(count))


def step_through(server, first_rows, key="Right"):
    for row in first_rows:
        server.press(key)
        eventually(lambda: server.rows()[0], row)


def test_a_list_of_graphs_leaves_room_for_an_alert(serve, screens, tmp_path):
    server = serve("[panel]\nsize = 20x4\n" + STILL)
    client = screens(server, LIST + ALERT + "[screen s]\neach = list\nrow = {list}\n" +
                     "row = {graph heat}\n" * 3, files={"list": lines(60), "heat": "50%"})
    eventually(lambda: server.rows()[:2], ["line0", "▄" * 20])
    step_through(server, lines(60).split()[1:])
    write(tmp_path / "heat", "100%")
    server.shows("Hot 100%", "█" * 20, "", "")
    assert client.log() == ""


@pytest.mark.parametrize("limit", ["screens = 1", "screens = 7", "client_memory = 4K",
                                   "client_memory = 16K", "widgets = 2"])
def test_under_any_limit_each_page_comes_by_and_an_alert_gets_through(serve, screens, tmp_path,
                                                                      limit):
    server, seen = serve(f"[limits]\n{limit}\n{BLANK}"), set()
    client = screens(server, LIST + ALERT + "[screen s]\neach = list\nduration = 250ms\n"
                     "row = {list}\nrow = {graph heat}\n", files={"list": lines(12), "heat": "50"})
    eventually(lambda: seen.add(server.rows()[0]) or seen >= set(lines(12).split()))
    write(tmp_path / "heat", "100")
    server.shows("Hot 100", "█" * 16)
    assert f"(limits.{limit.split()[0]})" in client.log() and client.log().count("\n") == 1


def test_refused_pages_are_tried_again(serve, screens):
    server = serve(f"[limits]\nscreens = 3\n{STILL}")
    client = screens(server, LIST + "[screen s]\neach = list\nrow = {list}",
                     files={"list": lines(10)})
    eventually(client.log, containing("limits.screens"))
    server.config.write_text(STILL)
    server.process.send_signal(signal.SIGHUP)
    eventually(lambda: server.count("screens"), 10)


def test_150_pages_give_way_to_another_150(serve, screens, tmp_path):
    server = serve(STILL)
    client = screens(server, LIST + "[screen a]\neach = list\nwhen = list < b\nrow = {list}\n"
                     "[screen b]\neach = list\nwhen = list > b\nrow = {list}",
                     files={"list": lines(150, "a")})
    server.shows("a0", "")
    write(tmp_path / "list", lines(150, "b"))
    server.shows("b0", "")
    step_through(server, lines(150, "b").split()[1:] + ["b0"])
    assert client.log() == ""


@pytest.mark.parametrize("shown", ["title", "clock"])
def test_lines_that_come_late_keep_the_files_order(serve, screens, tmp_path, shown):
    server = serve(STILL)
    screens(server, LIST + "[screen title]\nrow = title\n[screen list]\neach = list\n"
            "row = {list}\n[screen clock]\nrow = clock", files={"list": ""})
    server.shows("title", "")
    step_through(server, ["clock"] if shown == "clock" else [])
    write(tmp_path / "list", lines(3))
    eventually(lambda: server.count("screens"), 5)
    order = ["title", "line0", "line1", "line2", "clock"] * 3
    at = order.index(shown)
    assert server.rows()[0] == shown
    step_through(server, order[at + 1:at + 6])
    step_through(server, reversed(order[at:at + 5]), "Left")


def test_a_page_has_its_own_light_keys_and_turn_in_any_slot(serve, screens, tmp_path):
    server = serve(BLANK + "duration = 200ms")
    screens(server, LIST + "[screen list]\neach = list\nrow = {list}\nkey = Up touch ran\n"
            "[screen dark]\nrow = dark\nbacklight = off\nduration = 1h\nkey = Down touch wrong",
            files={"list": lines(1)})
    server.shows("dark", "")
    server.press("Enter", "Left")
    server.shows("line0", "")
    write(tmp_path / "list", lines(2))
    eventually(lambda: server.count("screens"), 3)
    step_through(server, ["line1"])
    assert server.snapshot()["backlight"]
    server.press("Down", "Up")
    eventually((tmp_path / "ran").exists)
    assert not (tmp_path / "wrong").exists()
    server.press("Enter")
    server.shows("dark", "")


def test_a_changing_list_takes_no_memory_while_the_daemon_is_stopped(stack, serve, screens,
                                                                     tmp_path):
    def kib_after(count):
        runs = (tmp_path / "runs").stat().st_size
        eventually(lambda: (tmp_path / "runs").stat().st_size > runs + count)
        status = Path(f"/proc/{client.process.pid}/status").read_text()
        return int(re.search(r"RssAnon:\s*(\d+)", status)[1])

    server = serve(STILL)
    client = screens(server, """
        [value list]
        command = echo >>runs; seq $(($(wc -l <runs) % 2 * $(cat growth) + 1))
        every = 10ms
        [screen clock]
        row = x
        [screen s]
        each = list
        row = {list}
        """, files={"runs": "", "growth": "0"})
    eventually(lambda: server.count("screens"), 2)
    server.process.send_signal(signal.SIGSTOP)
    stack.callback(server.process.send_signal, signal.SIGCONT)
    write(tmp_path / "growth", "240")
    before, after = kib_after(20), kib_after(200)
    assert is_sanitized() or after - before < 200


def test_an_alert_outlasts_its_failed_value_a_reload_and_the_daemon(serve, screens, tmp_path):
    server = serve(BLANK)
    client = screens(server, ALERT)
    server.shows("heat", "failed")
    write(tmp_path / "heat", "100")
    server.shows("Hot 100", "█" * 16)
    (tmp_path / "heat").unlink()
    server.shows("Hot --", "--")
    client.reload(ALERT.replace("Hot", "Heat"))
    server.shows("Heat --", "--")
    server.stop()
    server.start()
    server.shows("Heat --", "--")
    write(tmp_path / "heat", "20")
    server.shows("", "")


def test_a_reload_changes_the_picture_in_place(serve, screens):
    server = serve()
    client = screens(server, "[screen a]\nrow = first")
    server.shows("first", "")
    client.reload("[screen a]\nrow = second")
    server.shows("second", "")
    for name in "bc":
        client.reload(f"[value v]\ncommand = sleep 0.5; echo {name}\n[screen a]\nwhen = v\n"
                      "row = third {v}")
        server.shows(f"third {name}", "")
    client.reload("[screen other]\nrow = fourth")
    server.shows("fourth", "")
    pictures = (server.folder / "out").read_text()
    assert not re.search("lcdmux|Cli:", pictures[pictures.index("first"):])


def test_a_reload_starts_no_second_copy_and_renews_the_menu(serve, screens, tmp_path):
    server = serve(STILL)
    os.mkfifo(tmp_path / "gate")
    keys = "key = Up echo >>runs; cat gate\nkey = Down touch marker\n"
    client = screens(server, f"[screen a]\nrow = old\n{keys}[menu]\nitem = Old: touch wrong")
    server.shows("old", "")
    server.press("Up")
    eventually((tmp_path / "runs").exists)
    client.reload(f"[screen b]\nrow = new\n{keys}[menu]\nitem = New: true")
    server.shows("new", "")
    server.press("Up", "Down")
    eventually((tmp_path / "marker").exists)
    server.press("Escape", "Up", "Enter", "Enter")
    server.shows("New", "Done")
    assert (tmp_path / "runs").read_text() == "\n"
    (tmp_path / "gate").write_text("")
    eventually(lambda: server.press("Up") or (tmp_path / "runs").read_text(), "\n\n")


def test_a_reload_leaves_an_unnamed_port_before_it_takes_keys(serve, screens):
    server = serve(BLANK)
    server.control.rename(server.folder / "moved")
    client = screens(server, "[screen a]\nrow = x")
    server.control = server.folder / "moved"
    server.shows("x", "")
    client.reload("[screen a]\nrow = x\nkey = Up true")
    eventually(client.log, containing("uses the port only with --host or --port"))
    server.shows("", "")


def test_a_hangup_during_the_greeting_does_not_end_it(serve, screens):
    server = serve(BLANK)
    server.process.send_signal(signal.SIGSTOP)
    client = screens(server, "[screen a]\nrow = old\nduration = 10")
    eventually(client.log, containing("write 10s"))
    client.reload("[screen a]\nrow = new")
    time.sleep(0.1)
    server.process.send_signal(signal.SIGCONT)
    server.shows("new", "")


def test_watch_reads_the_file_however_it_is_saved(serve, screens, tmp_path):
    def screen(row):
        return f"[screen a]\nrow = {row}"

    server, file, target = serve(BLANK), tmp_path / "file", tmp_path / "folder/target"
    client = screens(server, screen("first"), "--watch")
    server.shows("first", "")
    file.write_text(screen("in place"))
    server.shows("in place", "")
    write(file, screen("{mistake}"))
    eventually(client.log, containing("the screens stay as they were"))
    file.rename(tmp_path / "file~")
    file.write_text(screen("moved aside"))
    server.shows("moved aside", "")
    target.parent.mkdir()
    target.write_text(screen("linked"))
    file.unlink()
    file.symlink_to(target)
    server.shows("linked", "")
    write(target, screen("behind the link"))
    server.shows("behind the link", "")
