"""lcdmux run, with programs that believe that they have the bus to themselves."""

import importlib.util
import os
import shutil
import signal
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from rig.backpack_driver import RS, pins_for
from rig.boards import Backpack
from rig.chips import Pcf8574
from rig.places import BRIDGE, BUILD, COMMAND, SOURCE, is_sanitized
from rig.terminal import Terminal
from rig.waiting import TIMEOUT, containing, eventually

PRELUDE = """import os, signal, sys, time
from smbus import SMBus
from rig.backpack_driver import Lcd, RS, pins_for
bus = SMBus(1)
"""
SHOW_EACH_LINE = """
lcd = Lcd(bus)
for line in sys.stdin:
    lcd.clear()
    lcd.show(line.strip())
    print("done", flush=True)
"""
SYSTEM_PATH = os.environ["PATH"] + ":/usr/sbin"


class Runner:
    """The bridge is always loaded, so that no program reaches a real bus. Its folder is empty."""

    def __init__(self, folder, spawn):
        self.folder, self.spawn = folder, spawn
        self.env = {"LD_PRELOAD": str(BRIDGE), "BRIDGE": str(folder), "PATH": SYSTEM_PATH}

    def script(self, text, name="program.py"):
        (self.folder / name).write_text(PRELUDE + textwrap.dedent(text))
        return [sys.executable, self.folder / name]

    def start(self, server, *words, command=COMMAND, **options):
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        return self.spawn(command, "run", *words, env=server.command_env() | self.env, text=True,
                          **pipes | options)

    def run(self, server, *words, given="", status=0, **options):
        """Returns what it wrote to its two streams."""
        process = self.start(server, *words, **options)
        streams = process.communicate(given, timeout=TIMEOUT)
        assert process.returncode == status, streams
        return streams


def ask(process, line):
    print(line, file=process.stdin, flush=True)
    return process.stdout.readline().strip()


@pytest.fixture
def runner(tmp_path, spawn, need):
    need(all(map(importlib.util.find_spec, ["smbus", "smbus2"])), "python3-smbus and smbus2")
    need(shutil.which("i2cset", path=SYSTEM_PATH), "i2c-tools")
    assert BRIDGE.exists()
    return Runner(tmp_path, spawn)


@pytest.fixture
def board(plug, runner):
    """A real backpack at 0x27, and relay boards at 0x20 and 0x3f, on the program's bus."""
    board = plug(Backpack)
    board.chips |= {0x20: Pcf8574(), 0x3F: Pcf8574()}
    runner.env |= board.env
    return board


def compile_program(folder, *flags):
    subprocess.run(["cc", "-pthread", *flags, "-o", folder / "program",
                    SOURCE / "tests/rig/backpack_program.c"], check=True)
    return folder / "program"


@pytest.mark.parametrize("module", ["smbus", "smbus2"])
@pytest.mark.parametrize("address", [0x27, 0x3F])
def test_a_python_program_shows_and_its_picture_stays(serve, runner, module, address):
    server = serve()
    program = runner.script(f"""
        import {module}
        lcd = Lcd({module}.SMBus(1), {address})
        lcd.show("21" + chr(223) + "C")
        lcd.show('"; bye', 1)
        os._exit(0)
    """, "clock.py")
    assert runner.run(server, *program) == ("", "")
    server.shows("21°C", '"; bye')
    assert server.command("clear", "--name", "clock.py").returncode == 0
    eventually(server.rows, containing("Cli: 0"))


def test_every_kind_of_transfer_reaches_the_pins_and_can_read_them(serve, runner):
    server = serve()
    output, _ = runner.run(server, *runner.script("""
        import smbus2
        Lcd(bus)
        other = smbus2.SMBus(1)
        a, b, c, d = (list(pins_for(ord(letter), RS)) for letter in "abcd")
        for i in (0, 2, 4):
            bus.write_byte_data(0x27, *a[i:i + 2])
        for i in (0, 3):
            bus.write_word_data(0x27, b[i], b[i + 1] | b[i + 2] << 8)
        bus.write_i2c_block_data(0x27, c[0], c[1:])
        answer = smbus2.i2c_msg.read(0x27, 2)
        other.i2c_rdwr(smbus2.i2c_msg.write(0x27, d), answer)
        print(list(answer) == [d[-1]] * 2, bus.read_byte(0x27) == d[-1],
              bus.read_byte_data(0x27, 0x58) == 0x58)
    """))
    assert output == "True True True\n"
    server.shows("abcd", "")


def test_i2cdetect_finds_the_display_and_i2cset_writes_to_it(serve, runner):
    server = serve()
    codes = [(0x33, 0), (0x32, 0), (0x28, 0), (0x0C, 0), (ord("s"), RS), (ord("h"), RS)]
    pins = " ".join(str(pins) for code in codes for pins in pins_for(*code))
    output, errors = runner.run(server, "sh", "-ec", f"""
        i2cdetect -y 1
        for pins in {pins}; do i2cset -y 1 0x27 $pins; done""")
    found = [word for line in output.splitlines()[1:] for word in line.split()[1:] if word != "--"]
    assert (found, errors) == (["27", "3f"], "")
    server.shows("sh", "")


@pytest.mark.parametrize("flags", ["", "-O2 -D_FORTIFY_SOURCE=2 -D_FILE_OFFSET_BITS=64"])
def test_a_c_program_writes_from_threads_children_and_copies(serve, runner, tmp_path, flags):
    server = serve()
    assert runner.run(server, compile_program(tmp_path, *flags.split())) == ("", "")
    server.shows("mdfx", "0123")


def test_the_real_panel_gets_nothing_and_its_neighbours_get_all(serve, runner, board):
    server = serve()
    output, _ = runner.run(server, "--address", "0x27", *runner.script("""
        lcd = Lcd(bus)
        for address, byte in [(0x20, 0x55), (0x3F, 0xAA), (0x20, 0x0F)]:
            bus.write_byte(address, byte)
            lcd.show(f"{bus.read_byte(address):x}")
        try:
            bus.read_byte(0x48)
        except OSError as error:
            print(error.strerror)
    """))
    assert board.writes == [(0x20, b"\x55"), (0x3F, b"\xaa"), (0x20, b"\x0f")]
    assert output == "Remote I/O error\n"
    server.shows("fa", "")


def test_with_a_panel_on_i2c_only_its_address_is_the_displays(drive, runner, board):
    server = drive(board)
    runner.run(server, *runner.script("""
        bus.write_byte(0x3F, 0x12)
        Lcd(bus).show("shared")
    """))
    server.shows("shared", "")
    assert [write for write in board.writes if write[0] != 0x27] == [(0x3F, b"\x12")]


def test_an_address_that_finds_nothing_gets_the_option_once(serve, runner):
    server = serve()
    program = runner.script("""
        for attempt in range(3):
            try:
                Lcd(bus, 0x26).show("found")
            except OSError:
                pass
    """)
    _, errors = runner.run(server, *program)
    assert errors.count("\n") == 1 and "--address 0x26" in errors
    assert runner.run(server, "--address=20", "--address", "0x21,0x26", *program) == ("", "")
    server.shows("found", "")


def test_another_pin_map_can_be_named(serve, runner):
    server = serve()
    runner.run(server, "--pins", "lcdproc", *runner.script("""
        class Rewired:
            def write_byte(self, address, pins):
                bus.write_byte(address, pins >> 4 | pins << 4 & 0xF0)
        Lcd(Rewired()).show("rewired")
    """))
    server.shows("rewired", "")


@pytest.mark.parametrize("words, cause", [
    (["--address", "0x80", "true"], "0x08 to 0x77"),
    (["--pins", "odd", "true"], "--pins"),
    (["--priority", "top", "true"], "priority"),
    (["--for", "1s", "true"], "--for"),
    ([], "usage"),
])
def test_a_wrong_option_is_named(serve, runner, words, cause):
    assert cause in runner.run(serve(), *words, status=2)[1]


def test_the_program_keeps_its_arguments_streams_environment_and_status(serve, runner):
    output, errors = runner.run(serve(), "--name", "x", *runner.script("""
        Lcd(bus)
        print(sys.argv[1:], input(), os.environ["LD_PRELOAD"].split()[1:])
        print(sorted(signal.pthread_sigmask(signal.SIG_BLOCK, [])), file=sys.stderr)
        sys.exit(7)
    """), "--help", "--", "--name", "a b", given="typed\n", status=7)
    assert output == f"['--help', '--', '--name', 'a b'] typed ['{BRIDGE}']\n"
    assert errors == "[]\n"


def test_the_program_inherits_no_ignored_signal_and_no_descriptor(serve, runner):
    look = ["sh", "-c", "grep ^Sig[IB] /proc/self/status; ls /proc/self/fd"]
    assert runner.run(serve(), *look)[0] == subprocess.check_output(look, text=True)


def test_signals_reach_the_program_and_its_death_by_one_is_ours(serve, runner):
    server = serve()
    process = runner.start(server, *runner.script("""
        lcd = Lcd(bus)
        numbers = [signal.SIGHUP, signal.SIGINT, signal.SIGUSR1, signal.SIGTERM]
        signal.pthread_sigmask(signal.SIG_BLOCK, numbers)
        print("ready", flush=True)
        for _ in numbers:
            print(signal.sigwait(numbers).name, flush=True)
        lcd.show("last words")
        os.kill(os.getpid(), signal.SIGKILL)
    """))
    assert process.stdout.readline() == "ready\n"
    for name in ("SIGTERM", "SIGHUP", "SIGUSR1", "SIGINT"):
        process.send_signal(getattr(signal, name))
        assert process.stdout.readline() == name + "\n"
    assert process.wait(TIMEOUT) == -signal.SIGKILL
    server.shows("last words", "")


def test_on_a_terminal_keys_act_once_and_the_picture_is_explained(serve, runner, stack, need):
    need(shutil.which("tmux"), "tmux")
    server = serve()
    python, script = runner.script("""
        Lcd(bus).show("typed")
        signal.signal(signal.SIGINT, lambda *_: os.write(1, b"<interrupted>"))
        print("terminal", os.isatty(0) and os.isatty(1))
        print("got", input())
    """, "it's.py")
    terminal = stack.enter_context(Terminal(200, 24))
    variables = runner.env | {"LCDMUX_CONTROL": server.control}
    terminal.type(" ".join(f"{name}={value}" for name, value in variables.items() if name != "PATH")
                  + f' {COMMAND} run {python} "{script}"')
    eventually(terminal.text, containing("terminal True"))
    terminal.press("C-c")
    eventually(terminal.text, containing("<interrupted>"))
    terminal.press("C-z")
    eventually(terminal.text, containing("Stopped"))
    terminal.type("fg; echo status $?")
    terminal.type("on")
    text = eventually(terminal.text, containing("status 0"))
    assert "got on" in text and text.count("<interrupted>") == 1
    assert "remove it with: lcdmux clear --name 'it'\\''s.py'" in text


def test_two_programs_of_one_name_take_turns_and_a_priority_covers_them(serve, runner):
    server = serve("[screens]\nduration = 200ms")
    program = runner.script(SHOW_EACH_LINE)
    first, second = runner.start(server, *program), runner.start(server, *program)
    assert ask(first, "one") == ask(second, "two") == "done"
    for text in ("one", "two", "one"):
        server.shows(text, "")
    runner.run(server, "--priority", "alert", "--name", "top", *program, given="alert\n")
    server.shows("alert", "")
    assert "alert" in [screen["priority"] for client in server.status()["clients"]
                       for screen in client["screens"]]


def test_it_outlives_a_restart_of_the_daemon(serve, runner):
    server = serve()
    process = runner.start(server, *runner.script(SHOW_EACH_LINE))
    assert ask(process, "before") == "done"
    server.shows("before", "")
    server.stop()
    assert ask(process, "meanwhile") == "done"
    server.start()
    server.shows("meanwhile", "")


def test_it_needs_a_daemon_at_the_start_unless_it_is_to_wait(serve, runner):
    server = serve()
    server.stop()
    program = runner.script(SHOW_EACH_LINE)
    assert runner.run(server, *program, given="never\n", status=3)[0] == ""
    process = runner.start(server, "--wait", *program)
    assert ask(process, "early") == "done"
    process.stdin.close()
    server.start()
    assert process.wait(TIMEOUT) == 0
    server.shows("early", "")


def test_before_the_first_daemon_no_guess_is_made_on_a_real_bus(drive, runner, board):
    server = drive(board)
    server.stop()
    process = runner.start(server, "--wait", *runner.script("""
        print("started", flush=True)
        bus.write_byte(0x3F, 0x12)
        Lcd(bus).show("patient")
    """))
    assert process.stdout.readline() == "started\n"
    server.start()
    server.shows("patient", "")
    assert (0x3F, b"\x12") in board.writes


def resident_kib(process):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(status.split("VmRSS:")[1].split()[0])


def test_a_daemon_that_stalls_neither_blocks_the_program_nor_grows_us(serve, runner):
    server = serve()
    process = runner.start(server, *runner.script("""
        import smbus2
        Lcd(bus)
        other = smbus2.SMBus(1)
        for line in sys.stdin:
            for number in range(int(line)):
                codes = [(1, 0)] + [(ord(digit), RS) for digit in str(number)]
                other.i2c_rdwr(smbus2.i2c_msg.write(0x27, [p for c in codes for p in pins_for(*c)]))
            print("done", flush=True)
    """))
    assert ask(process, 100) == "done"
    server.shows("99", "")
    before = resident_kib(process)
    server.process.send_signal(signal.SIGSTOP)
    try:
        assert ask(process, 1500) == "done"
        assert is_sanitized() or resident_kib(process) < before + 64
    finally:
        server.process.send_signal(signal.SIGCONT)
    server.shows("1499", "")


def test_if_it_is_killed_no_byte_falls_through_to_the_real_panel(serve, runner, board):
    process = runner.start(serve(), "--address", "27", *runner.script("""
        Lcd(bus)
        print(input(), flush=True)
        input()
        results = []
        for target, address in [(bus, 0x27), (SMBus(1), 0x27), (bus, 0x20), (bus, 0x27)]:
            try:
                results.append(target.write_byte(address, 0x55) or "sent")
            except OSError:
                results.append("failed")
        print(*results, flush=True)
    """))
    assert ask(process, "ready") == "ready"
    process.kill()
    process.wait()
    assert ask(process, "go on") == "failed failed sent failed"
    assert board.writes == [(0x20, b"\x55")]


def test_without_the_control_socket_it_says_that_the_picture_goes(serve, runner):
    server = serve()
    process = runner.start(server, "--port", server.port, *runner.script(SHOW_EACH_LINE))
    assert ask(process, "over TCP") == "done"
    server.shows("over TCP", "")
    assert "the group lcdmux" in process.communicate(timeout=TIMEOUT)[1]
    eventually(server.rows, containing("Cli: 0"))


def test_a_program_that_sends_nothing_is_pointed_to_the_stand_ins(serve, runner):
    _, errors = runner.run(serve(), "sh", "-c", "exit 5", status=5)
    assert "sh has sent the display nothing" in errors and "lcdmux.rplcd" in errors


def test_what_would_write_to_the_real_panel_is_not_started(serve, runner, tmp_path):
    server = serve()
    program = compile_program(tmp_path, "-static")
    for words in ([program], ["env", "A=1", program], ["timeout", "5", program]):
        assert "is linked statically" in runner.run(server, *words, status=126)[1]
    assert '"sudo lcdmux run' in runner.run(server, "sudo", "true", status=126)[1]
    assert '"sudo lcdmux run' in runner.run(server, "sh", "-c", "true || sudo true")[1]
    assert runner.run(server, "no-such-program", status=127)[1] == (
        "lcdmux: cannot run no-such-program: No such file or directory\n")


def test_a_setuid_program_is_not_started(serve, runner, tmp_path, need):
    program = shutil.which("passwd")
    if os.getuid() == 0:
        program = shutil.copy("/bin/true", tmp_path)
        os.chown(program, 1, 1)
        os.chmod(program, 0o4755)
    need(program and os.stat(program).st_mode & 0o4000, "a setuid program")
    assert "is setuid" in runner.run(serve(), program, "--help", status=126)[1]


def test_it_works_when_installed_and_its_library_needs_only_libc(serve, runner, tmp_path):
    subprocess.run(["make", "-s", "-C", BUILD, "install-binPROGRAMS", "install-preloadDATA",
                    f"DESTDIR={tmp_path}/root"], check=True)
    command, = tmp_path.glob("root/**/bin/lcdmux")
    library, = tmp_path.glob("root/**/*.so")
    server = serve()
    runner.run(server, *runner.script(SHOW_EACH_LINE), given="installed\n", command=command)
    server.shows("installed", "")
    headers = subprocess.check_output(["objdump", "-p", library], text=True).splitlines()
    needed = [line.split()[1] for line in headers if "NEEDED" in line]
    assert [name for name in needed if not name.startswith(("ld-", "libdl."))] == ["libc.so.6"]
    library.unlink()
    assert "install lcdmux again" in runner.run(server, "true", command=command, status=1)[1]
