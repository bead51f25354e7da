"""Waiting for a state, so that no test depends on how fast the machine is."""

import time

TIMEOUT = 30


def eventually(look, accept=bool, seconds=TIMEOUT):
    """Return what look() gives once it is accepted, or equals accept."""
    deadline = time.monotonic() + seconds
    while True:
        seen = look()
        if accept(seen) if callable(accept) else seen == accept:
            return seen
        assert time.monotonic() < deadline, f"still {seen!r}, and not {accept!r}"
        time.sleep(0.01)


def containing(part):
    return lambda seen: part in str(seen)
