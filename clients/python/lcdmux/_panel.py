"""A panel as the stand-ins know it: cells that keep what is written to them, and eight glyphs."""

from __future__ import annotations

import atexit
import contextlib
import threading
import time
import unicodedata
from typing import Iterator

from ._connection import find_places, program_name, quote
from ._link import Changes, Link, log

# A cleared cell keeps its letter this long, in case the program is about to write it again.
CLEAR_SECONDS = 0.02
EXIT_SECONDS = 1

# The daemon knows glyphs by character. These are from Unicode's area for private use.
GLYPHS = [chr(0xF8F0 + slot) for slot in range(8)]


def split_cells(text: str) -> list[str]:
    """An accent shares its letter's cell. The characters 0 to 7 are the glyphs."""
    cells: list[str] = []
    for character in text:
        if character < "\x08":
            cells.append(GLYPHS[ord(character)])
        elif character < "\x80" or unicodedata.category(character) not in ("Mn", "Me", "Cf"):
            cells.append(character)
        elif cells and cells[-1] >= " " and len(cells[-1]) < 8:
            cells[-1] += character
    return cells


class Panel(Link):
    """Its attributes are changed within "with panel.changing()"."""

    def __init__(self) -> None:
        places = find_places()
        super().__init__(places)
        if not self._has_control and places[0].path:
            log.warning("the text will go when this program ends: to keep it needs lcdmuxd's "
                        "control socket, and so the group lcdmux")
        self._name = program_name()
        self._changes = Changes()
        self._cleared: dict[tuple[int, int], tuple[str, float]] = {}
        self.cells: dict[tuple[int, int], str] = {}
        self.glyphs: dict[int, str] = {}
        self.start(*self._size)
        atexit.register(self.flush)

    @property
    def size(self) -> tuple[int, int]:
        return self._size

    def start(self, columns: int, rows: int) -> None:
        """As after a controller's reset, for a program that believes in that size."""
        with self._lock:
            self.columns, self.rows = columns, rows
            self.clear()
            self.cursor, self.cursor_style = (0, 0), "off"
            self.is_on = self.is_lit = True
            self._changed(CLEAR_SECONDS)

    @contextlib.contextmanager
    def changing(self) -> Iterator[None]:
        with self._lock:
            try:
                yield
            finally:
                self._changed()

    def flush(self) -> None:
        with self._lock:
            self._cleared.clear()
        self._flush(EXIT_SECONDS)

    def _line_length(self) -> int:
        return max(80 if self.rows == 1 else 40, self.columns)

    def _place(self, row: int, column: int) -> tuple[int, int]:
        """In a controller's memory, rows 3 and 4 go on from rows 1 and 2 (HD44780, "DDRAM")."""
        if row >= 2 and self.rows > 2 and 2 * self.columns <= self._line_length():
            return row - 2, column + self.columns
        return row, column

    def put(self, row: int, column: int, cell: str) -> None:
        """Beyond the edge it writes to memory that a shift can bring into view."""
        line, offset = self._place(row, column)
        if 0 <= row < self.rows and 0 <= offset < self._line_length():
            self.cells[line, offset] = cell
            self._cleared.pop((line, offset), None)

    def clear(self) -> None:
        until = time.monotonic() + CLEAR_SECONDS
        for place, cell in self.cells.items():
            if cell != " ":
                self._cleared[place] = cell, until
        self.cells = {}
        self.shift = 0

    def _row_text(self, row: int) -> str:
        text = ""
        for column in range(self.columns if self.is_on and row < self.rows else 0):
            line, offset = self._place(row, column)
            place = line, (offset - self.shift) % self._line_length()
            cell = self._cleared[place][0] if place in self._cleared else self.cells.get(place, " ")
            is_undefined = cell in GLYPHS and GLYPHS.index(cell) not in self.glyphs
            text += " " if is_undefined else cell
        return text.rstrip(" ")

    def _picture(self) -> dict[str, str]:
        wanted = {"client_set -name": quote(self._name), "screen_add s": "",
                  "screen_set s -name": quote(self._name), "screen_set s -heartbeat": "off",
                  "screen_set s -backlight": "on" if self.is_lit else "off",
                  "screen_set s -cursor": self.cursor_style if self.is_on else "off"}
        if self.cursor_style != "off":
            column = (self.cursor[1] + self.shift) % self._line_length()
            wanted["screen_set s -cursor_x"] = str(column + 1)
            wanted["screen_set s -cursor_y"] = str(self.cursor[0] + 1)
        wanted.update({f"glyph_set {GLYPHS[slot]}": rows for slot, rows in self.glyphs.items()})
        for row in range(self._size[1]):
            wanted[f"widget_add s {row}"] = "string"
            wanted[f"widget_set s {row}"] = f"1 {row + 1} {quote(self._row_text(row))}"
        return wanted

    def _commands(self, is_new_connection: bool) -> list[str]:
        """Each picture is left as a kept message, so it stays even if the program is killed."""
        now = time.monotonic()
        self._cleared = {place: old for place, old in self._cleared.items() if old[1] > now}
        if self._cleared:
            self._changed(min(until for _, until in self._cleared.values()) - now)
        picture = self._picture()
        commands = self._changes.among(picture, is_new_connection)
        if not commands or not self._has_control:
            return commands
        # "keep" takes the whole client away, and "hello" begins a new one.
        return [*self._changes.among(picture, True), f"keep {quote(self._name)}", "hello"]


_shared: Panel | None = None
_shared_lock = threading.Lock()


def shared_panel() -> Panel:
    """A program has one panel, however many objects it makes for it."""
    global _shared
    with _shared_lock:
        if not _shared:
            _shared = Panel()
        return _shared
