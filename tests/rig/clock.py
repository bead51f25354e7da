"""The models' time, in nanoseconds. It is the real one, unless a stepper has started a Timeline."""

import heapq
import itertools
import mmap
import time

MICROSECOND, MILLISECOND, SECOND = 1000, 1_000_000, 1_000_000_000

timeline = None


class Timeline:
    """Simulated time and what is to happen in it. stepper.c reads the time from the file."""

    def __init__(self, path):
        path.write_bytes(bytes(8))
        with path.open("r+b") as file:
            self.shared = memoryview(mmap.mmap(file.fileno(), 8)).cast("q")
        self.shared[0] = SECOND
        self.events, self.order = [], itertools.count()

    def advance(self, until, is_woken=bool):
        """Let things happen until that time, or until is_woken() says that it is enough."""
        while self.events and self.events[0][0] <= until:
            self.shared[0], _, action, arguments = heapq.heappop(self.events)
            action(*arguments)
            if is_woken():
                return
        self.shared[0] = max(until, self.shared[0])


def now():
    return timeline.shared[0] if timeline else time.monotonic_ns()


def at(when, action, *arguments):
    """In simulated time only."""
    event = (max(int(when), now()), next(timeline.order), action, arguments)
    heapq.heappush(timeline.events, event)


def sleep_until(when):
    if timeline:
        timeline.advance(int(when))
    else:
        time.sleep(max(0, when - now()) / SECOND)
