"""The manual's recipes, as they stand there. Those for systemd run with the kernel tests."""

import os
import signal
import subprocess

from rig.client import Client
from rig.manual import recipe
from rig.places import COMMAND, DAEMON
from rig.server import free_port
from rig.waiting import TIMEOUT, eventually


def environment(server, **more):
    return server.command_env() | {"PATH": f"{COMMAND.parent}:{os.environ['PATH']}", **more}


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
