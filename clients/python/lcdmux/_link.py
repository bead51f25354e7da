"""A thread that keeps the daemon in step with what a program wants to show."""

from __future__ import annotations

import contextlib
import logging
import os
import select
import socket
import threading
import time
import weakref
from abc import ABC, abstractmethod

from ._connection import Connection, NoDaemonError, Place, connect

# Calls that follow each other within this time reach the panel as one change.
GATHER_SECONDS = 0.002
RECONNECT_SECONDS = 0.5

log = logging.getLogger("lcdmux")


class Link(ABC):
    """A subclass changes its state under the lock, and then calls _changed(). No call waits.

    Only one batch of commands is on its way at a time, so a daemon that stalls holds up only the
    thread, and nothing piles up.
    """

    def __init__(self, places: list[Place]) -> None:
        self._connection: Connection | None = connect(places)
        self._size = self._connection.columns, self._connection.rows
        self._has_control = bool(self._connection.place.path)
        # While the daemon is down, anyone can take its port and send keys.
        self._places = [self._connection.place] if self._has_control else places
        self._is_closed = False
        self._last_refusal = ""
        self._reset()
        links.add(self)

    @abstractmethod
    def _commands(self, is_new_connection: bool) -> list[str]:
        """What the daemon has yet to be told. It is called under the lock."""

    def _take_event(self, line: str) -> None:
        """It is called under the lock."""

    def _reset(self) -> None:
        self._lock = threading.Condition()
        self._thread: threading.Thread | None = None
        self._due: float | None = None
        self._awaits_replies = self._is_away = False
        self._alarm, self._bell = socket.socketpair()

    def _changed(self, delay: float = GATHER_SECONDS) -> None:
        due = time.monotonic() + delay
        if self._is_closed:
            raise ValueError("the screen is closed")
        if self._due is None or due < self._due:
            self._due = due
            with contextlib.suppress(BlockingIOError):
                self._bell.send(b"!", socket.MSG_DONTWAIT)
        if not self._thread:
            self._thread = threading.Thread(target=self._run, name="lcdmux", daemon=True)
            self._thread.start()

    def _flush(self, seconds: float) -> None:
        """Wait until the daemon has taken everything, if there is one."""
        with self._lock:
            if self._due is not None and not self._is_closed:
                self._changed(0)
            if not self._lock.wait_for(self._is_settled, seconds):
                log.warning("lcdmuxd does not answer, so the last change may not show")

    def _is_settled(self) -> bool:
        return self._is_away or (self._due is None and not self._awaits_replies)

    def _close(self) -> None:
        with self._lock:
            self._is_closed = True
            self._lock.notify_all()
            if self._connection:
                with contextlib.suppress(OSError):
                    self._connection.socket.shutdown(socket.SHUT_RDWR)
            self._bell.close()

    def _run(self) -> None:
        with self._alarm:
            while self._connection or not self._is_closed:
                if self._connection:
                    self._serve_until_lost(self._connection)
                else:
                    self._reconnect()

    def _reconnect(self) -> None:
        try:
            connection = connect(self._places)
        except NoDaemonError:
            self._note_absence()
            time.sleep(RECONNECT_SECONDS)
            return
        with self._lock:
            self._connection, self._size = connection, (connection.columns, connection.rows)
            self._has_control = bool(connection.place.path)
            self._due, self._is_away = time.monotonic(), False

    def _note_absence(self) -> None:
        with self._lock:
            self._connection, self._awaits_replies, self._is_away = None, False, True
            self._lock.notify_all()

    def _serve_until_lost(self, connection: Connection) -> None:
        try:
            self._serve(connection)
        except OSError as error:
            if not self._is_closed:
                log.warning("lcdmuxd has gone (%s); waiting for it", error.strerror or error)
        self._note_absence()
        connection.socket.close()
        if not self._is_closed:
            time.sleep(RECONNECT_SECONDS)

    def _serve(self, connection: Connection) -> None:
        poller = select.poll()
        poller.register(connection.socket, select.POLLIN)
        poller.register(self._alarm, select.POLLIN)
        is_new = True
        while not self._is_closed:
            commands: list[str] = []
            with self._lock:
                if self._seconds_until_due() == 0:
                    self._due = None
                    commands, is_new = self._commands(is_new), False
                    self._awaits_replies = bool(commands)
                    self._lock.notify_all()
                seconds = self._seconds_until_due()
            if commands:
                connection.send([*commands, "noop"])
            for descriptor, _ in poller.poll(None if seconds is None else seconds * 1000):
                if descriptor == self._alarm.fileno():
                    self._alarm.recv(4096)
                else:
                    self._take_lines(connection.receive())

    def _seconds_until_due(self) -> float | None:
        if self._due is None or self._awaits_replies:
            return None
        return max(self._due - time.monotonic(), 0)

    def _take_lines(self, lines: list[str]) -> None:
        for line in lines:
            # A handler of the log may itself write to the panel, so the lock is not held.
            if line.startswith("huh?") and line != self._last_refusal:
                self._last_refusal = line
                log.warning("lcdmuxd refuses: %r", line[len("huh? "):])
            with self._lock:
                if line == "noop complete":
                    self._awaits_replies = False
                    self._lock.notify_all()
                self._take_event(line)

    def _after_fork(self) -> None:
        """The child has no thread. At its first change it gets one, with its own connection."""
        for inherited in (self._alarm, self._bell, self._connection and self._connection.socket):
            if inherited:
                inherited.close()
        self._connection = None
        self._reset()


links: weakref.WeakSet[Link] = weakref.WeakSet()


def _after_fork() -> None:
    for link in links:
        link._after_fork()


os.register_at_fork(after_in_child=_after_fork)


class Changes:
    """Remembers the last command for each thing on a screen, so that none is sent twice."""

    def __init__(self) -> None:
        self._sent: dict[str, str] = {}

    def among(self, wanted: dict[str, str], is_new_connection: bool) -> list[str]:
        """Each key is the start of a command, and its value is the rest."""
        sent = {} if is_new_connection else self._sent
        self._sent = {**sent, **wanted}
        return [f"{start} {rest}" for start, rest in wanted.items() if sent.get(start) != rest]
