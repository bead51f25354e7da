"""What earlier releases offered and stored. Each folder of released/ was made by that release.

A .printed file is its --check-config output for the .conf beside it, and a .pages file is what its
"screens --once" printed for the .screens beside it. commands.json has what its lcdmux command sent,
the replies that its daemon gave, and the types in its JSON.
"""

import json
import re
import subprocess
from pathlib import Path

import pytest
from rig.client import Client
from rig.places import COMMAND, DAEMON

RELEASED = Path(__file__).parent / "released"


def by_section(printed):
    sections = (block.splitlines() for block in printed.split("\n\n"))
    return {lines[0]: lines[1:] for lines in sections}


def named(path):
    return f"{path.parent.name}/{path.name}"


@pytest.mark.parametrize(
    "path", sorted([*RELEASED.glob("*/*.conf"), *RELEASED.glob("*/*.printed")]), ids=named)
def test_a_file_still_gives_every_setting_its_value(path):
    printed = subprocess.run([DAEMON, "--check-config", "-c", path], check=True, text=True,
                             capture_output=True).stdout
    for section, lines in by_section(path.with_suffix(".printed").read_text()).items():
        assert [line for line in by_section(printed)[section] if line in lines] == lines


@pytest.mark.parametrize("path", sorted(RELEASED.glob("*/*.screens")), ids=named)
def test_a_screens_file_still_gives_its_pages(path):
    printed = subprocess.run([COMMAND, "screens", "--once", "--size", "20x2", path], check=True,
                             text=True, capture_output=True).stdout
    assert printed == path.with_suffix(".pages").read_text()


def test_a_script_finds_the_default_file_in_the_help():
    printed = subprocess.run([DAEMON, "--help"], check=True, text=True, capture_output=True).stdout
    assert re.search(r"^Without -c it reads /.*/lcdmux\.conf, if there is one\.$", printed, re.M)


def check_shape(value, shape):
    if isinstance(shape, dict):
        for key in shape:
            check_shape(value[key], shape[key])
    elif isinstance(shape, list):
        check_shape(value[0], shape[0])
    else:
        assert type(value).__name__ == shape


@pytest.mark.parametrize("path", sorted(RELEASED.glob("*/commands.json")), ids=named)
def test_its_command_gets_the_replies_that_it_expects(serve, path):
    server = serve()
    for case in json.loads(path.read_text()):
        address = server.control if case["socket"] == "control" else ("127.0.0.1", server.port)
        server.clients.append(client := Client(address, hello=False))
        for line, wanted in zip(case["sent"], case["replies"], strict=True):
            if wanted == "data":
                document = client.data(line)
                assert document.endswith("\n")
                if "shape" in case:
                    check_shape(json.loads(document), case["shape"])
            else:
                reply = client.ask(line)
                assert ("huh?" if reply.startswith("huh?") else reply) == wanted, case["command"]
                assert "Invalid command" not in reply
