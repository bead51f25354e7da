"""The manual's recipes, as they stand there. The one for systemd runs with the kernel tests."""

import os
import re
import shutil
import signal
import socket
import subprocess

from rig.places import COMMAND, SOURCE
from rig.waiting import TIMEOUT, eventually


def recipe(language):
    page = (SOURCE / "docs/recipes.md").read_text()
    return re.search(rf"^```{language}\n(.*?)^```", page, flags=re.M | re.S)[1]


def environment(server, **more):
    return server.command_env() | {"PATH": f"{COMMAND.parent}:{os.environ['PATH']}", **more}


def test_an_mqtt_topic(stack, serve, spawn, need):
    need(shutil.which("mosquitto_sub"), "mosquitto_sub")
    server, broker = serve(), stack.enter_context(socket.create_server(("127.0.0.1", 0)))
    broker.settimeout(TIMEOUT)
    script = recipe("sh").replace("1883", str(broker.getsockname()[1]))
    shell = spawn("sh", "-c", script, env=environment(server, BROKER="127.0.0.1"),
                  start_new_session=True)
    stack.callback(os.killpg, shell.pid, signal.SIGKILL)

    # MQTT 3.1.1: accept the connection, grant the subscription, and publish.
    subscriber = stack.enter_context(broker.accept()[0])
    subscriber.recv(999)
    subscriber.send(b"\x20\x02\0\0")
    subscription = subscriber.recv(999)
    assert b"home/door" in subscription
    subscriber.send(b"\x90\x03" + subscription[2:4] + b"\0")
    for message in (b"open", b"closed"):
        body = b"\0\x09home/door" + message
        subscriber.send(bytes([0x30, len(body)]) + body)
    server.shows("open", "closed")


def test_dimming_at_night(plug, drive):
    device = plug("lcd2usb")
    server = drive(device)
    for line, level in zip(recipe("crontab").splitlines(), [25, 255]):
        subprocess.run(line.split(" root ")[1], shell=True, check=True, env=environment(server))
        eventually(lambda: device.level("light"), level)


def test_a_key_that_runs_a_script(serve, spawn, tmp_path):
    server = serve()
    spawn("bash", "-c", recipe("bash"), "on-key", "F1", "touch", tmp_path / "ran",
          env=environment(server))
    eventually(lambda: server.press("F1") or (tmp_path / "ran").exists())
