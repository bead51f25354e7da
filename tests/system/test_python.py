"""The Python package, in programs of their own against the real daemon."""

import os
import pty
import re
import shlex
import signal
import socket
import subprocess
import sys
import textwrap
import time

import pytest
from rig.manual import example
from rig.places import SOURCE
from rig.server import free_port
from rig.waiting import TIMEOUT, containing, eventually

BLANK = "[screens]\nserver_screen = blank\n"
RPLCD = "from lcdmux.rplcd import CharLCD\nlcd = CharLCD('PCF8574', 0x27, cols=16, rows=2)\n"
LCDDRIVER = "import lcdmux.lcddriver as lcddriver\nlcd = lcddriver.lcd()\n"
BELL = [4, 14, 14, 14, 31, 0, 4, 0]

# Runs each line of its input, and prints the value or the exception.
OBEY = """
import sys
for line in sys.stdin:
    try:
        try:
            code = compile(line, "line", "eval")
        except SyntaxError:
            code = compile(line, "line", "exec")
        print(repr(eval(code)), flush=True)
    except Exception as error:
        print(type(error).__name__, error, flush=True)
"""


class Program:
    def __init__(self, process, log):
        self.process, self.log = process, log.read_text

    def __call__(self, line):
        print(line, file=self.process.stdin, flush=True)
        return self.process.stdout.readline().strip()

    def end(self):
        self.process.communicate(timeout=TIMEOUT)
        return self.process.returncode


@pytest.fixture
def python(spawn, tmp_path):
    """Start a program that runs this text, and then obeys."""
    def start(server, text, name="program.py", stderr=None, **variables):
        (tmp_path / name).write_text(textwrap.dedent(text) + OBEY)
        env = server.command_env() if server else os.environ
        with (tmp_path / "log").open("w") as log:
            return Program(spawn(
                sys.executable, "-W", "error::DeprecationWarning", tmp_path / name, text=True,
                env=env | {"PYTHONPATH": SOURCE / "clients/python", **variables},
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=stderr or log
            ), tmp_path / "log")

    return start


def dots_at(server, x):
    return server.snapshot()["cells"][0][x]["dots"]


def test_the_manuals_program(serve, python):
    server = serve()
    python(server, example("docs/programs.md", "A new program", "python"))
    server.shows("Heat to 20°C", "████████")
    server.press("Up", "Up", "Down")
    eventually(lambda: server.rows()[0], "Heat to 21°C")
    server.press("Escape", "Up")
    eventually(server.rows, containing("Heating"))
    server.press("Enter", "Enter")
    eventually(lambda: server.rows()[0], "Heat to 16°C")


def test_a_screen_has_rows_bars_glyphs_light_and_a_priority(serve, python):
    server = serve(BLANK + "tick = 20ms")
    server.client().show("other")
    run = python(server, "import lcdmux\ns = lcdmux.Screen()")
    assert run("s.size") == "(16, 2)"
    server.shows("other", "")
    run(r"""s.show('"} {\\ \x1b\0ż', lcdmux.Bar(0.5, "a", "end"))""")
    server.shows('"} {\\   ż', "a██████      end")
    run("s.show('one row that is too long to fit')")
    eventually(server.rows, lambda rows: "long to fit" in rows[0] and not rows[1])
    run("s.show('1\\n2', 3)")
    server.shows("2", "3")
    run(f"s.define_glyph('B', {BELL}); s.show('B'); s.backlight = False")
    eventually(lambda: (dots_at(server, 0), server.snapshot()["backlight"]), (BELL, False))
    run("s.priority = 'background'")
    server.shows("other", "")
    for line in ["s.priority = 'high'", "s.define_glyph('B', [1])", "s.close(); s.show('x')"]:
        assert run(line).startswith("ValueError")
    eventually(lambda: server.count("clients"), 1)
    assert (run.end(), run.log()) == (0, "")


def test_keys_are_awaited_with_a_timeout_in_select_and_in_asyncio(serve, python):
    server = serve()
    run = python(server, """
        import asyncio, lcdmux, select
        s = lcdmux.Screen(keys=["Up", "Escape", "a s"])
        s.show("ready")
        """)
    server.shows("ready", "")
    assert run("s.wait_key(0.01), select.select([s], [], [], 0)[0]") == "(None, [])"
    server.press("Up", "Escape")
    assert run("select.select([s], [], [])[0] == [s], s.wait_key(0), s.wait_key()") == (
        "(True, 'Up', 'Escape')")
    assert run("select.select([s], [], [], 0)[0]") == "[]"
    assert run("asyncio.run(asyncio.wait_for(s.next_key(), 0.01))").startswith("TimeoutError")
    print("s.show('waiting') or asyncio.run(s.next_key())", file=run.process.stdin, flush=True)
    server.shows("waiting", "")
    server.press('"a s"')
    assert run.process.stdout.readline() == "'a s'\n"


def test_a_screen_comes_back_whole_after_a_restart_and_never_by_the_port(serve, python, stack):
    server = serve(BLANK)
    run = python(server, f"""
        import lcdmux
        s = lcdmux.Screen(keys=["F1"])
        s.define_glyph("B", {BELL})
        s.set_menu({{"gone": print, "also gone": print}})
        s.show("B")
        """)
    eventually(lambda: dots_at(server, 0), BELL)
    run("s.set_menu({'Ring': lambda: s.show('B', lcdmux.Bar(1))})")
    server.stop()
    with socket.create_server(("127.0.0.1", server.port)) as impostor:
        impostor.settimeout(1.5)
        with pytest.raises(TimeoutError):
            impostor.accept()
    server.config.write_text("[panel]\nsize = 20x2")
    server.start()
    eventually(lambda: dots_at(server, 0), BELL)
    server.press("Escape", "Up", "Enter", "Down", "Enter")
    eventually(lambda: dots_at(server, 0), BELL)
    server.press("F1")
    assert run("s.wait_key(), s.size") == "('F1', (20, 2))"
    eventually(lambda: server.rows()[1], "█" * 20)
    assert run.log().count("\n") == 1


@pytest.mark.parametrize("start, write", [
    ("import lcdmux\ns = lcdmux.Screen()\n", "s.show(n, 'x' * 900)"),
    (RPLCD, "lcd.clear() or lcd.write_string(str(n))")], ids=["Screen", "CharLCD"])
def test_a_daemon_that_stalls_neither_blocks_a_program_nor_grows_it(serve, python, start, write):
    server = serve(BLANK)
    run = python(server, start + "import tracemalloc")
    run(f"n = 0; {write}")
    eventually(lambda: server.rows()[0], "0")
    server.process.send_signal(signal.SIGSTOP)
    run("tracemalloc.start()")
    run(f"for n in range(3001): {write}")
    assert int(run("tracemalloc.get_traced_memory()[0]")) < 30_000
    server.process.send_signal(signal.SIGCONT)
    eventually(lambda: server.rows()[0], "3000")


def test_with_no_daemon_the_error_says_what_to_do(python):
    run = python(None, "import lcdmux, lcdmux.lcddriver", LCDMUX_PORT=str(free_port()))
    for line in ("lcdmux.Screen()", "lcdmux.lcddriver.lcd()"):
        assert re.match("NoDaemonError cannot reach.*refused.*lcdmuxd -f", run(line))


def test_an_argument_names_the_daemon_over_the_environment(serve, python):
    usual, other = serve(), serve("[panel]\nsize = 8x1")
    run = python(usual, "from lcdmux import Screen")
    assert run(f"Screen(port={other.port}).size, Screen(control='{other.control}').size") == (
        "((8, 1), (8, 1))")
    assert run("Screen(control='/nonexistent')").startswith("NoDaemonError")
    assert usual.count("clients") == 0


def test_a_refusal_is_an_exception_or_a_warning(serve, python):
    server = serve("[limits]\nclients = 1\nline = 256")
    run = python(server, "from lcdmux import Screen")
    run(f"s = Screen(port={server.port}); s.show('x' * 300)")
    eventually(run.log, containing("limits.line"))
    assert "limits.clients" in run(f"Screen(port={server.port})")


@pytest.mark.parametrize("calls, rows, position", [
    ("w('0123456789abcdef\\r\\nnext')", ["0123456789abcdef", "next"], (1, 4)),
    ("w('0123456789abcdef'); lcd.crlf(); w('x')", ["0123456789abcdef", "x"], (1, 1)),
    ("w('0123456789abcdef\\nx')", ["x123456789abcdef", ""], (0, 1)),
    ("w('ab\\ncd'); lcd.cr(); w('e'); lcd.lf()", ["ab", "e cd"], (0, 1)),
    ("lcd.cursor_pos = (1, 15); w('zże\\u0301')", ["żé", " " * 15 + "z"], (0, 2)),
    ("w('gone'); lcd.clear(); lcd.write(65); lcd.write(223)", ["A°", ""], (0, 2)),
    ("lcd.auto_linebreaks = False; w('a' * 16 + 'bc'); lcd.shift_display(-2)",
     ["a" * 14 + "bc", ""], (0, 18)),
    ("w('ab'); lcd.shift_display(3)", ["   ab", ""], (0, 2)),
    ("w('ab'); lcd.shift_display(3); lcd.home()", ["ab", ""], (0, 0)),
    ("lcd.text_align_mode = 'right'; w('a\\rbc')", ["a", " " * 14 + "cb"], (1, 13)),
    ("w('ab'); lcd.display_enabled = False", ["", ""], (0, 2)),
    # The ROM has one shape for ß and β.
    ("w('21' + chr(223) + 'C Straße süß')", ["21°C Straβe süβ", ""], (0, 15)),
    ("w('Stra'); w('ße 7'); w(chr(223)); lcd.cursor_pos = (1, 0); w('a'); lcd.home(); w('ß')",
     ["°traβe 7°", "a"], (0, 1)),
    ("w(chr(255) + 'Haÿ 5' + chr(255) + 'Vol' + chr(255) * 2)", ["█Haÿ 5█Vol██", ""], (0, 12)),
])
def test_charlcd_writes_as_rplcd_does(serve, python, calls, rows, position):
    server = serve()
    run = python(server, RPLCD + "w = lcd.write_string")
    assert run(calls) == "None"
    assert run("lcd.cursor_pos") == str(position)
    assert (run.end(), run.log()) == (0, "")
    server.shows(*rows)


def test_charlcd_has_glyphs_a_cursor_and_a_light_and_refuses_what_cannot_be_done(serve, python):
    server = serve()
    run = python(server, RPLCD)
    run("lcd.write_string('\\0'); lcd.write(9); lcd.cursor_mode = 'line'")
    run(f"lcd.create_char(1, {BELL}); lcd.backlight_enabled = False")
    eventually(lambda: (dots_at(server, 0), dots_at(server, 1)), ([0] * 8, BELL))
    eventually(lambda: server.snapshot()["backlight"], False)
    assert server.snapshot()["cursor"]["x"] == 3
    for line, error in [("lcd.command(1)", "NotImplementedError command() cannot be done"),
                        ("lcd.cursor_pos = (2, 0)", "ValueError"),
                        ("lcd.create_char(8, [0] * 8)", "ValueError"),
                        ("CharLCD(col=16)", "TypeError")]:
        assert run(line).startswith(error)
    assert run("CharLCD(10, 15, None, 16, [21, 22, 23, 24], None, 'active_low', True, 16, 2).lcd"
               ) == "LCDConfig(rows=2, cols=16, dotsize=8)"
    assert run.log() == ""
    run("CharLCD(pin_rs=15, numbering_mode=10)")
    assert "made for 20x4, but the panel is 16x2" in run.log()
    assert server.count("clients") == 1


def test_lcddriver_overwrites_only_its_cells_and_places_glyphs(serve, python):
    server = serve("[panel]\nsize = 20x4")
    run = python(server, LCDDRIVER)
    for line in ["lcd.lcd_display_string('gone', 4); lcd.lcd_clear()",
                 "lcd.lcd_display_string('a row of text'); lcd.lcd_display_string('ROW', 1, 2)",
                 "lcd.lcd_display_string('21' + chr(223) + 'ä' + chr(255) + 'cut off', 2, 14)",
                 "lcd.lcd_write(0xD4 + 1); lcd.lcd_write_char(ord('x')); lcd.lcd_write(255, 1)"]:
        assert run(line) == "None"
    server.shows("a ROW of text", " " * 14 + "21°ä█c", "", " x█")
    run(f"lcd.lcd_load_custom_chars([[0] * 8, {BELL}]); lcd.lcd_write(0x80); lcd.lcd_write_char(1)")
    run(f"lcd.lcd_write(0x50); [lcd.lcd_write_char(row) for row in {BELL[::-1]}]")
    run("lcd.lcd_display_string(chr(2), pos=1); lcd.backlight(0)")
    eventually(lambda: (dots_at(server, 0), dots_at(server, 1), server.snapshot()["backlight"]),
               (BELL, BELL[::-1], False))
    assert run("lcd.lcd_write(0x28)").startswith("NotImplementedError")


def test_the_text_outlives_the_program_and_its_next_run_replaces_it(serve, python):
    server = serve(BLANK + "duration = 200ms")
    killed = python(server, LCDDRIVER + "lcd.lcd_display_string('first run')")
    server.shows("first run", "")
    killed.process.kill()
    assert python(server, LCDDRIVER + "lcd.lcd_display_string('other')", "other.py").end() == 0
    server.shows("other", "")
    server.shows("first run", "")
    assert python(server, RPLCD + "lcd.write_string('next')").end() == 0
    server.shows("next", "")
    eventually(lambda: sorted(client["name"] for client in server.status()["clients"]),
               ["other.py", "program.py"])


@pytest.mark.parametrize("control", ["/none", ""])
def test_without_the_control_socket_it_says_that_the_text_will_go(serve, python, control):
    server = serve(BLANK)
    run = python(server, LCDDRIVER + "lcd.lcd_display_string('brief')", LCDMUX_CONTROL=control)
    server.shows("brief", "")
    assert run.end() == 0 and "the text will go" in run.log()
    server.shows("", "")


def test_a_clear_and_the_same_text_send_nothing(serve, python):
    server = serve("[panel]\nrepair = off")
    # The test must not depend on this machine's speed, so "at once" is made long.
    run = python(server, RPLCD + "import lcdmux._panel, time\nlcdmux._panel.CLEAR_SECONDS = 60")
    run("lcd.write_string('same\\r\\ntext')")
    server.shows("same", "text")
    writes = server.count("writes")
    for _ in range(5):
        run("lcd.clear(); time.sleep(0.01); lcd.write_string('same\\r\\ntext'); time.sleep(0.01)")
    run("lcd.close()")
    assert server.count("writes") == writes


def test_threads_and_a_forked_child_may_write(serve, python):
    server = serve("[panel]\nsize = 20x4")
    run = python(server, LCDDRIVER + textwrap.dedent("""
        import os, sys, threading, warnings
        warnings.simplefilter("ignore")
        sys.setswitchinterval(1e-6)

        def count(line):
            for n in range(2001):
                lcd.lcd_display_string(f"{line}: {n}", line)

        threads = [threading.Thread(target=count, args=[line]) for line in (1, 2, 3)]
        for step in (threading.Thread.start, threading.Thread.join):
            for thread in threads:
                step(thread)
        """))
    server.shows("1: 2000", "2: 2000", "3: 2000", "")
    run("os.fork() or lcd.lcd_display_string('child', 4) or sys.exit()")
    server.shows("1: 2000", "2: 2000", "3: 2000", "child")
    assert (run.end(), run.log()) == (0, "")


def names(server):
    return sorted(client["name"] for client in server.status()["clients"])


@pytest.mark.parametrize("text", [
    RPLCD + "lcd.write_string('x')\nlcd.close(clear=True)", LCDDRIVER + "lcd.backlight(0)"],
    ids=["cleared", "dark"])
def test_a_blank_picture_takes_no_turn_and_only_the_latest_is_kept(serve, python, text):
    server = serve("[screens]\nserver_screen = off\nduration = 125ms")
    assert python(server, text, "first.py").end() == 0
    assert python(server, LCDDRIVER + "lcd.backlight(0)", "second.py").end() == 0
    eventually(lambda: (names(server), server.snapshot()["backlight"]), (["second.py"], False))
    server.shows("", "")
    assert python(server, text, "third.py").end() == 0
    server.client().show("other")
    server.shows("other", "")
    priorities = [screen["priority"] for client in server.status()["clients"]
                  for screen in client["screens"]]
    assert sorted(priorities) == ["idle", "info"] and server.snapshot()["backlight"]


def test_two_programs_of_one_name_take_turns_also_when_one_has_ended(serve, python):
    server = serve(BLANK + "duration = 200ms")
    first = python(server, LCDDRIVER + "lcd.lcd_display_string('one')", "main.py")
    server.shows("one", "")
    python(server, LCDDRIVER + "lcd.lcd_display_string('two')", "main.py")
    for text in ("two", "one", "two"):
        server.shows(text, "")
    assert first.end() == 0
    for text in ("one", "two", "one"):
        server.shows(text, "")


def test_a_terminal_is_told_what_stays(serve, python):
    server = serve(BLANK)
    ours, theirs = pty.openpty()
    with open(ours, "rb", 0) as terminal, open(theirs, "wb", 0) as other_end:
        for name, text in (("blank.py", ""), ("it's.py", "x")):
            program = LCDDRIVER + f"lcd.lcd_display_string({text!r})"
            assert python(server, program, name, stderr=other_end).end() == 0
        said = terminal.read(1000).decode()
    assert said.count("\n") == 1
    command = said.strip().split("remove it with: lcdmux ")[1]
    assert server.command(*shlex.split(command)).returncode == 0
    eventually(lambda: names(server), ["blank.py"])


ENDINGS = {
    "an earlier atexit handler": """
        import atexit
        atexit.register(lambda: last(lcd))
        import lcdmux.lcddriver as driver
        lcd = driver.lcd()
        lcd.lcd_display_string("first of all")
        """,
    "a handler that makes the panel": """
        import atexit
        atexit.register(lambda: last(driver.lcd()))
        import lcdmux.lcddriver as driver
        """,
    "__del__": """
        import lcdmux.lcddriver as driver

        class Display:
            def __del__(self):
                last(self.lcd)

        display = Display()
        display.lcd = driver.lcd()
        display.lcd.lcd_display_string("first of all")
        """,
    "close and _exit": """
        import lcdmux.lcddriver as driver, os
        lcd = driver.lcd()
        last(lcd)
        lcd.close()
        os._exit(0)
        """,
    **{f"a child by {method}": f"""
        import lcdmux.lcddriver as driver, multiprocessing, sys, warnings
        warnings.simplefilter("ignore")
        lcd = driver.lcd()

        def child():
            last(lcd)

        if __name__ == "__main__":
            lcd.lcd_display_string("first of all")
            lcd.close()
            process = multiprocessing.get_context("{method}").Process(target=child)
            process.start()
            process.join()
            sys.exit(process.exitcode)
        """ for method in ("fork", "spawn")},
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_the_last_write_is_not_lost(serve, python, ending):
    server = serve(BLANK)
    last = "def last(lcd):\n    lcd.lcd_clear()\n    lcd.lcd_display_string('last')\n"
    run = python(server, last + textwrap.dedent(ENDINGS[ending]))
    assert (run.end(), run.log()) == (0, "")
    server.shows("last", "")
    eventually(lambda: names(server), ["program.py"])


def test_the_names_that_programs_use_are_there_and_others_point_to_lcdmux_run(serve, python):
    server = serve(BLANK)
    run = python(server, RPLCD + "import lcdmux.lcddriver as driver\nold = driver.Lcd()")
    run("old.lcd_display_string_pos('Straße 2' + chr(223), 2, 1)")
    server.shows("", " Straβe 2°")
    for line, is_lit in [("old.lcd_backlight('Off')", False), ("old.lcd_backlight('on')", True),
                         ("old.lcd_backlight(0)", False),
                         ("CharLCD(cols=16, rows=2, pin_contrast=12) and None", True),
                         ("lcd._set_backlight_enabled(False)", False)]:
        assert run(line) == "None"
        eventually(lambda: server.snapshot()["backlight"], is_lit)
    assert run("old.lcd_backlight('dim')").startswith("ValueError")
    for line in ["old.message('x')", "lcd.bus", "driver.i2c_device", "lcd.command(1)",
                 "from lcdmux.rplcd import cursor", "CharLCD(colour=1)", "old.lcd_write(0x28)"]:
        assert '"lcdmux run"' in run(line)
    assert run("hasattr(old, 'message'), hasattr(driver, 'smbus')") == "(False, False)"


def test_a_loop_with_no_sleep_is_paced_and_a_program_that_rests_never_waits(serve, python):
    server = serve(BLANK)
    # The pacer gets a clock on which each call costs 50 us of the CPU.
    run = python(server, LCDDRIVER + textwrap.dedent("""
        import lcdmux._pacer, time

        class Clock:
            now, cpu, slept = time.monotonic(), time.process_time(), 0
            monotonic = staticmethod(lambda: Clock.now)
            process_time = staticmethod(lambda: Clock.cpu)

            def sleep(seconds):
                Clock.now += seconds
                Clock.slept += seconds

        def loop(rounds, calls, rest):
            for n in range(rounds):
                Clock.now += rest
                for _ in range(calls):
                    Clock.cpu += 50e-6
                    Clock.now += 50e-6
                    lcd.lcd_display_string(f"{n:16}")
            return Clock.slept

        lcdmux._pacer.time = Clock
        """))
    assert run("loop(50, 80, 0.1)") == "0"
    assert 8 < float(run("loop(10000, 1, 0)")) < 10
    server.shows("9999".rjust(16), "")


def test_next_key_ends_when_the_screen_is_closed(serve, python):
    run = python(serve(), """
        import asyncio, lcdmux
        s = lcdmux.Screen(keys=["Up"])

        async def close_while_waiting():
            waiting = asyncio.gather(s.next_key(), s.next_key())
            await asyncio.sleep(0)
            s.close()
            return await asyncio.wait_for(waiting, 5), await s.next_key()
        """)
    assert run("asyncio.run(close_while_waiting())") == "([None, None], None)"


def test_a_new_tall_text_starts_at_its_top_and_new_numbers_do_not_restart_it(serve, python):
    # A row then stands for 16 s. A twentieth of the usual turn would be a single tick.
    server = serve(BLANK + "tick = 1s")
    run = python(server, "import lcdmux\ns = lcdmux.Screen()")
    run("s.show(*[f'{letter} 1' for letter in 'abcdefghijklmnopqrst'])")
    server.shows("a 1", "b 1")
    time.sleep(2.1)
    assert server.rows() == ["a 1", "b 1"]
    server.press("Down", "Down")
    run("s.show(*[f'{letter} 2' for letter in 'abcdefghijklmnopqrst'])")
    server.shows("c 2", "d 2")
    run("s.show(*'ABCDEFGHIJKLMNOPQRST')")
    server.shows("A", "B")


def test_its_version_is_the_projects():
    version = re.search(r"AC_INIT\(\[lcdmux\], \[(.*)\]", (SOURCE / "configure.ac").read_text())[1]
    assert f'version = "{version}"' in (SOURCE / "pyproject.toml").read_text()
    assert (SOURCE / "debian/changelog").read_text().startswith(f"lcdmux ({version})")


def test_keys_that_nobody_waits_for_do_not_pile_up(serve, python):
    server = serve(BLANK)
    run = python(server, "import lcdmux\ns = lcdmux.Screen(keys=['Up'])\ns.show('x')")
    server.shows("x", "")
    server.press(*["Up"] * 1500)
    # Once this shows, the program has had a reply, and so all the keys before it.
    for text in "yz":
        run(f"s.show('{text}')")
        server.shows(text, "")
    assert 0 < int(run("len(list(iter(lambda: s.wait_key(0), None)))")) < 1500


def test_home_undoes_a_shift_and_an_instruction_switches_the_display(serve, python):
    server = serve(BLANK)
    run = python(server, RPLCD + "lcd.write_string('text')\nlcd.shift_display(2)")
    server.shows("  text", "")
    run("lcd.home()")
    server.shows("text", "")
    run("import lcdmux.lcddriver as d; old = d.lcd(); old.lcd_display_string('again')")
    server.shows("again", "")
    run("old.lcd_write(d.LCD_DISPLAYCONTROL)")
    server.shows("", "")
