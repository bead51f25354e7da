"""The manual and the tree's rules, against the code."""

import graphlib
import os
import re
import subprocess

import pytest
from rig.places import BUILD, COMMAND, DAEMON, SOURCE
from rig.server import free_port
from rig.waiting import TIMEOUT, eventually

PAGES = [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]


def output(*argv, **options):
    return subprocess.run(argv, check=True, capture_output=True, text=True, **options).stdout


def page(name):
    return (SOURCE / "docs" / name).read_text()


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, flags=re.M | re.S)


def test_every_setting_is_in_the_man_page_with_its_default():
    lists = ["screens.hello", "screens.goodbye", "keypad.key", "buttons.key", "evdev.key"]
    printed = output(DAEMON, "--check-config", "-c", os.devnull, *(f"-o{n}=1 x" for n in lists))
    wanted, documented = set(), set()
    for section, body in re.findall(r"^\[(\w+)\]\n((?:.+\n)+)", printed, flags=re.M):
        for key, value in re.findall(r"(\w+) = (.*)", body):
            wanted.add((section, key, "" if value in ('""', "1 x") else value))
    for section, body in re.findall(r"^\.Ss \[(\w+)\]\n(.*?)^\.El", page("lcdmux.conf.5"),
                                    flags=re.M | re.S):
        for key, value in re.findall(r'^\.It Ic (\w+)(?: Li "= (.*)")?', body, flags=re.M):
            documented.add((section, key, value))
    assert documented == wanted


def test_every_flag_and_subcommand_is_in_its_man_page():
    for flag in re.findall(r"--([a-z-]+)", output(DAEMON, "--help")):
        assert f"Fl -{flag}" in page("lcdmuxd.8")
    subcommands = re.findall(r"^  ([a-z]+) ", output(COMMAND, "--help"), flags=re.M)
    assert subcommands == re.findall(r"^\.It Cm (\w+)", page("lcdmux.1"), flags=re.M)
    for subcommand in subcommands:
        text = output(COMMAND, subcommand, "--help")
        assert "Examples:" in text
        for option in re.findall(r"--([a-z]+)", text):
            assert f"Fl -{option}" in page("lcdmux.1")


def test_every_command_is_on_the_protocol_page():
    names = re.findall(r'\[VERB_\w+\] = \{ "(\w+)"', (SOURCE / "protocol/command.c").read_text())
    assert names
    assert [name for name in names if f"`{name}`" not in page("protocol.md")] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere_and_configurations_load(path):
    for target, heading in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", path.read_text()):
        linked = path.parent / (target or path.name)
        assert linked.exists()
        assert not heading or re.search(f"^#+ {heading.replace('-', ' ')}$", linked.read_text(),
                                        flags=re.M | re.I)
    for config in blocks(path.read_text(), "ini"):
        if "[screen " in config:
            assert "/dev/stdin:" not in subprocess.run(
                [COMMAND, "screens", "--port", str(free_port()), "/dev/stdin"], input=config,
                capture_output=True, text=True, timeout=TIMEOUT).stderr
        else:
            assert output(DAEMON, "--check-config", "-c", "/dev/stdin", input=config)


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_to_what_is_installed_with_the_manual(path):
    listed = (SOURCE / "docs/local.mk").read_text().split("dist_manual_DATA")[1]
    installed = {PAGES[0], *(SOURCE / name for name in re.findall(r"docs/\S+", listed))}
    targets = re.findall(r"\]\(([^)#]+)", path.read_text())
    assert {path, *((path.parent / target).resolve() for target in targets)} <= installed


def test_the_table_of_devices_has_every_backend_and_lcdd_name_and_its_lines_load():
    def allowed(config):
        refusal = subprocess.run([DAEMON, "--check-config", "-c", "/dev/stdin"], input=config,
                                 capture_output=True, text=True).stderr
        return set(re.split("values are |these work: ", refusal.strip())[1].split(", "))

    rows = re.findall(r"^\| [^|]+ \| (`[^|]+) \|([^|]*)\|.*\|.*\|$", page("devices.md"), re.M)[1:]
    lines = [re.findall("`(.*?)`", cell) for cell, _ in rows]
    assert {backend for backend, *_ in lines} | {"emulator"} == allowed("[panel]\nbackend = ?")
    names = {name for _, cell in rows for name in re.findall("`(?:Driver=)?(.*?)`", cell)}
    assert names | {"hd44780", "curses", "text", "linux_input"} == allowed(
        "[server]\nDriver=?") | allowed("[server]\nDriver=hd44780\n[hd44780]\nConnectionType=?")
    for backend, *more in lines:
        flags = [f"-o{line.replace(' ', '')}" for line in (f"panel.backend={backend}", *more)]
        assert output(DAEMON, "--check-config", "-c", os.devnull, *flags)


def test_the_wiring_page_shows_the_shipped_examples():
    examples = {path.read_text() for path in SOURCE.glob("etc/examples/*")}
    assert set(blocks(page("wiring.md"), "ini")) == examples


def test_the_readmes_examples_run(serve):
    server, readme = serve(), PAGES[0].read_text()
    server.client().run(*blocks(readme, "text")[0].splitlines())
    eventually(lambda: server.rows()[0][:12], "Hello, world")
    output("sh", "-ec", blocks(readme, "sh")[1], cwd=BUILD, env=server.command_env())
    eventually(lambda: server.rows()[0][:11], "Backup done")


def test_the_readmes_screens_file_gives_its_picture(serve, screens):
    server = serve()
    screens(server, blocks(PAGES[0].read_text(), "ini")[0])
    picture = r"\d\d:\d\d +CPU \d+%Disk free +[\d.,]+[KMGTP]?"
    eventually(lambda: re.fullmatch(picture, "".join(server.rows())))


def test_bash_completes_subcommands_options_and_values():
    def complete(program, *words):
        script = ('. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
                  '_lcdmux "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"')
        return output("bash", "-c", script, SOURCE / "etc/completions/lcdmux", program, *words)

    assert complete(COMMAND, "s") == "screens show snapshot status sysinfo\n"
    assert complete(COMMAND, "show", "--a") == "--align\n"
    assert complete(COMMAND, "show", "--priority", "a") == "alert\n"
    assert complete(DAEMON, "-o", "panel.si") == "panel.size\n"
    assert complete(DAEMON, "-d", "h") == "hd44780\n"


def folder_order():
    return re.findall(r"^\| `((?:common|protocol|daemon/)[\w/]*)` \|", page("architecture.md"),
                      flags=re.M)


def folder_of(path):
    """A device's own folder counts as a part of daemon/backend."""
    return re.sub("(daemon/backend)/(?!lcdd).*", r"\1", os.path.dirname(path))


def includes_of(path):
    return re.findall(r'#include "(.*\.h)"', (SOURCE / path).read_text())


def folders_reached_from(path):
    seen, waiting = set(), [path]
    while waiting:
        new = set(includes_of(waiting.pop())) - seen
        seen |= new
        waiting += new
    return {folder_of(header) for header in seen}


def sources_in(folder):
    paths = (path.relative_to(SOURCE) for path in (SOURCE / folder).rglob("*.[ch]"))
    return [str(path) for path in paths if folder_of(path) == folder]


def test_includes_point_one_way():
    order = folder_order()
    folders = {folder_of(path.relative_to(SOURCE)) for path in SOURCE.glob("daemon/*/**/*.c")}
    assert folders <= set(order)
    allowed = {folder: order[:place + 1] for place, folder in enumerate(order)}
    clients = ["clients", "clients/lib", "clients/sysinfo", "clients/screens"]
    shared = ["common", "common/ini", "protocol", "daemon/text", "clients/lib"]
    for folder in clients:
        allowed[folder] = shared + (clients if folder == "clients" else [folder])
    # "lcdmux run" has the daemon's model of a backpack. Its library must stay thin.
    model = ["clients/run", "daemon/base", "daemon/backend",
             *(folder for folder in order if folder.startswith("daemon/panel"))]
    allowed["clients"] += model
    allowed["clients/run"] = shared + model
    allowed["clients/run/library"] = ["common", "clients/run", "clients/run/library"]
    for folder, below in allowed.items():
        for path in sources_in(folder):
            assert folders_reached_from(path) <= set(below), path


def test_the_daemons_top_folders_form_no_circle_and_scene_and_panel_are_strangers():
    def top(folder):
        return "/".join(folder.split("/")[:2])

    reached = {top(folder): set() for folder in folder_order()}
    for folder in folder_order():
        for path in sources_in(folder):
            reached[top(folder)] |= set(map(top, folders_reached_from(path))) - {top(folder)}
    graphlib.TopologicalSorter(reached).prepare()
    assert "daemon/panel" not in reached["daemon/scene"]
    assert "daemon/scene" not in reached["daemon/panel"]


@pytest.mark.parametrize("folder", [name for name in folder_order() if "/server" in name])
def test_the_input_side_and_the_views_reach_no_header_of_a_device(folder):
    assert sources_in(folder)
    for path in sources_in(folder):
        assert [reached for reached in folders_reached_from(path)
                if re.match("daemon/(backend|panel/(hd44780|addressed|emulator))", reached)
                ] == [], path


def test_the_files_of_the_scene_do_not_call_one_another_in_a_circle():
    texts = {path.stem: path.read_text() for path in SOURCE.glob("daemon/scene/*.c")}
    owners = {function: name for name, text in texts.items()
              for function in re.findall(r"^(?!static)\w[^\n(=]*?(\w+)\(", text, flags=re.M)}
    calls = {name: {owners[word] for word in re.findall(r"(\w+)\(", text) if word in owners}
             - {name} for name, text in texts.items()}
    order = list(graphlib.TopologicalSorter(calls).static_order())
    assert order.index("arbiter") < order.index("screen") < order.index("client")


def test_the_functions_that_the_architecture_page_names_are_where_it_says():
    steps = re.findall(r"`([\w/]+\.c)` \| `(\w+)` \|", page("architecture.md"))
    assert len(steps) > 10
    for path, function in steps:
        assert re.search(rf"^\w.*\b{function}\(", (SOURCE / "daemon" / path).read_text(), re.M)


def test_the_examples_of_new_devices_compile():
    examples = blocks(page("architecture.md"), "c")
    assert examples
    for example in examples:
        output("cc", "-fsyntax-only", "-std=c11", "-D_GNU_SOURCE", "-Wall", "-Wextra", "-Werror",
               f"-I{SOURCE}", "-xc", "-", input=example)


def test_a_further_panels_unit_has_the_same_sandbox():
    first, further = (path.read_text().splitlines() for path in (
        SOURCE / "systemd/lcdmuxd.service", BUILD / "systemd/lcdmuxd@.service"))
    assert {line.split("=")[0] for line in set(first) ^ set(further)} == {
        "Description", "Conflicts", "After", "ExecStart", "RuntimeDirectory"}
