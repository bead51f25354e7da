"""lcdmux screens, on a file in a folder of its own."""

import contextlib
import os
import signal
import subprocess
from pathlib import Path

from .places import COMMAND
from .waiting import TIMEOUT

BLANK = "[screens]\nserver_screen = blank\n"
STILL = BLANK + "rotate = no\n"


def once(tmp_path, text, *flags, encoding="utf-8"):
    (tmp_path / "file").write_bytes(text.encode(encoding))
    return subprocess.run([COMMAND, "screens", "--once", *flags, "file"], cwd=tmp_path,
                          capture_output=True, text=True, timeout=TIMEOUT)


def is_alive(pid):
    with contextlib.suppress(OSError):
        return ") Z " not in Path(f"/proc/{pid}/stat").read_text()
    return False


def numbers_in(file):
    return [int(word) for word in file.read_text().split()] if file.exists() else []


class Screens(contextlib.AbstractContextManager):
    """Of the files, those that begin with #! are programs, and are found on the PATH."""

    def __init__(self, folder, server, text, *flags, files=()):
        self.folder = folder
        for name, content in dict(files, file=text).items():
            (folder / name).write_text(content)
            (folder / name).chmod(0o755 if content.startswith("#!") else 0o644)
        env = server.command_env() if server else os.environ
        with (folder / "log").open("w") as log:
            self.process = subprocess.Popen(
                [COMMAND, "screens", *map(str, flags), "file"], cwd=folder, stderr=log,
                env=env | {"PATH": f"{folder}:{os.environ['PATH']}"})

    def log(self):
        return (self.folder / "log").read_text()

    def reload(self, text):
        (self.folder / "file").write_text(text)
        self.process.send_signal(signal.SIGHUP)

    def __exit__(self, failure, *_):
        """If it still runs, it must end cleanly."""
        try:
            if failure:
                print(f"The client's status: {self.process.poll()}. Its log:\n{self.log()}")
            elif self.process.returncode is None:
                self.process.terminate()
                assert self.process.wait(TIMEOUT) == 0, self.log()
        finally:
            self.process.kill()
            self.process.wait()
