"""Use a character LCD that lcdmuxd shares among programs. docs/programs.md is the manual."""

from ._connection import NoDaemonError
from ._screen import Bar, Screen

__all__ = ["Bar", "NoDaemonError", "Screen"]
