"""Where the programs under test are."""

import os
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LCDMUX_BUILD", SOURCE))
DAEMON = BUILD / "daemon/lcdmuxd"
COMMAND = BUILD / "clients/lcdmux"
TAP = BUILD / "tests/rig/pintap.so"
BRIDGE = BUILD / "tests/rig/bridge.so"
STEPPER = BUILD / "tests/rig/stepper"

CACHE = SOURCE / ".cache"
LCDPROC = CACHE / "lcdproc"  # unpacked by "./bootstrap check"
LCDD = LCDPROC / "usr/sbin/LCDd"
MOSQUITTO = CACHE / "mosquitto/usr/sbin/mosquitto"


def is_sanitized():
    return any(name in DAEMON.read_bytes() for name in (b"__asan_init", b"__tsan_init"))
