"""lcdmux screens, with real files, commands and daemons."""

import os
import re
import shutil
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest
from rig.devices import NO_BOOT_TIME
from rig.places import DAEMON, LCDD, SOURCE, is_sanitized
from rig.screens import BLANK, STILL, is_alive, numbers_in, once
from rig.server import lcdd_conf
from rig.waiting import TIMEOUT, containing, eventually


@pytest.mark.parametrize("encoding, newline", [
    ("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("latin-1", "\r")])
def test_once_prints_each_page(tmp_path, encoding, newline):
    (tmp_path / "probe-7").write_text("21500\n")
    text = ("[Value Water]\nFILE = probe-*\nscale = 0.001\n"
            "[value list]\ncommand = printf 'a;b #1\\nc 2\\n'; exit 3\n"
            "[value news]\nfollow = echo first; sleep 60\n"
            "[screen one]\nrow = {water:.1}°C{>}|\nrow = {news}, and more\nrow = {bar water 0 43}\n"
            "[screen two]\neach = list\nrow = {list.2}{>}{list.1}\n")
    result = once(tmp_path, text.replace("\n", newline), "--size", "8x2", encoding=encoding)
    assert result.returncode == 0
    assert result.stderr == ("lcdmux: file:9: this is not UTF-8, and is taken as ISO-8859-1\n"
                             if encoding == "latin-1" else "")
    assert result.stdout.split("\n") == ["21.5°C |", "first, a", "", "████    ", " " * 8, "",
                                         "#1   a;b", " " * 8, "", "2      c", " " * 8, ""]


@pytest.mark.parametrize("source, reason", [
    ("file = nothing-*", "nothing-*: No such file"),
    ("file = .", "Is a directory"),
    ("file = fifo\ntimeout = 50ms", "timeout"),
    ("file = /dev/zero", "over 256 KiB"),
    ("command = cat /dev/zero", "over 256 KiB"),
    ("command = no-such-command", "no-such-command: not found"),
    ("command = printf 'half\\033[2J\\n' >&2; sleep 60\ntimeout = 1s", "timeout of 1 s: half?[2J"),
    ("follow = echo no broker >&2; exit 1", "exit status 1: no broker"),
    ("command = (echo no server >&2; exit 7) | cat", "nothing but an error: no server"),
    ("command = echo $(echo no server >&2)", "nothing but an error: no server"),
    ("follow = echo no broker >&2 | cat", "nothing but an error: no broker"),
    ("follow = sleep 60 | cat\ntimeout = 50ms", "buffering"),
    ("file = /etc/passwd\nexpires = 1s", "the file is too old"),
    ("follow = true", "it ended with no line"),
])
def test_once_says_which_value_failed_and_why(tmp_path, source, reason):
    os.mkfifo(tmp_path / "fifo")
    result = once(tmp_path, f"[value v]\n{source}\n[screen s]\nrow = <{{v}}>")
    assert (result.returncode, result.stdout.split()) == (1, ["<-->"])
    assert result.stderr.startswith("lcdmux: value v: ") and result.stderr.count("\n") == 1
    assert reason in result.stderr


def test_a_command_has_the_usual_signals_and_leaves_nothing_behind(serve, screens, tmp_path):
    server = serve(BLANK)
    screens(server, """
        [value endless]
        command = while :; do echo y; done | head -1
        timeout = 1h
        [value pid]
        command = bash -c 'exec 19<&-; sleep 600 >/dev/null 2>&1 & echo $!'
        every = 1h
        [screen s]
        row = {endless}
        row = {pid}
        """)
    rows = eventually(server.rows, lambda rows: rows[0] == "y" and rows[1].isdigit())
    eventually(lambda: is_alive(rows[1]), False)


def test_each_built_in_value_has_its_form(tmp_path):
    forms = {"host": re.escape(os.uname().nodename[:40]), "ip": r"[\da-f.:]+|--", "cpu": r"\d+",
             "memory": r"\d+", "disk": r"\d+", "temperature": r"-?\d+\.\d|--",
             "load": r"\d+\.\d\d", "uptime": r"\d+d \d\d:\d\d", "rx": r"[\d.]+[BKMG]",
             "tx": r"[\d.]+[BKMG]", "time": r"\d\d:\d\d"}
    result = once(tmp_path, "[screen s]\n" + "".join(f"row = {{{name}}}\n" for name in forms),
                  "--size", f"40x{len(forms)}")
    assert result.returncode == 0
    for row, form in zip(result.stdout.splitlines(), forms.values(), strict=True):
        assert re.fullmatch(form, row.rstrip())


def test_the_installed_file_and_its_examples_load(tmp_path):
    text = (SOURCE / "etc/lcdmux-screens.conf").read_text()
    assert re.search(r"CPU \d+%", once(tmp_path, text).stdout)
    assert "Water" in once(tmp_path, re.sub(r"^#(?! )", "", text, flags=re.M)).stdout


def test_exit_statuses(tmp_path, serve, screens):
    result = once(tmp_path, "[screen s]\nrow = {temprature}")
    assert result.returncode == 1 and "file:2: " in result.stderr
    assert once(tmp_path, "", "--size", "big").returncode == 2
    server = serve()
    server.stop()
    assert screens(server, "[screen s]\nrow = x").process.wait(TIMEOUT) == 3


@pytest.mark.parametrize("binary", [DAEMON, LCDD], ids=["ours", "lcdd"])
def test_over_tcp_it_speaks_what_lcdd_understands(serve, plug, lcdproc, screens, tmp_path, binary):
    device = plug("MtxOrb")
    config = device.lcdd_conf("KeyMap_A=Escape\nKeyMap_E=Enter\nKeyMap_H=Down")
    server = serve(config + "[menu]\nMenuKey=Escape\nEnterKey=Enter\nDownKey=Down\n",
                   *([NO_BOOT_TIME] if binary == DAEMON else []), binary=binary, device=device)
    (tmp_path / "n").write_text("50")
    client = screens(server, """
        [value n]
        file = n
        every = 1h
        [screen s]
        row = "{n}" {{x}{>}|
        row = |{bar n}|
        backlight = on
        key = Up echo 100 >n
        [menu]
        confirm = Empty: echo 0 >n
        """, "--port", server.port)
    server.shows('"50" {x}       |', "|███████       |")
    # LCDd is asked for the key only once the screen shows, so it may miss the first press.
    eventually(lambda: device.press_up() or time.sleep(0.5) or (tmp_path / "n").read_text(),
               containing("100"))
    server.shows('"100" {x}      |', "|██████████████|")
    device.send(ord("A"))
    eventually(server.rows, containing("Options"))
    while not any(row.startswith(">Commands") for row in server.rows()):
        before = server.rows()
        device.send(ord("H"))
        eventually(server.rows, lambda rows: rows != before)
        time.sleep(0.3)
    for key, text in zip("EEHE", [">Empty", ">No", ">Yes", "Done"]):
        device.send(ord(key))
        eventually(server.rows, containing(text))
    server.shows('"0" {x}        |', "|              |")
    assert client.log() == ""


@pytest.mark.parametrize("size", ["8x1", "16x1", "16x2", "20x4", "40x4"])
@pytest.mark.parametrize("priority", ["info", "alert"])
def test_every_row_of_every_line_shows_at_each_size(serve, screens, size, priority):
    server = serve(f"[panel]\nsize = {size}\n{BLANK}")
    screens(server, f"""
        [value list]
        command = printf 'a 100\\nb 0\\n'
        [screen s]
        each = list
        priority = {priority}
        duration = 250ms
        row = {{list.1}}{{>}}|
        row = {{list.1}}{{bar list.2}}|
        row = {{list.1}}{{graph list.2}}|
        """)
    room = int(size.split("x")[0]) - 2
    for row in ["a" + " " * room, "a" + "█" * room, "a" + "█".rjust(room), "b" + " " * room]:
        eventually(server.rows, lambda rows: row + "|" in rows)


def test_a_screen_comes_and_goes_with_its_condition(serve, screens, tmp_path):
    server = serve(BLANK)
    screens(server, """
        [value heat]
        follow = tail -f heat
        [screen usual]
        row = usual
        [screen hot]
        when = heat >= 30
        priority = alert
        backlight = off
        row = {heat} is hot
        """, files={"heat": "9\n"})
    for line, rows, light in [("", "usual", True), ("100\n", "100 is hot", False),
                              ("29.9\n", "usual", True)]:
        with (tmp_path / "heat").open("a") as file:
            file.write(line)
        server.shows(rows, "")
        eventually(lambda: server.snapshot()["backlight"], light)


def test_what_hangs_stops_neither_the_clock_nor_a_key_and_is_ended_whole(serve, screens, tmp_path):
    server = serve(BLANK)
    os.mkfifo(tmp_path / "fifo")
    client = screens(server, """
        [value stuck]
        file = fifo
        timeout = 1h
        [value hangs]
        command = trap '' TERM; sleep 600 & echo $$ $! >>pids; wait
        timeout = 500ms
        every = 10ms
        [screen s]
        row = {time:%S}
        row = {stuck} {hangs}
        key = Enter touch pressed
        """)
    first = eventually(server.rows, lambda rows: rows[1] == "-- --")
    eventually(server.rows, lambda rows: rows != first)
    server.press("Enter")
    eventually((tmp_path / "pressed").exists)
    pids = eventually(lambda: numbers_in(tmp_path / "pids"), lambda pids: len(pids) >= 6)
    assert not any(Path(f"/proc/{pid}").exists() for pid in pids[:2])
    assert client.log().count("\n") == 1
    client.process.terminate()
    assert client.process.wait(TIMEOUT) == 0
    assert not any(Path(f"/proc/{pid}").exists() for pid in numbers_in(tmp_path / "pids"))


def test_no_command_outlives_a_client_that_is_killed(serve, screens, tmp_path):
    server = serve(BLANK)
    client = screens(server, """
        [value v]
        follow = sleep 600 & echo $$ $! >>pids; echo up; wait
        [screen s]
        row = {v}
        key = Enter sleep 600 & echo $! >>pids
        """)
    server.shows("up", "")
    server.press("Enter")
    pids = eventually(lambda: numbers_in(tmp_path / "pids"), lambda pids: len(pids) == 3)
    client.process.send_signal(signal.SIGHUP)
    eventually(lambda: numbers_in(tmp_path / "pids"), lambda pids: len(pids) == 5)
    eventually(lambda: [is_alive(pid) for pid in pids], [False, False, True])
    client.process.kill()
    client.process.wait()
    eventually(lambda: any(map(is_alive, numbers_in(tmp_path / "pids"))), False)


def test_floods_leave_it_small_and_the_panel_alive(serve, screens):
    server = serve(BLANK)
    client = screens(server, """
        [value yes]
        follow = yes
        [value endless]
        follow = tr '\\0' x </dev/zero
        [value zero]
        command = cat /dev/zero
        every = 10ms
        [value noise]
        follow = yes >&2
        [screen s]
        row = {time:%S}
        row = {yes} {endless} {zero} {noise}
        """)
    seen = set()
    eventually(lambda: seen.add(tuple(server.rows())) or
               len([rows for rows in seen if rows[1] == "y -- -- --"]) >= 3)
    status = Path(f"/proc/{client.process.pid}/status").read_text()
    assert is_sanitized() or int(re.search(r"VmHWM:\s*(\d+)", status)[1]) < 16 * 1024


def test_a_flood_is_read_at_a_limited_pace(serve, screens):
    server, start = serve(BLANK), time.monotonic()
    client = screens(server, "[value v]\nfollow = yes\n[screen s]\nrow = {v}")
    server.shows("y", "")
    time.sleep(1)
    read = int(re.search(r"rchar: (\d+)", Path(f"/proc/{client.process.pid}/io").read_text())[1])
    assert read < 10e6 * (time.monotonic() - start)


def test_the_page_of_a_failed_list_shows_the_failure_and_runs_no_key(serve, screens, tmp_path):
    server = serve(STILL)
    screens(server, """
        [value list]
        file = missing
        [screen s]
        each = list
        row = <{list}>
        key = Enter touch ran
        [menu]
        item = Mark: touch marker
        """)
    server.shows("<-->", "")
    server.press("Enter", "Escape", "Up", "Enter", "Enter")
    server.shows("Mark", "Done")
    assert not (tmp_path / "ran").exists()


def test_a_line_stays_text_on_the_panel_and_in_a_keys_command(serve, screens, tmp_path):
    line = '{ip}"}$(touch x);`touch x`\\n'
    server = serve("[panel]\nsize = 40x2\n" + STILL)
    screens(server, """
        [value v]
        file = lines
        [screen s]
        each = v
        row = {v}
        key = enter printf %s "$LCDMUX_LINE" >got
        """, files={"lines": f"first\n{line}\rbye\n"})
    server.shows("first", "")
    server.press("Right")
    server.shows(line + "bye", "")
    server.press("Enter")
    eventually(lambda: (tmp_path / "got").exists() and (tmp_path / "got").read_bytes(),
               f"{line}\rbye".encode())
    assert not (tmp_path / "x").exists()


def test_a_held_key_runs_its_command_once_at_a_time(serve, screens, tmp_path):
    server = serve(STILL)
    os.mkfifo(tmp_path / "gate")
    screens(server, """
        [value runs]
        command = cat runs | wc -l
        every = 1h
        [screen s]
        row = {runs}
        key = Up echo >>runs; cat gate
        key = Down touch marker
        [screen other]
        row = other
        """, files={"runs": ""})
    server.shows("0", "")
    server.press(*["Up"] * 50, "Down")
    eventually((tmp_path / "marker").exists)
    (tmp_path / "gate").write_text("")
    server.shows("1", "")
    server.press("Right")
    server.shows("other", "")
    server.press("Up", "Left")
    server.shows("1", "")
    assert (tmp_path / "runs").read_text() == "\n"


@pytest.mark.parametrize("size", ["8x1", "16x2"])
def test_the_menu_asks_first_and_says_how_the_command_ended(serve, screens, tmp_path, size):
    def press(*keys, sees):
        server.press(*keys)
        eventually(server.rows, containing(sees))

    server = serve(f"[panel]\nsize = {size}\n{BLANK}tick = 40ms")
    client = screens(server, """
        [screen s]
        row = idle
        [menu]
        title = Mine
        confirm = Wipe: echo >>wiped
        item = -Fail: echo no disk >&2; exit 2
        """)
    eventually(server.rows, containing("idle"))
    for _ in range(2):
        press("Escape", "Up", sees="Mine")
        press("Enter", "Enter", sees="No")
        press("Enter", sees="Wipe")
        press("Enter", "Down", sees="Yes")
        press("Enter", sees="Done")
        eventually(server.rows, containing("idle"))
    press("Escape", "Up", "Enter", "Down", "Enter", sees="disk")
    eventually(server.rows, containing("idle"))
    assert (tmp_path / "wiped").read_text() == "\n\n"
    assert client.log() == "lcdmux: menu entry -Fail: exit status 2: no disk\n"


def test_an_old_answer_goes_when_the_menu_starts_another_command(serve, screens):
    """The first answer is so long that it would outlast the wait."""
    server = serve(BLANK)
    screens(server, f"""
        [screen s]
        row = idle
        [menu]
        item = Fail: echo {"why " * 40} >&2; exit 2
        item = Slow: sleep 100
        """)
    server.shows("idle", "")
    server.press("Escape", "Up", "Enter", "Enter")
    eventually(server.rows, lambda rows: rows[0] == "Fail")
    server.press("Escape", "Up", "Enter", "Down", "Enter")
    server.shows("idle", "")


def test_a_file_with_keys_does_not_use_a_port_that_was_not_named(serve, screens, stack):
    server = serve()
    server.stop()
    impostor = stack.enter_context(socket.create_server(("127.0.0.1", server.port)))
    client = screens(server, "[screen s]\nrow = x\nkey = Enter true")
    assert client.process.wait(TIMEOUT) == 3
    assert "uses the port only with --host or --port" in client.log()
    impostor.setblocking(False)
    with pytest.raises(BlockingIOError):
        impostor.accept()


def test_it_waits_for_the_daemon_and_outlives_its_stalls_and_restarts(serve, screens, tmp_path):
    server = serve(BLANK)
    server.stop()
    client = screens(server, """
        [value n]
        command = echo >>runs; wc -l <runs
        every = 10ms
        [screen s]
        when = n > 0
        row = here
        row = {n}
        key = Enter touch pressed
        """, "--wait")
    eventually(client.log, containing("waiting for it"))
    server.start()
    eventually(server.rows, containing("here"))
    server.process.send_signal(signal.SIGSTOP)
    runs = (tmp_path / "runs").stat().st_size
    eventually(lambda: (tmp_path / "runs").stat().st_size > runs + 20)
    server.process.kill()
    server.process.wait()
    server.config.write_text("[panel]\nsize = 20x4")
    server.start()
    eventually(server.rows, containing("here"))
    server.press("Enter")
    eventually((tmp_path / "pressed").exists)
    assert client.log().count("\n") == 2


def test_a_reload_takes_a_good_file_and_keeps_followed_lines_and_reports_a_bad_one(serve, screens):
    server = serve(BLANK)
    value = "[value v]\nfollow = [ -e said ] || echo kept; touch said; sleep 600\n"
    client = screens(server, value + "[screen s]\nrow = old {v}")
    server.shows("old kept", "")
    client.reload(value + "[screen s]\nrow = new {w}")
    eventually(client.log, containing("file:4: row: {w}: there is no value"))
    assert server.rows() == ["old kept", ""]
    client.reload(value + "[screen s]\nrow = new {v}")
    server.shows("new kept", "")


@pytest.fixture
def listener(stack, screens):
    """Plays the daemon, and so sees each line. Its function runs the client on a file."""
    port = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
    port.settimeout(TIMEOUT)

    def run(text):
        screens(None, text, "--port", port.getsockname()[1])
        peer = stack.enter_context(port.accept()[0])
        peer.settimeout(TIMEOUT)

        def lines():
            for line in peer.makefile():
                peer.sendall(b"connect LCDproc 0.5.9 protocol 0.3 lcd wid 16 hgt 2\n"
                             if line == "hello\n" else b"success\n")
                yield line.strip()

        return peer, lines()

    return run


def test_it_sends_only_changes_and_no_page_keeps_a_clock_that_could_grow_stale(listener):
    peer, lines = listener("".join(f"[screen {n}]\nrow = {n} {{time:%S}}\nrow = still\n"
                                   for n in range(1, 7)))
    rows = {}

    def take_until(ending):
        """Return the pages whose rows were set."""
        touched = []
        for line in lines:
            if found := re.fullmatch(r'widget_set page(\d) (\d) .* "(.*)"', line):
                assert rows.get(found.group(1, 2)) != found[3]
                rows[found.group(1, 2)] = found[3]
                touched.append(found[1])
            if found := re.fullmatch(r"widget_del page(\d) (\d)", line):
                del rows[found.group(1, 2)]
            if ending(line, touched):
                return set(touched)

    def pages_with_a_clock():
        return {page for (page, y), text in rows.items() if y == "1" and text != page}

    take_until(lambda line, _: line == "screen_set page6 -priority info")
    assert pages_with_a_clock() == set("612")
    assert take_until(lambda _, touched: len(touched) == 6) == set("612")
    peer.sendall(b"listen page4\n")
    take_until(lambda *_: pages_with_a_clock() == set("345"))
    assert take_until(lambda _, touched: len(touched) == 6) == set("345")


def test_nothing_more_is_sent_while_replies_are_due(listener, tmp_path):
    peer, lines = listener("[value n]\ncommand = echo >>runs; wc -l <runs\nevery = 10ms\n"
                           "[screen s]\nrow = {n}")
    next(line for line in lines if line.endswith("-priority info"))
    runs = (tmp_path / "runs").stat().st_size
    eventually(lambda: (tmp_path / "runs").stat().st_size > runs + 20)
    assert peer.recv(65536).count(b"\n") == 1


def test_a_row_that_scrolls_does_not_start_over_for_a_number(serve, screens):
    server = serve(BLANK + "tick = 40ms")
    screens(server, """
        [value n]
        command = date +%N
        every = 50ms
        [screen s]
        row = {n} is a number that goes on to the end
        """)
    eventually(server.rows, containing("to the end"))


PLUG = "[glyph plug]\nrow = .#.#.\nrow = #####\nrow = ..#..\n"


def test_a_glyph_big_digits_and_a_window_reach_the_panel(serve, screens):
    def dots():
        return [[cell["dots"] for cell in row] for row in server.snapshot()["cells"]]

    server = serve(BLANK + "tick = 40ms")
    client = screens(server, PLUG + """[value v]
        command = echo 42 a-title-that-is-too-long
        [screen s]
        row = {plug}{scroll v.2}|
        speed = 8
        """)
    eventually(server.rows, lambda rows: rows[0].endswith("too-long|"))
    assert dots()[0][0] == [10, 31, 4, 0, 0, 0, 0, 0]
    other = server.client()
    other.run("screen_add s", "screen_set s -priority alert -heartbeat off",
              "widget_add s a num", "widget_set s a 11 4", "widget_add s b num",
              "widget_set s b 14 2", "widget_add s t string", 'widget_set s t 1 2 "text under"')
    eventually(server.rows, containing("text under"))
    wanted = dots()
    client.reload("[value v]\ncommand = echo 42\n[screen s]\npriority = input\n"
                  "row = {>}{big v}\nrow = text under them")
    eventually(lambda: server.status()["showing"]["screen"], containing("page"))
    eventually(dots, wanted)


def test_lcdd_shows_a_stand_in_for_a_glyph_and_takes_the_other_forms(serve, screens, lcdproc):
    server = serve(lcdd_conf(), binary=LCDD, wiring="backpack")
    client = screens(server, PLUG + "[screen s]\nrow = {plug}🔋{scroll time:a-b}|{big time:7}\n"
                     "[menu]\nconfirm = a: true", "--port", server.port)
    eventually(server.rows, lambda rows: rows[0].startswith("pBa-b       |") and rows[1])
    client.reload("[screen s]\nrow = new\n[menu]\nitem = b: true")
    server.shows("new", "")
    assert client.log() == "lcdmux: file has been read again\n"


def test_once_says_which_pages_are_hidden(tmp_path):
    result = once(tmp_path, "[screen usual]\nrow = a\n[screen hot]\npriority = alert\nrow = b")
    assert (result.returncode, result.stdout.split()) == (0, ["a", "b"])
    assert result.stderr == ("lcdmux: screen usual: the page above is hidden while the screen hot "
                             "shows, whose priority is alert\n")


def test_once_prints_what_the_panel_draws(serve, screens, tmp_path):
    text = "[screen s]\nrow = 🚀漢ệ₽☀\ufe0f{>}|"
    server, result = serve(BLANK), once(tmp_path, text)
    assert "the panel cannot draw 🚀 漢" in result.stderr
    screens(server, text)
    server.shows(result.stdout.splitlines()[0], "")
    assert "more than the panel's 8" in once(tmp_path, "[screen s]\nrow = 🌡💧☀☁☂❄⚡🔋🔌").stderr
    assert once(tmp_path, "[screen s]\nrow = 🌡💧☀☁☂❄⚡🔋🔋°").stderr == ""


@pytest.mark.parametrize("text, names", [
    ("Mem Free: 1\nb = 2 c=3", "Mem_Free, b, c"), ('{"a": {"x": 1, "y z": 2}}', "x, y_z"),
    ('{"a": [1, 2]}', "1 to 2")])
def test_once_lists_the_names_beside_a_missing_field(tmp_path, text, names):
    (tmp_path / "text").write_text(text)
    result = once(tmp_path, "[value v]\nfile = text\n[screen s]\nrow = {v.a.w}{v.a.w}")
    assert result.stdout.split() == ["----"]
    assert result.stderr == ('lcdmux: value v: there is no field "a.w"; the names in its place are '
                             f"{names}\n")


def test_days_and_months_have_the_locales_names_and_numbers_keep_their_point(tmp_path, monkeypatch):
    (tmp_path / "source").write_text(
        'LC_TIME\nabmon ' + ";".join(f'"M{n}"' for n in range(1, 13)) + "\nEND LC_TIME\n"
        'LC_NUMERIC\ndecimal_point ","\nthousands_sep ""\ngrouping -1\nEND LC_NUMERIC\n')
    subprocess.run(["localedef", "-c", "-i", "source", "./xx"], cwd=tmp_path, capture_output=True)
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    monkeypatch.setenv("LC_ALL", "xx")
    result = once(tmp_path, "[value v]\ncommand = echo 2026-05-15 1.5\n"
                  "[screen s]\nrow = {v.1:%b} {v.2:.2}")
    assert result.stdout.split() == ["M5", "1.50"]


def test_the_built_in_figures_are_the_machines(tmp_path, spawn):
    def figure(name):
        return float(once(tmp_path, f"[screen s]\nrow = {{{name}:.3}}").stdout)

    def memory():
        kib = dict(re.findall(r"(\w+): +(\d+)", Path("/proc/meminfo").read_text()))
        return 100 - 100 * int(kib["MemAvailable"]) / int(kib["MemTotal"])

    def disk():
        usage = shutil.disk_usage("/")
        return 100 * usage.used / (usage.used + usage.free)

    eventually(lambda: abs(figure("memory") - memory()) < 0.5)
    eventually(lambda: abs(figure("disk") - disk()) < 0.5)
    spawn("sh", "-c", "while :; do :; done")
    eventually(lambda: figure("cpu") > 50 / os.cpu_count())


def test_a_path_may_begin_with_a_tilde(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "note").write_text("mine")
    assert once(tmp_path, "[value v]\nfile = ~/note\n[screen s]\nrow = {v}").stdout.split() == [
        "mine"]


def test_a_turn_lasts_until_a_long_row_has_scrolled_by(serve, screens):
    server = serve(BLANK + "tick = 20ms\nduration = 100ms")
    screens(server, f"[screen long]\nrow = {'a' * 60} end\n" +
            "".join(f"[screen {n}]\nrow = other\n" for n in range(4)))
    eventually(server.rows, containing("a end"))


def test_a_menu_entry_runs_once_at_a_time_and_then_has_the_values_read(serve, screens, tmp_path):
    server = serve(BLANK)
    os.mkfifo(tmp_path / "gate")
    screens(server, "[value v]\nfile = v\nevery = 1h\n[screen s]\nrow = {v}\n"
            "[menu]\nitem = Go: cat gate >v", files={"v": "before"})
    server.shows("before", "")
    server.press(*["Escape", "Up", "Enter", "Enter"] * 2)
    eventually(server.rows, containing("still running"))
    (tmp_path / "gate").write_text("after")
    server.shows("after", "")


def test_a_reload_keeps_a_graph_and_draws_a_glyph_anew(serve, screens):
    server = serve(BLANK)
    rest = ("[value v]\nfollow = [ -e said ] || seq 100 -50 50; touch said; sleep 600\n"
            "[screen s]\nrow = {plug}\nrow = {graph v}")
    client = screens(server, PLUG + rest)
    eventually(lambda: server.rows()[1], "█▄".rjust(16))
    client.reload(PLUG.replace("#####", "#...#") + rest)
    eventually(lambda: server.snapshot()["cells"][0][0]["dots"][:2], [10, 17])
    assert server.rows()[1] == "█▄".rjust(16)


def test_a_daemon_that_hangs_before_its_greeting_holds_up_no_reading(listener, tmp_path):
    peer, lines = listener("[value n]\ncommand = echo >>runs; echo x\nevery = 10ms\n"
                           "[screen s]\nwhen = n\nrow = x")
    next(line for line in lines if line.endswith("-priority info"))
    peer.shutdown(socket.SHUT_RDWR)
    runs = (tmp_path / "runs").stat().st_size
    eventually(lambda: (tmp_path / "runs").stat().st_size > runs + 150)
