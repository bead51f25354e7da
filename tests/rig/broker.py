"""Debian's mosquitto, on a loopback port."""

import contextlib
import getpass
import subprocess
import tempfile
from pathlib import Path

from .places import MOSQUITTO
from .server import free_port
from .waiting import TIMEOUT, containing, eventually


class Broker(contextlib.AbstractContextManager):
    def __init__(self):
        self._folder = tempfile.TemporaryDirectory()
        self.port = free_port()
        config, self._log = Path(self._folder.name, "conf"), Path(self._folder.name, "log")
        config.write_text(f"listener {self.port} 127.0.0.1\nallow_anonymous true\n"
                          f"user {getpass.getuser()}\nlog_type all\nlog_dest stderr\n")
        with self._log.open("w") as log:
            self.process = subprocess.Popen([MOSQUITTO, "-c", config], stderr=log)
        eventually(self._log.read_text, containing(" running"))

    def await_subscriber(self, topic):
        eventually(self._log.read_text, containing(f" 0 {topic}\n"))

    def publish(self, topic, message):
        subprocess.run(["mosquitto_pub", "-h", "127.0.0.1", "-p", str(self.port), "-t", topic,
                        "-m", message], check=True, timeout=TIMEOUT)

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self._folder.cleanup()
