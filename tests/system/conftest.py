"""Fixtures that end whatever a test has started."""

import contextlib
import os
import shutil
import subprocess

import pytest
from rig.broker import Broker
from rig.devices import DEVICES, EVERY_DEVICE, on_own_conf
from rig.places import LCDD, MOSQUITTO
from rig.screens import Screens
from rig.server import Server
from rig.stepper import Stepper


@pytest.fixture
def stack():
    with contextlib.ExitStack() as exits:
        yield exits


@pytest.fixture
def serve(stack):
    return lambda *args, **options: stack.enter_context(Server(*args, **options))


@pytest.fixture
def plug(stack):
    """A model of a device, by its name or its class."""
    return lambda kind, *args, **options: stack.enter_context(
        DEVICES.get(kind, kind)(*args, **options))


@pytest.fixture
def drive(stack):
    """Our daemon on a model. Each setting is as in "panel.repair=1s"."""
    return lambda device, *settings: stack.enter_context(
        on_own_conf(device, *(f"-o{setting}" for setting in settings)))


@pytest.fixture
def simulate(stack):
    """A stepper on a model, by its name or its class."""
    return lambda kind, *settings, **options: stack.enter_context(
        Stepper(EVERY_DEVICE.get(kind, kind), *settings, **options))


@pytest.fixture
def screens(stack, tmp_path):
    return lambda *args, **options: stack.enter_context(Screens(tmp_path, *args, **options))


@pytest.fixture
def spawn(stack):
    def start(*argv, **options):
        process = stack.enter_context(subprocess.Popen(list(map(str, argv)), **options))
        stack.callback(process.kill)
        return process

    return start


@pytest.fixture
def need():
    """Skip for want of a tool, except where LCDMUX_SKIP=never says that all are installed."""

    def check(present, what):
        if not present:
            assert os.environ.get("LCDMUX_SKIP") != "never", f"{what} is missing"
            pytest.skip(f"needs {what}, which ./bootstrap check provides")

    return check


@pytest.fixture
def lcdproc(need):
    need(LCDD.exists(), "Debian's LCDproc")


@pytest.fixture
def broker(stack, need):
    need(MOSQUITTO.exists() and shutil.which("mosquitto_sub"), "mosquitto")
    return stack.enter_context(Broker())
