"""Messages across restarts of the daemon."""

import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from rig.client import Client
from rig.places import SOURCE
from rig.waiting import containing, eventually

BLANK = "[screens]\nserver_screen = blank"


def lcdmux(server, *words):
    server.command(*words, check=True)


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
    lcdmux(server, "show", "--for", "500ms", "ends while the daemon is down")
    server.process.kill()
    server.process.wait()
    time.sleep(0.5)
    server.start()
    assert names(server) == [] and not list(server.folder.glob("control.messages/*"))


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
    assert "messages will be lost at a restart" in server.log()


def test_two_alerts_take_turns_before_and_after_a_restart(serve):
    server = serve(BLANK + "\nduration = 300ms")
    for name in ("one", "two"):
        lcdmux(server, "show", "--name", name, "--priority", "alert", name)
    for _ in range(2):
        for name in ("one", "two", "one"):
            server.shows(name, "")
        server.stop()
        server.start()


def test_the_files_of_a_release_are_laid_out_for_the_panel_that_is_there(serve):
    server = serve(BLANK + "\ntick = 40ms\nduration = 500ms")
    server.stop()
    boot = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    for file in (SOURCE / "tests/system/released/0c233f8/messages").iterdir():
        (server.folder / "control.messages" / file.name).write_text(
            file.read_text().replace("BOOT_ID", boot))
    server.start()
    server.shows("Disk full".rjust(16), "żółw".rjust(16))
    lcdmux(server, "clear", "--name", "disk")
    server.shows("      one", "      two")
    eventually(server.rows, containing("twenty-two!!!"))
    server.shows("Backup done", "3 GB")


def keep_screens(server, *screens):
    """Each screen is its name and its options."""
    server.clients.append(client := Client(server.control))
    for name, options in screens:
        client.run(f"screen_add {name}", f"screen_set {name} -heartbeat off {options}",
                   f"widget_add {name} w string", f"widget_set {name} w 1 1 {name}")
    assert client.ask("keep script") == "success"


def test_a_screen_whose_timeout_has_run_out_does_not_return_after_a_crash(serve):
    server = serve(BLANK)
    keep_screens(server, ("lasting", ""), ("brief", "-priority alert -timeout 8"))
    eventually(lambda: server.count("screens"), 1)
    server.shows("lasting", "")
    server.process.kill()
    server.process.wait()
    server.start()
    assert [screen["id"] for screen in server.status()["clients"][0]["screens"]] == ["lasting"]


def test_a_stop_on_a_full_disk_keeps_the_file_that_is_there(serve):
    server = serve(BLANK, stdout=subprocess.DEVNULL,
                   stderr=subprocess.DEVNULL,
                   preexec_fn=lambda: signal.signal(signal.SIGXFSZ, signal.SIG_IGN))
    keep_screens(server, ("kept", "-timeout 8000"))
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (0, 0))
    assert server.stop() == 0
    server.start()
    server.shows("kept", "")


def test_a_screens_time_left_is_saved_at_a_stop(serve):
    server = serve(BLANK)
    keep_screens(server, ("timed", "-timeout 8000"))
    server.shows("timed", "")
    time.sleep(0.1)
    server.stop()
    left = (server.folder / "control.messages/1").read_text().splitlines()[2].split()[3]
    assert 0 < int(left) <= 999.9e9


def test_a_message_that_cannot_be_written_leaves_neither_its_old_file_nor_a_half(serve):
    server = serve(BLANK, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                   preexec_fn=lambda: signal.signal(signal.SIGXFSZ, signal.SIG_IGN))
    lcdmux(server, "show", "old")
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (10, 10))
    lcdmux(server, "show", "new")
    server.shows("new", "")
    assert not list((server.folder / "control.messages").iterdir())


def test_messages_do_not_lock_clients_out_when_the_limit_is_lowered(serve):
    server = serve(BLANK)
    for name in "abc":
        lcdmux(server, "show", "--name", name, name)
    server.stop()
    server.config.write_text(BLANK + "\n[limits]\nclients = 2")
    server.start()
    assert server.client().greeting.startswith("connect")
    assert names(server)[:3] == ["a", "b", "c"]


def test_show_says_how_its_lines_are_aligned_even_where_they_fill_the_panel(serve):
    server = serve(BLANK)
    lcdmux(server, "show", "--align", "right", "x" * 16)
    server.stop()
    server.config.write_text(BLANK + "\n[panel]\nsize = 20x2")
    server.start()
    server.shows("    " + "x" * 16, "")


def test_a_restart_leaves_the_screens_of_another_client_as_they_were(serve):
    server = serve(BLANK + "\nrotate = no")
    server.clients.append(client := Client(server.control))
    for page in ("page1", "page2"):
        client.run(f"screen_add {page}", f"screen_set {page} -heartbeat off",
                   f"widget_add {page} 1 scroller", f"widget_set {page} 1 3 1 16 1 m 2 {page}")
    assert client.ask("keep script") == "success"
    server.stop()
    server.start()
    server.shows("  page1", "")
    assert server.count("screens") == 2
