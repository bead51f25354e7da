"""A terminal that a test types at and reads, by way of a tmux server of its own."""

import contextlib
import os
import subprocess
import tempfile

from .waiting import eventually


class Terminal(contextlib.AbstractContextManager):
    def __init__(self, columns, lines):
        self.folder = tempfile.TemporaryDirectory()
        self.tmux("new-session", "-d", "-x", str(columns), "-y", str(lines), "sh")
        # Typed ahead of, the prompt would land in what the test looks at.
        eventually(lambda: self.text().strip())

    def tmux(self, *words):
        command = ["tmux", "-u", "-f", os.devnull, "-S", f"{self.folder.name}/tmux", *words]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout

    def type(self, line):
        self.tmux("send-keys", "-l", line)
        self.press("Enter")

    def press(self, *keys):
        self.tmux("send-keys", *keys)

    def text(self):
        return self.tmux("capture-pane", "-p")

    def __exit__(self, *_):
        self.press("C-c")
        self.tmux("kill-server")
        self.folder.cleanup()
