"""A stand-in for CharLCD of RPLCD.i2c and RPLCD.gpio."""

from __future__ import annotations

from typing import Any, NamedTuple, NoReturn, Sequence

from ._cells import GLYPHS, split_cells
from ._link import log
from ._missing import ADVICE, cannot_be_done, missing_name
from ._panel import shared_panel
from ._screen import glyph_rows

# The arguments of the two classes, in their orders.
_SHARED = ["cols", "rows", "dotsize", "charmap", "auto_linebreaks"]
_I2C = ["i2c_expander", "address", "expander_params", "port", *_SHARED, "backlight_enabled"]
_GPIO = ["numbering_mode", "pin_rs", "pin_rw", "pin_e", "pins_data", "pin_backlight",
         "backlight_mode", "backlight_enabled", *_SHARED, "compat_mode"]
_NAMES = [*_I2C, *_GPIO, "pin_contrast"]

_CURSOR_STYLES = {"hide": "off", "line": "under", "blink": "block"}

# What the usual ROM, A00, has where it is not ASCII (HD44780U, table 4).
_A00 = {0x7E: "→", 0x7F: "←", **{code: chr(0xFF61 + code - 0xA1) for code in range(0xA1, 0xDF)},
        **dict(enumerate("°αäβεμσρg√ jˣ¢Ⱡñöpqθ∞ΩüΣπxy千万円÷ █", 0xDF))}


class LCDConfig(NamedTuple):
    rows: int
    cols: int
    dotsize: int


class CharLCD:
    """It takes either class's arguments. The wiring is the daemon's business, and is ignored."""

    def __init__(self, *arguments: Any, **named: Any) -> None:
        is_i2c = bool(arguments) and isinstance(arguments[0], str)
        given = {**dict(zip(_I2C if is_i2c else _GPIO, arguments)), **named}
        for name in given:
            if name not in _NAMES:
                raise TypeError(f"CharLCD() has no argument {name!r}. {ADVICE}")
        self.lcd = LCDConfig(given.get("rows", 4), given.get("cols", 20), given.get("dotsize", 8))
        self.auto_linebreaks: bool = given.get("auto_linebreaks", True)
        self._codes = {} if given.get("charmap") == "A02" else _A00
        self._step = 1
        self._has_just_wrapped = False
        self._panel = shared_panel()
        self._panel.start(self.lcd.cols, self.lcd.rows)
        if not given.get("backlight_enabled", True):
            self.backlight_enabled = False
        if (self.lcd.cols, self.lcd.rows) != self._panel.size:
            log.warning("CharLCD was made for %dx%d, but the panel is %dx%d; give it cols and "
                        "rows, or set panel.size", self.lcd.cols, self.lcd.rows, *self._panel.size)

    def __getattr__(self, name: str) -> NoReturn:
        raise missing_name("lcdmux.rplcd.CharLCD", name)

    def close(self, clear: bool = False) -> None:
        if clear:
            self.clear()
        self._panel.flush()

    def _put(self, cell: str) -> None:
        row, column = self._panel.cursor
        column += self._step
        self._has_just_wrapped = self.auto_linebreaks and not 0 <= column < self.lcd.cols
        if self._has_just_wrapped:
            row, column = (row + 1) % self.lcd.rows, self._first_column()
        self._panel.put(cell, (row, column))

    def _first_column(self) -> int:
        return 0 if self._step > 0 else self.lcd.cols - 1

    def write_string(self, value: str) -> None:
        """Just after an automatic break, a CR LF is dropped, as it would leave an empty row."""
        with self._panel.changing():
            cells = split_cells(value, self._panel.previous_cell())[::-1]
            while cells:
                cell, (row, column) = cells.pop(), self._panel.cursor
                if self._has_just_wrapped and {cell, *cells[-1:]} == {"\r", "\n"}:
                    cells.pop()
                elif cell == "\r":
                    self._panel.cursor = row, self._first_column()
                elif cell == "\n":
                    self._panel.cursor = (row + 1) % self.lcd.rows, column
                else:
                    self._put(cell)

    def write(self, value: int) -> None:
        """Write a code of the controller's: a glyph's, or a character's in the ROM."""
        if value not in range(256):
            raise ValueError(f"a code is a number from 0 to 255, not {value!r}")
        with self._panel.changing():
            self._put(GLYPHS[value % 8] if value < 16 else self._codes.get(value, chr(value)))

    def cr(self) -> None:
        self.write_string("\r")

    def lf(self) -> None:
        self.write_string("\n")

    def crlf(self) -> None:
        self.write_string("\r\n")

    def clear(self) -> None:
        self._panel.clear()

    def home(self) -> None:
        with self._panel.changing():
            self._panel.cursor, self._panel.shift = (0, 0), 0

    def shift_display(self, amount: int) -> None:
        """Move all rows to the right, or with a negative amount to the left."""
        with self._panel.changing():
            self._panel.shift += amount

    def create_char(self, location: int, bitmap: Sequence[int]) -> None:
        if location not in range(8):
            raise ValueError(f"a glyph's location is a number from 0 to 7, not {location!r}")
        with self._panel.changing():
            self._panel.glyphs[location] = glyph_rows(bitmap)

    def command(self, value: int) -> NoReturn:
        raise cannot_be_done("command()")

    @property
    def cursor_pos(self) -> tuple[int, int]:
        """The row and the column, from 0."""
        return self._panel.cursor

    @cursor_pos.setter
    def cursor_pos(self, position: Sequence[int]) -> None:
        if not hasattr(position, "__len__") or len(position) != 2:
            raise ValueError("the cursor's position is a row and a column")
        row, column = position
        is_inside = row in range(self.lcd.rows) and column in range(self.lcd.cols)
        if self.auto_linebreaks and not is_inside:
            raise ValueError(f"{position!r} is outside {self.lcd.rows} rows of {self.lcd.cols}")
        with self._panel.changing():
            self._panel.cursor = int(row), int(column)

    @property
    def cursor_mode(self) -> str:
        return {style: mode for mode, style in _CURSOR_STYLES.items()}[self._panel.cursor_style]

    @cursor_mode.setter
    def cursor_mode(self, mode: str) -> None:
        if mode not in _CURSOR_STYLES:
            raise ValueError(f"cursor_mode is 'hide', 'line' or 'blink', not {mode!r}")
        with self._panel.changing():
            self._panel.cursor_style = _CURSOR_STYLES[mode]

    @property
    def backlight_enabled(self) -> bool:
        return self._panel.is_lit

    @backlight_enabled.setter
    def backlight_enabled(self, is_lit: bool) -> None:
        self._set_backlight_enabled(is_lit)

    def _set_backlight_enabled(self, is_lit: bool) -> None:
        """It is private in RPLCD too, but programs call it."""
        with self._panel.changing():
            self._panel.is_lit = bool(is_lit)

    @property
    def display_enabled(self) -> bool:
        return self._panel.is_on

    @display_enabled.setter
    def display_enabled(self, is_on: bool) -> None:
        with self._panel.changing():
            self._panel.is_on = bool(is_on)

    @property
    def text_align_mode(self) -> str:
        """With "right", the cursor moves to the left after each character."""
        return "left" if self._step > 0 else "right"

    @text_align_mode.setter
    def text_align_mode(self, mode: str) -> None:
        if mode not in ("left", "right"):
            raise ValueError(f"text_align_mode is 'left' or 'right', not {mode!r}")
        self._step = 1 if mode == "left" else -1

    @property
    def write_shift_mode(self) -> str:
        return "cursor"

    @write_shift_mode.setter
    def write_shift_mode(self, mode: str) -> None:
        if mode != "cursor":
            raise NotImplementedError(
                f"write_shift_mode can only be 'cursor', but there is shift_display(). {ADVICE}")


def __getattr__(name: str) -> NoReturn:
    raise missing_name(__name__, name)
