"""Finds the daemon as the lcdmux command does, and exchanges lines with it."""

from __future__ import annotations

import os
import re
import socket
import struct
import sys
from typing import NamedTuple

SYSTEM_CONTROL = "/run/lcdmux/control"
GREETING_SECONDS = 5

_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f-\x9f]")


class NoDaemonError(ConnectionError):
    """There is no daemon, or it has turned us away."""


def quote(text: str) -> str:
    """Make one word of the protocol. A control character would be a code of the panel's ROM."""
    text = _CONTROL_CHARACTER.sub(" ", text)
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def program_name() -> str:
    folder, name = os.path.split(sys.argv[0] if sys.argv else "")
    if name == "__main__.py":
        return os.path.basename(folder)
    return name if name and not name.startswith("-") else "python"


class Place(NamedTuple):
    """A control socket, or else a host and a port."""

    path: str = ""
    host: str = ""
    port: int = 0

    def __str__(self) -> str:
        return self.path or f"{self.host} port {self.port}"


def _usual_control_paths() -> list[str]:
    if os.environ.get("RUNTIME_DIRECTORY"):
        own = os.environ["RUNTIME_DIRECTORY"] + "/control"
    elif os.geteuid() == 0:
        return [SYSTEM_CONTROL]
    elif os.environ.get("XDG_RUNTIME_DIR"):
        own = os.environ["XDG_RUNTIME_DIR"] + "/lcdmux/control"
    else:
        own = f"/tmp/lcdmux-{os.geteuid()}/control"
    return [own, SYSTEM_CONTROL]


def find_places(host: str = "", port: int = 0, control: str = "") -> list[Place]:
    """Where to try, in order. An argument wins over the environment."""
    names_port, names_control = bool(host or port), bool(control)
    host = host or os.environ.get("LCDMUX_HOST", "")
    port_text = str(port or os.environ.get("LCDMUX_PORT", ""))
    control = control or os.environ.get("LCDMUX_CONTROL", "")
    if not names_port and not names_control:
        names_port, names_control = bool(host or port_text), bool(control)

    places = []
    if names_control or not names_port:
        places += [Place(path) for path in ([control] if control else _usual_control_paths())]
    if names_port or not names_control:
        if port_text and not (port_text.isdecimal() and 1 <= int(port_text) <= 65535):
            raise ValueError(f"the port is a number from 1 to 65535, not {port_text!r}")
        places.append(Place(host=host or "localhost", port=int(port_text or 13666)))
    return places


def _open_socket(place: Place, seconds: float) -> socket.socket:
    if not place.path:
        stream = socket.create_connection((place.host, place.port), seconds)
        stream.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        stream.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        return stream
    stream = socket.socket(socket.AF_UNIX)
    try:
        stream.settimeout(seconds)
        stream.connect(place.path)
        # Any user can make the usual socket in /tmp, and send keys through it.
        if place.path == f"/tmp/lcdmux-{os.geteuid()}/control":
            peer = stream.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
            if struct.unpack("iII", peer)[1] not in (0, os.geteuid()):
                raise ConnectionError("it belongs to another user")
    except OSError:
        stream.close()
        raise
    return stream


class Connection:
    """One that has been greeted. Its methods raise OSError once the daemon has gone."""

    def __init__(self, place: Place, seconds: float) -> None:
        self.place = place
        self.socket = _open_socket(place, seconds)
        self._unfinished_line = b""
        try:
            self.columns, self.rows = self._greet()
        except OSError:
            self.socket.close()
            raise
        self.socket.settimeout(None)

    def _greet(self) -> tuple[int, int]:
        self.send(["hello"])
        lines: list[str] = []
        while not lines:
            lines = self.receive()
        size = re.match(r"connect .* wid (\d+) hgt (\d+)", lines[0])
        if not size:
            raise ConnectionError(f"it answers {lines[0][:100]!r}")
        return int(size[1]), int(size[2])

    def send(self, commands: list[str]) -> None:
        text = "".join(command + "\n" for command in commands)
        self.socket.sendall(text.encode(errors="replace"), socket.MSG_NOSIGNAL)

    def receive(self) -> list[str]:
        """Read once, and return the lines that are now whole."""
        received = self.socket.recv(4096)
        if not received or len(self._unfinished_line) > 4096:
            raise ConnectionError("it has closed the connection")
        *lines, self._unfinished_line = (self._unfinished_line + received).split(b"\n")
        return [line.decode(errors="replace") for line in lines]


def connect(places: list[Place], seconds: float = GREETING_SECONDS) -> Connection:
    reasons = []
    for place in places:
        try:
            return Connection(place, seconds)
        except OSError as error:
            reasons.append(f"{place}: {error.strerror or error}")
    raise NoDaemonError(
        f"cannot reach lcdmuxd ({'; '.join(reasons)}). Start its service, or run \"lcdmuxd -f\" "
        "for an emulated panel. LCDMUX_CONTROL, or LCDMUX_HOST and LCDMUX_PORT, name another "
        "daemon. A control socket needs the group lcdmux.")
