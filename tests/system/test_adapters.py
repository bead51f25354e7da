"""What is particular to each serial adapter for an HD44780, on a simulated clock."""

import random
from functools import partial

import pytest
from rig import clock
from rig.clock import MILLISECOND, SECOND
from rig.serial_adapters import Ezio


def showing(stepper, *rows):
    assert stepper.wait(6, lambda: stepper.is_online)
    stepper.show(*rows)
    stepper.wait(0.1)
    assert stepper.rows() == list(rows)
    return stepper


@pytest.mark.parametrize("name", ["los-panel sketch", "vdr-lcd sketch", "picanlcd", "pertelian"])
@pytest.mark.parametrize("character", "2 %9")
def test_a_character_that_is_taken_for_a_function_set_heals_in_one_repair(
        simulate, name, character):
    stepper = showing(simulate(name), "Temp 41", "second")
    stepper.device.crossings_to_lose = [stepper.device.crossings + 1]
    stepper.show(f"Temp 4{character}!")
    stepper.wait(0.1)
    assert stepper.device.instructions[-1] == ord(character)
    stepper.await_repairs(1)
    assert stepper.rows() == [f"Temp 4{character}!", "second"]


def test_an_lcdserializer_gets_no_function_set_and_an_arduino_heals_from_a_digit(simulate):
    stepper = showing(simulate("lcdserializer sketch", "panel.repair=1s"), "Temp 41", "second")
    stepper.await_repairs(12)
    stepper.run("screen_add t", "screen_del t")
    assert [code for code in stepper.device.instructions if code >> 5 == 1] == []
    stepper.device.crossings_to_lose = [stepper.device.crossings + 1]
    stepper.show("Temp 42")
    stepper.await_repairs(1)
    assert (0x32 in stepper.device.instructions, stepper.rows()) == (True, ["Temp 42", "second"])


def test_a_pertelian_that_has_been_shifted_heals_at_the_next_change_of_screen(simulate):
    stepper = showing(simulate("pertelian"), "shifted", "")
    stepper.device.glass.instruct(0x18)
    stepper.await_repairs(1)
    assert stepper.rows() == ["hifted", ""]
    # The two screens are alike, so that the planner has no reason of its own to clear.
    stepper.run("screen_set s -priority foreground", "screen_add t", "widget_add t w string",
                "widget_set t w 1 1 shifted!", "screen_set t -priority alert")
    stepper.wait(0.1)
    assert stepper.rows() == ["shifted!", ""]


def count_presses(stepper, presses):
    seed, when = random.Random(1), clock.now()
    for _ in range(presses):
        when += seed.randrange(300, 700) * MILLISECOND
        clock.at(when, stepper.device.press_up)
        when += 200 * MILLISECOND
        clock.at(when, stepper.device.let_go)
    stepper.wait((when - clock.now()) / SECOND + 1)
    return len(stepper.keys)


def test_an_ezio_takes_every_short_press_during_repairs(simulate):
    stepper = showing(simulate("ezio", "panel.repair=500ms"), "Temp 41", "second")
    assert count_presses(stepper, 80) == 80
    assert stepper.repairs > 20


def test_a_slow_ezio_takes_every_short_press_as_its_repair_waits_but_not_for_ever(simulate):
    stepper = showing(simulate(partial(Ezio, 2), lcdd_keys="DelayMult=2"), "Temp 41", "second")
    assert (count_presses(stepper, 80), stepper.repairs) == (80, 0)
    count_presses(stepper, 60)
    assert (stepper.repairs, stepper.device.overruns) == (1, 0)


def test_noise_in_the_middle_of_a_press_does_not_double_it(simulate):
    stepper = showing(simulate("ezio"), "", "")
    stepper.device.press_up()
    stepper.wait(0.2)
    stepper.device.send(0x55)
    stepper.wait(0.15)
    stepper.device.let_go()
    stepper.wait(1)
    assert stepper.keys == ["4_2"]


def test_keeping_an_ezio_alive_costs_a_cell_and_no_repair(simulate):
    stepper = showing(simulate("ezio", lcdd_keys="KeepAliveDisplay=2\nKeypad=no"), "awake", "")
    before, frames = stepper.device.traffic, len(stepper.device.glass.frames)
    stepper.wait(21)
    assert 10 <= stepper.device.traffic - before <= 12
    assert (stepper.repairs, len(stepper.device.glass.frames)) == (0, frames)
