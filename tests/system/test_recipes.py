"""The manual's recipes, as they stand there. Those for systemd run with the kernel tests."""

import functools
import http.server
import os
import re
import shutil
import signal
import subprocess
import threading

from rig.client import Client
from rig.manual import recipe
from rig.places import COMMAND, DAEMON
from rig.screens import once
from rig.server import free_port
from rig.waiting import TIMEOUT, eventually


def environment(server, **more):
    return server.command_env() | {"PATH": f"{COMMAND.parent}:{os.environ['PATH']}", **more}


def test_a_1_wire_probe(serve, screens, tmp_path):
    (tmp_path / "28-0316a2795c1f").mkdir()
    server = serve()
    screens(server, recipe("A 1-wire probe", "ini").replace("/sys/bus/w1/devices/", ""),
            files={"28-0316a2795c1f/temperature": "30062\n"})
    server.shows("Water     30.1°C", "█".rjust(16))


def test_a_json_service(stack, serve, screens, need, tmp_path, monkeypatch):
    need(shutil.which("curl"), "curl")
    monkeypatch.setenv("TZ", "CET-1")
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    service = stack.enter_context(http.server.HTTPServer(("127.0.0.1", 0), handler))
    threading.Thread(target=service.serve_forever, daemon=True).start()
    stack.callback(service.shutdown)
    server = serve()
    screens(server, recipe("A JSON service", "ini").replace("8080", str(service.server_port)),
            files={"status": '{"job": {"name": "a small boat", "percent": 54.6,'
                             ' "ends": "2026-12-24T17:30:00Z"}}'})
    server.shows("a small bo 18:30", " 55% ██████")


def test_a_ups(serve, screens, tmp_path):
    def report(status, charge):
        return (f"battery.charge: {charge}\nbattery.charge.low: 10\nbattery.runtime: 4500\n"
                f"ups.status: {status}\n")

    server = serve()
    screens(server, recipe("A UPS", "ini").replace("upsc home", "upsc home\nevery = 100ms"),
            files={"upsc": "#!/bin/sh\ncat state", "state": report("OL CHRG", 5)})
    eventually(lambda: server.rows()[0][1:], "   5%  0d 01:15")
    assert server.snapshot()["cells"][0][0]["dots"] == [0, 8, 21, 2, 0, 0, 0, 0]
    (tmp_path / "state").write_text(report("OB", 100))
    server.shows("🔋 100%  0d 01:15", "█" * 16)
    (tmp_path / "state").write_text(report("OB LB", 9))
    server.shows("⚡ Battery low", "")


def test_the_board_and_its_memory(serve, screens):
    server = serve()
    screens(server, recipe("The board and its memory", "ini").replace("/proc/", ""), files={
        "cpuinfo": "model name\t: ARMv6\nModel\t\t: Pi Zero W\n",
        "meminfo": "MemTotal:  439172 kB\nMemFree: 1 kB\nMemAvailable:   30720 kB\n"})
    server.shows("Pi Zero W", "Free  30M/429M")


def test_a_big_clock(tmp_path):
    assert re.fullmatch(r" \d  \d : \d  \d \w{3}\n {14}\d\d\n",
                        once(tmp_path, recipe("A big clock", "ini")).stdout)


def test_a_disk_that_fills_up(serve, screens):
    server = serve()
    screens(server, recipe("A disk that fills up", "ini"), files={
        "df": "#!/bin/sh\nprintf 'Use%% Mounted on\\n  9%% /\\n100%% /srv\\n   - /boot\\n'"})
    server.shows("💾 100% full", "/srv")


ZPOOL = """#!/bin/sh
printf 'tank\\tONLINE\\t50\\nbackup\\t%s\\t100\\n' "$(cat health)"
"""


def test_a_nas_with_a_shutdown_entry(serve, screens, tmp_path):
    server = serve("[screens]\nduration = 500ms")
    screens(server, recipe("A NAS with a shutdown entry", "ini").replace("1m", "100ms"), files={
        "zpool": ZPOOL, "health": "ONLINE", "systemctl": "#!/bin/sh\necho $* >asked"})
    server.shows("tank      ONLINE", "50% ██████")
    server.shows("backup    ONLINE", "100% ███████████")
    (tmp_path / "health").write_text("DEGRADED")
    server.shows("Pool backup", "DEGRADED")
    server.press("Escape", "Up", "Enter", "Enter", "Down", "Enter")
    server.shows("Shut down", "Done")
    assert (tmp_path / "asked").read_text() == "poweroff\n"


def test_mqtt_in_both_directions(serve, screens, spawn, broker):
    server = serve()
    screens(server, recipe("MQTT in both directions", "ini").replace("1883", str(broker.port)))
    eventually(lambda: server.rows()[1], "Outside      --°")
    broker.await_subscriber("home/outside")
    broker.publish("home/outside", "-3.5")
    eventually(lambda: server.rows()[1], "Outside    -3.5°")
    subscriber = spawn("mosquitto_sub", "-p", broker.port, "-t", "home/panel/key", "-C", 1,
                       stdout=subprocess.PIPE)
    broker.await_subscriber("home/panel/key")
    server.press("Enter")
    assert subscriber.communicate(timeout=TIMEOUT)[0] == b"pressed\n"


MPC = """#!/bin/sh
case $1 in
current) cat song ;;
next) printf 'Chopin\\tÉtude no 3\\n' >song ;;
toggle) : >song ;;
esac
"""


def test_a_player_and_its_keys(serve, screens):
    server = serve()
    screens(server, recipe("A player and its keys", "ini").replace("2s", "1h"),
            files={"mpc": MPC, "song": "J. S. Bach\tAir\n"})
    server.shows("J. S. Bach", "▶ Air")
    server.press("Down")
    server.shows("Chopin", "▶ Étude no 3")
    server.press("Enter")
    eventually(server.rows, lambda rows: re.fullmatch(r"   \w{3} \d\d:\d\d", rows[0]))


def test_an_mqtt_topic(stack, serve, spawn, broker):
    server = serve("[screens]\nserver_screen = blank")
    server.client().show("others")
    script = recipe("An MQTT topic", "sh").replace("1883", str(broker.port)).replace("5m", "3s")
    shell = spawn("sh", "-c", script, env=environment(server, BROKER="127.0.0.1"),
                  start_new_session=True)
    stack.callback(os.killpg, shell.pid, signal.SIGKILL)
    broker.await_subscriber("home/door")
    eventually(lambda: server.count("screens"), 2)
    assert server.status()["showing"]["screen"] == "s"
    for message in ("open", "closed"):
        broker.publish("home/door", message)
        eventually(server.rows, lambda rows: message in rows)
    server.shows("others", "")


def test_dimming_at_night(plug, drive):
    device = plug("lcd2usb")
    server = drive(device)
    for line, level in zip(recipe("Dimming at night", "crontab").splitlines(), [25, 255]):
        subprocess.run(line.split(" root ")[1], shell=True, check=True, env=environment(server))
        eventually(lambda: device.level("light"), level)


def test_a_key_that_runs_a_script(serve, spawn, tmp_path):
    server = serve()
    spawn("bash", "-c", recipe("A key that runs a script", "bash"), "on-key", "F1", "touch",
          tmp_path / "ran", env=environment(server))
    eventually(lambda: server.press("F1") or (tmp_path / "ran").exists())


def test_another_init(stack, tmp_path):
    port, config = free_port(), tmp_path / "config"
    config.write_text(f"[server]\nlisten = {port}\ncontrol_socket = {tmp_path}/control\n")
    script = (recipe("Another init", "sh").replace("/usr/sbin/lcdmuxd", str(DAEMON))
              .replace("/etc/lcdmux.conf", str(config)).replace("/run/", f"{tmp_path}/"))

    def init(action):
        return subprocess.run(["sh", "-c", script, "init", action], timeout=TIMEOUT,
                              env={"PATH": "/usr/sbin:/sbin:/usr/bin:/bin"}).returncode

    tmp_path.chmod(0o755)
    stack.callback(init, "stop")
    assert init("start") == 0
    assert init("status") == 0
    assert init("reload") == 0
    client = Client(("127.0.0.1", port))
    assert init("stop") == 0
    assert client.socket.recv(1) == b""
    assert init("status") != 0
