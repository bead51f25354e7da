"""A screen of a program's own, with keys and a menu."""

from __future__ import annotations

import collections
import socket
import time
from typing import Callable, Iterable, Mapping, NamedTuple, Sequence

from ._connection import find_places, program_name, quote
from ._link import Changes, Link, log

PRIORITIES = ("hidden", "background", "info", "foreground", "alert", "input")
ROWS_MAX, ROW_LENGTH_MAX, WAITING_EVENTS_MAX = 64, 1000, 256

# How long a screen that is taller than the panel stands at each row: 2 s, as in "lcdmux show".
TICKS_PER_ROW = 16


class Bar(NamedTuple):
    """A row with a bar, filled from 0.0 to 1.0, between two texts."""

    fraction: float
    before: str = ""
    after: str = ""


def glyph_rows(bitmap: Iterable[int]) -> str:
    """As the controller does, it takes the five lowest bits of each row."""
    rows = [str(row & 0b11111) for row in bitmap]
    if len(rows) != 8:
        raise ValueError(f"a glyph has 8 rows, not {len(rows)}")
    return " ".join(rows)


class Screen(Link):
    """It shows until it is closed, or the program ends. Any thread may use it."""

    def __init__(self, keys: Iterable[str] = (), priority: str = "foreground", name: str = "",
                 *, host: str = "", port: int = 0, control: str = "") -> None:
        self._keys = [keys] if isinstance(keys, str) else [str(key) for key in keys]
        self._priority = _checked_priority(priority)
        self._name = name or program_name()
        self._backlight: bool | None = None
        self._rows: list[str | Bar] | None = None
        self._words_sent: set[str] = set()
        self._glyphs: dict[str, str] = {}
        self._menu: list[tuple[str, Callable[[], object]]] = []
        self._most_rows = self._most_items = 0
        self._changes = Changes()
        self._events: collections.deque[str | Callable[[], object]] = collections.deque()
        super().__init__(find_places(host, port, control))
        self._readable, self._writable = socket.socketpair()
        with self._lock:
            self._changed()

    def __enter__(self) -> Screen:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with self._lock:
            self._close()
            self._events.clear()
            self._readable.close()
            self._writable.close()

    @property
    def size(self) -> tuple[int, int]:
        """The panel's columns and rows."""
        return self._size

    @property
    def priority(self) -> str:
        return self._priority

    @priority.setter
    def priority(self, priority: str) -> None:
        with self._lock:
            self._priority = _checked_priority(priority)
            self._changed()

    @property
    def backlight(self) -> bool | None:
        """None leaves the light to the daemon's settings."""
        return self._backlight

    @backlight.setter
    def backlight(self, is_lit: bool | None) -> None:
        with self._lock:
            self._backlight = is_lit
            self._changed()

    def show(self, *rows: object) -> None:
        """Replace all that the screen shows. Each argument, or line within one, is a row."""
        shown: list[str | Bar] = []
        for row in rows:
            if isinstance(row, Bar):
                thousandths = round(min(max(row.fraction, 0), 1) * 1000)
                shown.append(Bar(thousandths / 1000, str(row.before), str(row.after)))
            else:
                shown += [line[:ROW_LENGTH_MAX] for line in str(row).splitlines() or [""]]
        if len(shown) > ROWS_MAX:
            raise ValueError(f"a screen has {ROWS_MAX} rows at most")
        with self._lock:
            self._rows = shown
            self._changed()

    def define_glyph(self, character: str, bitmap: Sequence[int]) -> None:
        """Draw that character with these 8 rows of 5 dots, wherever this screen has it."""
        if len(character) != 1 or character <= " ":
            raise ValueError("a glyph stands for one character, which is no blank or control")
        with self._lock:
            self._glyphs[character] = glyph_rows(bitmap)
            self._changed()

    def set_menu(self, items: Mapping[str, Callable[[], object]]) -> None:
        """Add these labels to the panel's menu. wait_key() and next_key() run their callbacks."""
        with self._lock:
            self._menu = [(str(label), callback) for label, callback in items.items()]
            self._changed()

    def fileno(self) -> int:
        """For select(). It is readable while wait_key(0) has something to do."""
        return self._readable.fileno()

    def wait_key(self, timeout: float | None = None) -> str | None:
        """Return the name of the next key. None means that the time is up, or the screen closed."""
        deadline = None if timeout is None else time.monotonic() + timeout
        while True:
            with self._lock:
                self._lock.wait_for(lambda: self._events or self._is_closed,
                                    None if deadline is None else deadline - time.monotonic())
                if not self._events:
                    return None
                event = self._events.popleft()
                if not self._events:
                    self._readable.recv(1)
            if isinstance(event, str):
                return event
            event()

    async def next_key(self) -> str | None:
        """The same for asyncio, where asyncio.wait_for() gives a timeout."""
        import asyncio  # It is slow to load, and most programs do without it.

        loop, is_readable = asyncio.get_running_loop(), asyncio.Event()
        with self._lock:
            # close() wakes us with an end of file, so we need a descriptor that it leaves open.
            readable = None if self._is_closed else self._readable.dup()
        if not readable:
            await asyncio.sleep(0)  # Or a loop around this call would stop all other tasks.
            return None
        loop.add_reader(readable, is_readable.set)
        try:
            while (key := self.wait_key(0)) is None and not self._is_closed:
                is_readable.clear()
                await is_readable.wait()
            return key
        finally:
            loop.remove_reader(readable)
            readable.close()

    def _after_fork(self) -> None:
        super()._after_fork()
        self._events.clear()
        if not self._is_closed:
            self._readable.close()
            self._writable.close()
            self._readable, self._writable = socket.socketpair()

    def _take_event(self, line: str) -> None:
        event: str | Callable[[], object]
        number = line.removeprefix("menuevent select ")
        if line.startswith("key "):
            event = line.removeprefix("key ").removesuffix(" s")
        elif number.isdecimal() and int(number) < len(self._menu):
            event = self._menu[int(number)][1]
        else:
            return
        if len(self._events) == WAITING_EVENTS_MAX:
            log.debug("a key is dropped, as wait_key() is not called")
        elif not self._is_closed:
            if not self._events:
                self._writable.send(b"!")
            self._events.append(event)
            self._lock.notify_all()

    def _commands(self, is_new_connection: bool) -> list[str]:
        """The screen is hidden until it has something to show."""
        lights = {None: "open", True: "on", False: "off"}
        wanted = {"client_set -name": quote(self._name), "screen_add s": "",
                  "screen_set s -name": quote(self._name), "screen_set s -heartbeat": "off",
                  "screen_set s -backlight": lights[None if self._backlight is None
                                                    else bool(self._backlight)]}
        wanted.update({f"key_add s {quote(key)}": "" for key in self._keys})
        wanted.update({f"glyph_set {quote(name)}": rows for name, rows in self._glyphs.items()})
        wanted.update(self._row_commands())
        wanted.update(self._menu_commands())
        is_empty = self._rows is None and not self._keys
        wanted["screen_set s -priority"] = "hidden" if is_empty else self._priority
        commands = self._changes.among(wanted, is_new_connection)
        rows = self._rows or []
        words = _words_by_row(rows)
        if len(rows) > self._size[1] and words and words.isdisjoint(self._words_sent):
            # It is a new text, and a screen that becomes tall starts at its top.
            commands += ["screen_set s -hgt 1", f"screen_set s -hgt {len(rows)}"]
        self._words_sent = words
        return commands

    def _row_commands(self) -> dict[str, str]:
        """Each row has both widgets. One at column 0 draws nothing."""
        rows, (columns, height) = self._rows or [], self._size
        self._most_rows = max(self._most_rows, len(rows))
        turn = str(TICKS_PER_ROW * len(rows)) if len(rows) > height else "default"
        wanted = {"screen_set s -hgt": str(max(len(rows), height)), "screen_set s -duration": turn}
        for y, row in enumerate([*rows, *[""] * (self._most_rows - len(rows))], 1):
            text, bar = row, "0 0 1 0"
            if isinstance(row, Bar):
                before, after = quote(row.before[:columns]), quote(row.after[:columns])
                text, bar = "", f"1 {y} {columns} {round(row.fraction * 1000)} {before} {after}"
            wanted[f"widget_add s text{y}"] = "scroller"
            wanted[f"widget_add s bar{y}"] = "pbar"
            wanted[f"widget_set s text{y}"] = f"1 {y} {columns} {y} m+ 2 {quote(str(text))}"
            wanted[f"widget_set s bar{y}"] = bar
        return wanted

    def _menu_commands(self) -> dict[str, str]:
        self._most_items = max(self._most_items, len(self._menu))
        wanted = {}
        for number in range(self._most_items):
            item, is_gone = f'menu_set_item "" {number}', number >= len(self._menu)
            wanted[f'menu_add_item "" {number}'] = "action"
            wanted[f"{item} -menu_result"] = "quit"
            wanted[f"{item} -is_hidden"] = "true" if is_gone else "false"
            if not is_gone:
                wanted[f"{item} -text"] = quote(self._menu[number][0][:ROW_LENGTH_MAX])
        return wanted


def _words_by_row(rows: list[str | Bar]) -> set[str]:
    """Only letters count, so a row stays the same while its numbers change."""
    texts = [row.before if isinstance(row, Bar) else row for row in rows]
    return {"".join(filter(str.isalpha, text)) for text in texts} - {""}


def _checked_priority(priority: str) -> str:
    if priority not in PRIORITIES:
        raise ValueError(f"the priority is one of {', '.join(PRIORITIES)}, not {priority!r}")
    return priority
