"""A link whose last picture reaches the daemon, and stays there, however the program ends."""

from __future__ import annotations

import atexit
import os
import shlex
import socket
import sys
import threading
from abc import abstractmethod

from ._connection import Connection, connect, find_places, program_name, quote
from ._link import GATHER_SECONDS, Link, links, log

EXIT_SECONDS = 1

_is_ending = False


class LastingLink(Link):
    """While the program ends, the thread cannot be relied on, so each call sends its own change."""

    def __init__(self) -> None:
        super().__init__(find_places())
        if not self._has_control:
            log.warning("the text will go when this program ends: to keep it needs lcdmuxd's "
                        "control socket, and so the group lcdmux")
        self._name = program_name()
        self._creator = self._run_pid = os.getpid()
        self._watched_pid = 0
        self._last_connection: Connection | None = None
        self._has_given_up = False

    @abstractmethod
    def _is_blank(self) -> bool:
        """It is called under the lock."""

    @abstractmethod
    def _forget_delays(self) -> None:
        """What is held back must show at once. It is called under the lock."""

    def flush(self) -> None:
        self._prepare_for_change()
        with self._lock:
            self._forget_delays()
        if not _is_ending:
            self._flush(EXIT_SECONDS)

    def _claim(self) -> list[str]:
        """These end every batch, as another process of this run may have hidden our screen."""
        commands = ["screen_set s -priority " + ("idle" if self._is_blank() else "info")]
        if self._has_control:
            run = f"{socket.gethostname()}:{self._run_pid}"
            commands.append(f"leave {quote(self._name)} {quote(run)}")
        return commands

    def _prepare_for_change(self) -> None:
        """It is called before the lock is taken."""
        if sys.is_finalizing():
            # Python has stopped the other threads, and one of them may hold the lock for good.
            self._lock = threading.Condition()
        elif self._watched_pid != os.getpid():
            self._watch_multiprocessing()

    def _watch_multiprocessing(self) -> None:
        """Its children end with os._exit(), so they run no atexit handler."""
        multiprocessing = sys.modules.get("multiprocessing.process")
        parent = multiprocessing.parent_process() if multiprocessing else None
        if not parent:
            return
        from multiprocessing.util import Finalize

        Finalize(None, _begin_ending, exitpriority=0)
        self._watched_pid = os.getpid()
        if self._creator == os.getpid():
            self._run_pid = parent.pid

    def _changed(self, delay: float = GATHER_SECONDS) -> None:
        if not _is_ending:
            super()._changed(delay)
        elif not self._has_given_up:
            try:
                self._send_now()
            except OSError:
                self._has_given_up = True

    def _send_now(self) -> None:
        connection, is_new = self._last_connection, False
        # Python may close our socket before it calls the program's __del__().
        if not connection or connection.socket.fileno() < 0:
            connection, is_new = connect(self._places, EXIT_SECONDS), True
            connection.socket.settimeout(EXIT_SECONDS)
            self._last_connection = connection
        self._forget_delays()
        self._due = None
        connection.send([*self._commands(is_new), "noop"])
        while "noop complete" not in connection.receive():
            pass
        self._close()

    def _tell_what_stays(self) -> None:
        """A person who tries one script after another does not expect the old ones to show."""
        with self._lock:
            stays = self._has_control and not self._is_away and not self._is_blank()
        if stays and self._run_pid == os.getpid() and os.isatty(2):
            name = "".join(letter if letter.isprintable() else " " for letter in self._name)
            print("lcdmux: the last picture stays on the panel; remove it with: "
                  f"lcdmux clear --name {shlex.quote(name)}", file=sys.stderr)


def _begin_ending() -> None:
    global _is_ending
    for link in list(links):
        if isinstance(link, LastingLink):
            link.flush()
            link._tell_what_stays()
    _is_ending = True


atexit.register(_begin_ending)
