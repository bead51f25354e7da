"""A stand-in for the widely copied files lcddriver.py and I2C_LCD_driver.py."""

from __future__ import annotations

from typing import Iterable, NoReturn, Sequence

from ._cells import BLOCK_CODE, DEGREE_CODE, split_cells
from ._missing import cannot_be_done, missing_name
from ._panel import EMPTY_GLYPH, shared_panel
from ._screen import glyph_rows

# The controller's instructions, by the names that those programs use.
LCD_CLEARDISPLAY, LCD_RETURNHOME, LCD_DISPLAYCONTROL = 0x01, 0x02, 0x08
LCD_SETCGRAMADDR, LCD_SETDDRAMADDR = 0x40, 0x80
LCD_DISPLAYON, LCD_CURSORON, LCD_BLINKON = 0x04, 0x02, 0x01

_SECOND_LINE = 0x40


class lcd:
    """It has the panel's size. Any arguments, such as an address, are ignored."""

    def __init__(self, *_: object, **__: object) -> None:
        self._panel = shared_panel()
        self._panel.start(*self._panel.size)
        self._glyph_address: int | None = None

    def __getattr__(self, name: str) -> NoReturn:
        raise missing_name("lcdmux.lcddriver.lcd", name)

    def close(self) -> None:
        """Wait until the daemon has every change. It is needed only before os._exit() or exec."""
        self._panel.flush()

    def _put(self, text: str) -> None:
        """The size is taken anew, as the daemon may have come back with another panel."""
        self._panel.columns, self._panel.rows = self._panel.size
        for cell in split_cells(text.replace(BLOCK_CODE, "█"), self._panel.previous_cell()):
            row, column = self._panel.cursor
            if 0 <= column < self._panel.columns:
                self._panel.put(cell, (row, column + 1))
            else:
                self._panel.cursor = row, column + 1

    def lcd_display_string(self, string: object, line: int = 1, pos: int = 0) -> None:
        """Lines count from 1, and pos from 0."""
        with self._panel.changing():
            self._panel.cursor, self._glyph_address = (line - 1, pos), None
            self._put(str(string))

    def lcd_display_string_pos(self, string: object, line: int, pos: int) -> None:
        self.lcd_display_string(string, line, pos)

    def lcd_clear(self) -> None:
        self._panel.clear()
        self._glyph_address = None

    def backlight(self, state: int) -> None:
        with self._panel.changing():
            self._panel.is_lit = bool(state)

    def lcd_backlight(self, state: int | str) -> None:
        """The copies of the file take "on" and "off", in any case, or else 1 and 0."""
        if not isinstance(state, str):
            self.backlight(state)
        elif state.lower() in ("on", "off"):
            self.backlight(state.lower() == "on")
        else:
            raise ValueError(f"the light is 'on', 'off', 1 or 0, not {state!r}")

    def lcd_load_custom_chars(self, fontdata: Iterable[Sequence[int]]) -> None:
        """The bitmaps become chr(0), chr(1) and so on."""
        glyphs = [glyph_rows(bitmap) for bitmap in fontdata]
        if len(glyphs) > 8:
            raise ValueError(f"a panel has 8 glyphs, not {len(glyphs)}")
        with self._panel.changing():
            self._panel.glyphs.update(enumerate(glyphs))

    def lcd_write_char(self, charvalue: int, mode: int = 1) -> None:
        """Write a character at the cursor. After a glyph's address, it is a row of that glyph."""
        with self._panel.changing():
            if self._glyph_address is None:
                self._put(chr(charvalue).replace(DEGREE_CODE, "°"))
                return
            slot, y = divmod(self._glyph_address % 64, 8)
            rows = [int(row) for row in self._panel.glyphs.get(slot, EMPTY_GLYPH).split()]
            rows[y] = charvalue
            self._panel.glyphs[slot] = glyph_rows(rows)
            self._glyph_address += 1

    def lcd_write(self, cmd: int, mode: int = 0) -> None:
        """Take an address, or an instruction that clears, goes home or switches the display."""
        if mode & 1:
            self.lcd_write_char(cmd)
        elif cmd == LCD_CLEARDISPLAY:
            self.lcd_clear()
        else:
            self._obey(cmd)

    def _obey(self, cmd: int) -> None:
        with self._panel.changing():
            if cmd & LCD_SETDDRAMADDR:
                self._move_to(cmd & 0x7F)
            elif cmd & LCD_SETCGRAMADDR:
                self._glyph_address = cmd & 0x3F
            elif cmd == LCD_RETURNHOME:
                self._move_to(0)
            elif cmd & ~0x07 == LCD_DISPLAYCONTROL:
                self._panel.is_on = bool(cmd & LCD_DISPLAYON)
                self._panel.cursor_style = (
                    "block" if cmd & LCD_BLINKON else "under" if cmd & LCD_CURSORON else "off")
            else:
                raise cannot_be_done(f"the instruction {cmd:#04x}")

    def _move_to(self, address: int) -> None:
        """Rows 3 and 4 go on from rows 1 and 2."""
        columns, rows = self._panel.size
        row, column = divmod(address, _SECOND_LINE)
        if rows > 2 and column >= columns:
            row, column = row + 2, column - columns
        self._panel.cursor, self._glyph_address = (row, column), None


Lcd = lcd


def __getattr__(name: str) -> NoReturn:
    raise missing_name(__name__, name)
