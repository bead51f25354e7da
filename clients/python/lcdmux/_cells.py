"""Turns the text that a program gives to a stand-in into the cells of a panel."""

from __future__ import annotations

import re
import unicodedata

# The daemon knows glyphs by character. These are from Unicode's area for private use.
GLYPHS = [chr(0xF8F0 + slot) for slot in range(8)]

DEGREE_CODE, BLOCK_CODE = chr(223), chr(255)

_BAR = re.compile(BLOCK_CODE + "{2,}")


def split_cells(text: str, previous: str) -> list[str]:
    """An accent shares its letter's cell. The characters 0 to 7 are the glyphs.

    The text follows the cell "previous", which may be empty.
    """
    cells: list[str] = []
    for character in _BAR.sub(lambda bar: "█" * len(bar[0]), text):
        if character < "\x08":
            cells.append(GLYPHS[ord(character)])
        elif character < "\x80" or unicodedata.category(character) not in ("Mn", "Me", "Cf"):
            cells.append(_meaning(character, cells[-1] if cells else previous))
        elif cells and cells[-1] >= " " and len(cells[-1]) < 8:
            cells[-1] += character
    return cells


def _meaning(character: str, previous: str) -> str:
    """Programs write two codes of ROM A00 as characters. In a word, they are "ß" and "ÿ"."""
    if character == DEGREE_CODE and not _is_vowel(previous):
        return "°"
    if character == BLOCK_CODE and not previous[:1].isalpha():
        return "█"
    return character


def _is_vowel(cell: str) -> bool:
    return unicodedata.normalize("NFD", cell)[:1].lower() in list("aeiouy")
