"""A protocol client, for the LCDproc port or the control socket."""

import socket

from .waiting import TIMEOUT


class Client:
    def __init__(self, address, hello=True):
        if isinstance(address, tuple):
            self.socket = socket.create_connection(address, timeout=TIMEOUT)
            self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        else:
            self.socket = socket.socket(socket.AF_UNIX)
            self.socket.connect(str(address))
            self.socket.settimeout(TIMEOUT)
        self.lines = self.socket.makefile("rb")
        self.events = []
        self.greeting = self.ask("hello") if hello else None

    def send(self, line):
        self.socket.sendall((line if isinstance(line, bytes) else line.encode()) + b"\n")

    def line(self):
        line = self.lines.readline().decode("latin-1")
        if not line:
            raise ConnectionError("the server closed the connection")
        return line.rstrip("\n")

    def reply(self):
        while (line := self.line()).startswith(("listen ", "ignore ", "key ", "menuevent ")):
            self.events.append(line)
        return line

    def await_event(self, event):
        while event not in self.events:
            self.events.append(self.line())

    def ask(self, line):
        self.send(line)
        return self.reply()

    def data(self, line):
        return self.lines.read(int(self.ask(line).removeprefix("data "))).decode()

    def run(self, *lines):
        """Send the lines, and return every reply that they drew."""
        for line in (*lines, "noop"):
            self.send(line)
        return list(iter(self.reply, "noop complete"))

    def show(self, *rows, options=""):
        lines = ["screen_add s", f"screen_set s -heartbeat off {options}"]
        for y, row in enumerate(rows, 1):
            lines += [f"widget_add s {y} string", f"widget_set s {y} 1 {y} {{{row}}}"]
        assert set(self.run(*lines)) == {"success"}
        return self

    def close(self):
        self.lines.close()
        self.socket.close()
