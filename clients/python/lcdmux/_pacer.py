"""Slows a loop that has no sleep of its own, because its author relied on the bus for that."""

from __future__ import annotations

import time

# The usual drivers need more than this for a character at 100 kHz, so we are never the slower.
CELL_SECONDS = 0.001

# A loop that does little else is held to one twentieth of a core.
SECONDS_PER_CPU_SECOND = 20

# A program that has rested may do this much at once.
CREDIT_SECONDS = 1

# Waking costs more than a call does, so sleeps are few and long.
SLEEP_SECONDS_MIN = 0.05


class Pacer:
    def __init__(self) -> None:
        self._ready_at = 0.0
        self._cpu_seconds = time.process_time()

    def count_call(self, cells: int) -> None:
        before, self._cpu_seconds = self._cpu_seconds, time.process_time()
        cost = min(max(self._cpu_seconds - before, 0) * SECONDS_PER_CPU_SECOND,
                   (1 + cells) * CELL_SECONDS)
        self._ready_at = max(self._ready_at, time.monotonic() - CREDIT_SECONDS) + cost

    def wait(self) -> None:
        seconds = self._ready_at - time.monotonic()
        if seconds >= SLEEP_SECONDS_MIN:
            time.sleep(seconds)
