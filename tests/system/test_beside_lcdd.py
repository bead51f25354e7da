"""The same file and the same input for Debian's LCDd and for lcdmuxd."""

import os
import random
import re
import time
import tty
from pathlib import Path

import pytest
from rig.glass import as_text
from rig.places import DAEMON, LCDD
from rig.server import lcdd_conf
from rig.waiting import eventually


def scenarios():
    """A heading is "== NAME SIZE still|SECONDS"; the lines under it are sent as they are."""
    text = Path(__file__).with_name("scenarios.txt").read_bytes()
    text = re.sub(rb"<(\w\w)>", lambda match: bytes.fromhex(match[1].decode()), text)
    for block in re.split(rb"^== ", text, flags=re.M)[1:]:
        heading, *lines = block.strip().split(b"\n")
        name, size, watch = heading.decode().split()
        yield pytest.param(size, 0 if watch == "still" else float(watch), lines, id=name)


def replies(client, lines):
    """The protocol leaves the wording of an error open."""
    return [[re.sub(r"^huh\?.*", "huh?", reply) for reply in client.run(line)] for line in lines]


def pictures(server, seconds):
    """Where an animation starts is left open; the pictures that it passes through are not."""
    if not seconds:
        return {tuple(server.glass.text())}
    since = time.monotonic_ns() - seconds * 1e9
    return {tuple(as_text(cells)) for cells in server.glass.settled(since)}


@pytest.mark.parametrize("size, seconds, lines", scenarios())
def test_replies_and_pictures(serve, lcdproc, size, seconds, lines):
    pair = [serve(lcdd_conf(size=size), binary=binary, wiring="backpack", size=size)
            for binary in (LCDD, DAEMON)]
    assert replies(pair[1].client(), lines) == replies(pair[0].client(), lines)
    time.sleep(0.5 + seconds)
    eventually(lambda: [pictures(server, seconds) for server in pair],
               lambda seen: seen[0] and seen[0] == seen[1], seconds=90)


MENU = [
    "client_set -name app",
    "client_add_key -exclusively z",
    "screen_add s",
    'menu_add_item "" act action Act',
    'menu_add_item "" box checkbox Box -allow_gray true',
    'menu_add_item "" ring ring Ring -strings "a\\tb\\tc"',
    'menu_add_item "" slide slider Slide -minvalue 0 -maxvalue 5 -value 2 -stepsize 2',
    'menu_add_item "" num numeric Num -minvalue -20 -maxvalue 300 -value 42',
    'menu_add_item "" text alpha Text -value AB -minlength 1 -maxlength 4',
    'menu_add_item "" ip ip Ip -value 10.0.0.1',
    'menu_add_item "" v6 ip V6 -v6 true -value 1:2:3:4:5:6:7:8',
    'menu_add_item "" sub menu Sub',
    "menu_add_item sub close action Close -menu_result close",
    "menu_add_item sub quit action Quit -next _quit_",
    "menu_add_item sub last slider Last -maxvalue 50 -next _quit_",
    "menu_add_item sub first numeric First -next last",
    "menu_add_item sub jump action Jump -next first",
    "menu_set_item sub last -prev first",
    'menu_set_main ""',
]
KEY_NAMES = {"m": "Menu", "e": "Enter", "u": "Up", "d": "Down", "l": "Left", "r": "Right"}


def menu_events(server, press, keys):
    """What each key draws. A "z" marks the end of that."""
    client, drawn, is_open = server.client(), [], False
    assert set(client.run(*MENU)) == {"success"}
    client.await_event("listen s")
    for key in keys:
        client.events.clear()
        press(key + "z")
        client.await_event("key z")
        events = [event for event in client.events if event.startswith("menuevent")]
        drawn.append((key, events))
        # LCDd gives the menu its keys only once it shows, which is up to a tick later.
        if events and is_open == events[-1].startswith("menuevent leave"):
            is_open = not is_open
            client.await_event("ignore s" if is_open else "listen s")
    return drawn


@pytest.mark.parametrize("seed", range(int(os.environ.get("MENU_SEEDS", 1))))
@pytest.mark.parametrize("keypad", ["med", "meud", "meudlr"])
def test_the_same_keys_give_the_same_menu_events(serve, stack, lcdproc, keypad, seed):
    keys = "".join(random.Random(seed).choices(keypad + "eddd" + keypad[1:] + "2A", k=300))
    names = "".join(f"{KEY_NAMES[key]}Key={key}\n" for key in keypad)
    config = lcdd_conf(f"[menu]\n{names}", driver="curses")
    keyboard, terminal = os.openpty()
    tty.setraw(terminal)
    for end in (keyboard, terminal):
        stack.callback(os.close, end)
    lcdd = serve(config, binary=LCDD, stdin=terminal, env={"TERM": "vt100"})
    ours = serve(config)
    wanted = menu_events(lcdd, lambda typed: os.write(keyboard, typed.encode()), keys)
    assert sum(len(events) for _, events in wanted) > 20
    assert menu_events(ours, lambda typed: ours.press(*typed), keys) == wanted
