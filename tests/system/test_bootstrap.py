"""./bootstrap install, with stand-ins for the commands that would change this machine."""

import os
import shutil
import subprocess

import pytest
from rig.places import SOURCE
from rig.waiting import TIMEOUT

NOTE = 'echo "$(basename "$0") $*" >>"$CALLS"'
COMMANDS = {
    "sudo": 'exec "$@"', "apt-get": NOTE, "usermod": NOTE, "pgrep": "false",
    "systemctl": '[ "$2" = is-active ]', "dpkg-query": "echo install ok installed",
    "id": 'case $1 in -u) echo 1000 ;; -un) echo pi ;; *) echo pi "$MORE_GROUPS" ;; esac',
    "dpkg-buildpackage": 'echo "the compiler says so"; [ -z "$FAILS" ] || exit 2\n'
                         "touch ../lcdmux.changes ../lcdmux.deb ../python3-lcdmux.deb"}


@pytest.fixture
def install(tmp_path):
    """Returns its status, what it said, and the calls that change the machine."""
    (tmp_path / "bin").mkdir()
    for name, script in COMMANDS.items():
        (tmp_path / "bin" / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "bin" / name).chmod(0o755)
    shutil.copy(SOURCE / "bootstrap", tmp_path)
    (tmp_path / "calls").touch()

    def run(answer, **variables):
        env = {"PATH": f"{tmp_path}/bin:{os.environ['PATH']}", "CALLS": tmp_path / "calls"}
        result = subprocess.run([tmp_path / "bootstrap", "install"], env=env | variables, text=True,
                                input=answer, capture_output=True, timeout=TIMEOUT)
        return result.returncode, result.stdout + result.stderr, (tmp_path / "calls").read_text()

    return run


@pytest.mark.parametrize("answer, joins", [("y\n", True), ("\n", True), ("n\n", False),
                                           ("", False)])
def test_it_installs_both_packages_and_adds_to_the_group_only_after_a_yes(install, answer, joins):
    status, said, calls = install(answer)
    assert status == 0 and "sudo lcdmuxd --detect" in said
    assert "/lcdmux.deb" in calls and "/python3-lcdmux.deb" in calls
    assert ("usermod --append --groups lcdmux pi" in calls) == joins


def test_a_member_of_the_group_is_not_asked(install):
    status, said, calls = install("y\n", MORE_GROUPS="lcdmux")
    assert (status, "?" in said, "usermod" in calls) == (0, False, False)


def test_a_build_that_fails_shows_why_and_installs_nothing(install):
    status, said, calls = install("y\n", FAILS="yes")
    assert (status, calls) == (1, "") and "the compiler says so" in said
