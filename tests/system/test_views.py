"""The panel in a terminal, and its pins in a VCD file."""

import re
import shutil

import pytest
from rig.client import Client
from rig.places import COMMAND, DAEMON
from rig.server import free_port
from rig.terminal import Terminal
from rig.waiting import containing, eventually


@pytest.fixture
def terminal(stack, need):
    need(shutil.which("tmux"), "tmux")
    return lambda columns: stack.enter_context(Terminal(columns, 30))


def start_in(window):
    port = free_port()
    window.type(f"stty -g >{window.folder.name}/before; {DAEMON} -f -c /dev/null -p {port} -r 4 "
                f"-u $(id -un) -o server.control_socket=off")
    eventually(window.text, containing("serving"))
    return Client(("127.0.0.1", port))


def test_dots_are_drawn_in_place_below_the_log_and_the_terminal_is_restored(terminal):
    window = terminal(120)
    client = start_in(window).show("H")
    eventually(window.text, containing("has said hello\n\n  █   █\n  █▄▄▄█\n  █   █\n  ▀   ▀\n"))
    assert window.text().count("█") == 6
    client.run("client_add_key Up")
    window.press("Up")
    client.await_event("key Up")
    window.press("C-c")
    eventually(lambda: window.tmux("display", "-p", "#{cursor_flag}"), "1\n")
    window.type(f'test "$(stty -g)" = "$(cat {window.folder.name}/before)" && echo rest""ored')
    eventually(window.text, containing("restored"))


def test_the_keyboard_has_escape_enter_and_letters(terminal):
    window = terminal(40)
    client = start_in(window).show("keys")
    client.run("key_add s Escape Enter q")
    eventually(window.text, containing("\n keys\n"))
    for key in ("Escape", "Enter", "q"):
        window.press(key)
        client.await_event(f"key {key} s")


def test_a_terminal_of_80_columns_gets_four_dots_in_a_character_until_it_shrinks(terminal):
    window = terminal(80)
    client = start_in(window).show("H")
    eventually(window.text, containing("\n ▌ ▌\n ▙▄▌\n ▌ ▌\n ▘ ▘\n"))
    window.tmux("resize-window", "-x", "40")
    eventually(window.text, lambda text: text.strip() == "H")
    client.close()


def test_a_narrow_terminal_gets_text(terminal):
    window = terminal(40)
    client = start_in(window).show("narrow")
    eventually(window.text, containing("\n narrow\n"))
    client.close()


def test_watch_draws_the_same_view(serve, terminal):
    server, window = serve(), terminal(40)
    window.type(f"{COMMAND} watch --control {server.control}")
    server.client().show("watched")
    eventually(window.text, containing("\n watched\n"))
    window.press("C-c")
    eventually(lambda: window.tmux("display", "-p", "#{cursor_flag}"), "1\n")


def test_the_vcd_file_holds_what_was_written(serve, tmp_path):
    server = serve(f"[emulator]\nbus = 8\nvcd = {tmp_path}/pins.vcd\n[screens]\nhello = traced")
    server.shows("traced", "")
    header, changes = (tmp_path / "pins.vcd").read_text().split("$enddefinitions $end")
    names, levels, written = dict(re.findall(r"\$var wire 1 (\S) (\w+)", header)), {}, b""
    for level, code in re.findall(r"^([01])(\S)$", changes, flags=re.M):
        if names[code] == "E" and level == "0" and levels.get("E") and levels["RS"]:
            written += bytes([sum(levels[f"D{bit}"] << bit for bit in range(8))])
        levels[names[code]] = int(level)
    assert written == b"traced"
