"""The errors for what a stand-in does not have."""

from __future__ import annotations

import opcode
import sys

ADVICE = ('Go back to the original import, and start the program with "lcdmux run", which takes '
          "any driver for a PCF8574 backpack.")


def missing_name(owner: str, name: str) -> Exception:
    """For a __getattr__() to raise."""
    text = f"{owner} is a stand-in, and has no {name!r}. {ADVICE}"
    user = sys._getframe(1).f_back
    # "from ... import" would put a text of its own in the place of an AttributeError's.
    if user and user.f_code.co_code[user.f_lasti] == opcode.opmap["IMPORT_FROM"]:
        return ImportError(text)
    return AttributeError(text)


def cannot_be_done(what: str) -> NotImplementedError:
    return NotImplementedError(
        f"{what} cannot be done: lcdmuxd owns the controller, and shares it among programs. "
        + ADVICE)
