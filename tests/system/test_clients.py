"""Real clients, unchanged, on the emulated glass."""

import itertools
import re
import shutil
import socket
import subprocess

import pytest
from rig.client import Client
from rig.places import LCDPROC
from rig.waiting import containing, eventually


def test_telnet(serve, spawn, need):
    need(shutil.which("telnet"), "telnet")
    server = serve()
    # A dash before the port makes telnet negotiate its options.
    telnet = spawn("telnet", "--", "127.0.0.1", f"-{server.port}",
                   stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1)
    telnet.stdin.write("hello\n")
    first = next(line for line in telnet.stdout if line.startswith(("connect", "huh")))
    assert first.startswith("connect LCDproc 0.5.9 protocol 0.3 lcd wid 16 hgt 2 ")
    telnet.stdin.write("screen_add s\nwidget_add s w string\nwidget_set s w 1 2 {by telnet}\n")
    eventually(lambda: server.rows()[1], "by telnet")


@pytest.mark.parametrize("size", ["16x2", "20x4"])
def test_debians_lcdproc(serve, spawn, lcdproc, size):
    server = serve(f"[panel]\nsize = {size}\n[screens]\nduration = 500ms", "-r", "5")
    spawn(LCDPROC / "usr/bin/lcdproc", "-f", "-c", "/dev/null", "-p", server.port, *"CMTKL",
          cwd=server.folder)
    for sign in (r"CPU", r" 20\d\d", r"\d\.\d+[kMGT]", r"▒.*▒.*▒"):
        eventually(server.rows, lambda rows: re.search(sign, "\n".join(rows)))
    assert not re.findall(r"client \d+: .*", server.log())


def test_debians_perl_module_which_never_reads(serve, spawn, lcdproc):
    server = serve()
    script = """
        use IO::LCDproc;
        my $client = IO::LCDproc::Client->new(name => "perl", port => shift);
        my $screen = IO::LCDproc::Screen->new(name => "s");
        my $title = IO::LCDproc::Widget->new(name => "t", type => "title");
        my $row = IO::LCDproc::Widget->new(name => "r", xPos => 1, yPos => 2);
        $client->add($screen); $screen->add($title, $row);
        $client->connect() or die; $client->initialize();
        $title->set(data => "Perl"); $row->set(data => "count $_") for 1 .. 500;
        <STDIN>;
    """
    spawn("perl", "-I", LCDPROC / "usr/share/perl5", "-e", script, server.port,
          stdin=subprocess.PIPE)
    eventually(server.rows, lambda rows: "Perl" in rows[0] and rows[1] == "count 500")


def test_lcdexec_runs_a_command_from_its_menu(serve, spawn, lcdproc):
    server = serve()
    config, done = server.folder / "lcdexec.conf", server.folder / "done"
    config.write_text(f'[MainMenu]\nDisplayName="Run"\nEntry=Touch\n[Touch]\n'
                      f'DisplayName="Touch it"\nExec="touch {done}"\n')
    spawn(LCDPROC / "usr/bin/lcdexec", "-f", "-c", config, "-p", server.port)
    server.press("Escape")

    def reach_its_menu():
        server.press("Down")
        return eventually(server.rows, containing(">"))

    eventually(reach_its_menu, lambda rows: any(row.startswith(">lcdexec") for row in rows))
    server.press("Escape", "Escape", "Up", "Enter")
    eventually(server.rows, containing(">Touch it"))
    server.press("Enter")
    eventually(done.exists)


@pytest.mark.parametrize("model", ["lc1623", "dm0811"])
def test_three_clients_compete(serve, model):
    server = serve(f"[panel]\nmodel = {model}\n[screens]\nduration = 200ms")
    one, two = server.client().show("one"), server.client().show("two")
    for name in itertools.islice(itertools.cycle(["one", "two"]), 4):
        eventually(lambda: server.rows()[0], name)
    three = server.client().show("three", options="-priority alert")
    three.await_event("listen s")
    eventually(lambda: server.rows()[0], "three")
    one.await_event("ignore s")
    three.close()
    one.close()
    eventually(lambda: server.count("clients"), 1)
    eventually(lambda: server.rows()[0], "two")
    assert "listen s" in two.run() + two.events
    assert server.count("violations") == 0


def test_both_loopback_addresses_answer(serve):
    server = serve()
    assert server.client().greeting.startswith("connect")
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no ::1")
    assert Client(("::1", server.port)).greeting.startswith("connect")


def test_a_command_may_arrive_a_byte_at_a_time(serve):
    server = serve()
    client = server.client(hello=False)
    for byte in b"\xff\xfd\x03hello\0screen_add s\rwidget_add s w title\r\nwidget_set s w Hi\n":
        client.socket.sendall(bytes([byte]))
        server.status()
    assert client.run()[1:] == ["success"] * 3
    eventually(server.rows, containing("██ Hi ██"))
