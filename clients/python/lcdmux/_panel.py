"""A panel as the stand-ins know it: cells that keep what is written to them, and eight glyphs."""

from __future__ import annotations

import contextlib
import threading
import time
from typing import Iterator

from ._cells import GLYPHS
from ._connection import quote
from ._lasting import LastingLink
from ._link import GATHER_SECONDS, Changes
from ._pacer import Pacer

# A cleared cell keeps its letter this long, in case the program is about to write it again.
CLEAR_SECONDS = 0.02

EMPTY_GLYPH = "0 0 0 0 0 0 0 0"


class Panel(LastingLink):
    """Its attributes are changed within "with panel.changing()"."""

    def __init__(self) -> None:
        super().__init__()
        self._changes = Changes()
        self._pacer = Pacer()
        self._cells_put = 0
        self._cleared: dict[tuple[int, int], tuple[str, float]] = {}
        self.cells: dict[tuple[int, int], str] = {}
        self.glyphs: dict[int, str] = {}
        self.cursor, self.shift = (0, 0), 0
        self._last_put = "", self.cursor
        self.start(*self._size)

    @property
    def size(self) -> tuple[int, int]:
        return self._size

    def start(self, columns: int, rows: int) -> None:
        """As after a controller's reset, for a program that believes in that size."""
        self._pacer.wait()
        with self.changing(CLEAR_SECONDS):
            self.columns, self.rows = columns, rows
            self._clear_cells()
            self.cursor_style = "off"
            self.is_on = self.is_lit = True

    def clear(self) -> None:
        self._pacer.wait()
        with self.changing():
            self._clear_cells()

    @contextlib.contextmanager
    def changing(self, delay: float = GATHER_SECONDS) -> Iterator[None]:
        # A sleep between a clear and the text that follows it would make that text flicker.
        if not self._cleared:
            self._pacer.wait()
        self._prepare_for_change()
        with self._lock:
            try:
                yield
            finally:
                self._changed(delay)
                self._pacer.count_call(self._cells_put)
                self._cells_put = 0

    def _line_length(self) -> int:
        return max(80 if self.rows == 1 else 40, self.columns)

    def _place(self, row: int, column: int) -> tuple[int, int]:
        """In a controller's memory, rows 3 and 4 go on from rows 1 and 2 (HD44780, "DDRAM")."""
        if row >= 2 and self.rows > 2 and 2 * self.columns <= self._line_length():
            return row - 2, column + self.columns
        return row, column

    def put(self, cell: str, next_cursor: tuple[int, int]) -> None:
        """Write at the cursor. Beyond the edge is memory that a shift can bring into view."""
        line, offset = self._place(*self.cursor)
        if 0 <= self.cursor[0] < self.rows and 0 <= offset < self._line_length():
            self.cells[line, offset] = cell
            self._cleared.pop((line, offset), None)
        self._cells_put += 1
        self.cursor = next_cursor
        self._last_put = cell, next_cursor

    def previous_cell(self) -> str:
        """What was written last, unless the cursor has been moved since."""
        cell, cursor = self._last_put
        return cell if cursor == self.cursor else ""

    def _clear_cells(self) -> None:
        until = time.monotonic() + CLEAR_SECONDS
        for place, cell in self.cells.items():
            if cell != " ":
                self._cleared[place] = cell, until
        self.cells = {}
        self.cursor, self.shift = (0, 0), 0
        self._last_put = "", self.cursor

    def _forget_delays(self) -> None:
        self._cleared.clear()

    def _row_text(self, row: int) -> str:
        text = ""
        for column in range(self.columns if self.is_on and row < self.rows else 0):
            line, offset = self._place(row, column)
            place = line, (offset - self.shift) % self._line_length()
            cell = self._cleared[place][0] if place in self._cleared else self.cells.get(place, " ")
            if cell in GLYPHS and self.glyphs.get(GLYPHS.index(cell), EMPTY_GLYPH) == EMPTY_GLYPH:
                cell = " "
            text += cell
        return text.rstrip(" ")

    def _is_blank(self) -> bool:
        if self.is_on and self.cursor_style != "off":
            return False
        return all(letter <= " " or letter.isspace()
                   for row in range(self._size[1]) for letter in self._row_text(row))

    def _picture(self) -> dict[str, str]:
        wanted = {"client_set -name": quote(self._name), "screen_add s": "",
                  "screen_set s -priority": "hidden",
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
        now = time.monotonic()
        self._cleared = {place: old for place, old in self._cleared.items() if old[1] > now}
        if self._cleared:
            self._changed(min(until for _, until in self._cleared.values()) - now)
        return [*self._changes.among(self._picture(), is_new_connection), *self._claim()]


_shared: Panel | None = None
_shared_lock = threading.Lock()


def shared_panel() -> Panel:
    """A program has one panel, however many objects it makes for it."""
    global _shared
    with _shared_lock:
        if not _shared:
            _shared = Panel()
        return _shared
