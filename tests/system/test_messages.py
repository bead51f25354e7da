"""Messages across restarts of the daemon."""

import os
import subprocess

import pytest
from rig.places import COMMAND
from rig.waiting import TIMEOUT, eventually

BLANK = "[screens]\nserver_screen = blank"


def lcdmux(server, *words):
    subprocess.run([COMMAND, *words], env=server.command_env(), check=True, timeout=TIMEOUT)


def names(server):
    return [client["name"] for client in server.status()["clients"]]


@pytest.mark.parametrize("user", ["root", "nobody"])
def test_messages_outlive_a_crash_and_a_restart(serve, user):
    if user == "nobody" and os.geteuid() != 0:
        pytest.skip("only root can become another user")
    server = serve(BLANK, "-u", user)
    lcdmux(server, "show", "--name", "cleared", "gone")
    lcdmux(server, "show", "--name", "low", "--for", "1h", "underneath")
    lcdmux(server, "show", "--name", "top", "--priority", "alert", "replaced")
    lcdmux(server, "show", "--name", "top", "--priority", "alert", "żółw", 'say "hi"')
    lcdmux(server, "clear", "--name", "cleared")
    server.process.kill()
    server.process.wait()
    server.start()
    server.shows("żółw", 'say "hi"')
    assert names(server) == ["low", "top"]
    lcdmux(server, "clear", "--name", "top")
    lcdmux(server, "show", "--name", "later", "--priority", "info", "later")
    assert server.stop() == 0
    server.start()
    server.shows("underneath", "")
    assert names(server) == ["low", "later"]
    assert "warning" not in server.log()


def test_an_expired_message_does_not_come_back(serve):
    server = serve(BLANK)
    lcdmux(server, "show", "--for", "100ms", "brief")
    eventually(lambda: names(server), [])
    assert not list(server.folder.glob("control.messages/*"))


def test_a_damaged_file_is_a_warning_and_spares_the_others(serve):
    server = serve(BLANK)
    lcdmux(server, "show", "--name", "damaged", "one")
    lcdmux(server, "show", "--name", "whole", "two")
    server.stop()
    file = server.folder / "control.messages/1"
    file.write_bytes(file.read_bytes()[:-30] + b"\xff\0rubbish")
    server.start()
    server.shows("two", "")
    assert names(server) == ["whole"]
    assert f"warning: {file}: this message is dropped: it is damaged at line" in server.log()


def test_a_folder_that_cannot_be_made_is_a_warning(serve):
    server = serve(BLANK)
    server.stop()
    (server.folder / "control.messages").rmdir()
    (server.folder / "control.messages").symlink_to(server.folder)
    server.start()
    lcdmux(server, "show", "shown")
    server.shows("shown", "")
    assert "messages will not outlive a restart" in server.log()
