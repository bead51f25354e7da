"""What is particular to each display with commands of its own."""

from functools import partial

import pytest
from rig import clock
from rig.clock import MILLISECOND, SECOND
from rig.devices import NO_BOOT_TIME, on_lcdd_conf
from rig.glass import as_text
from rig.places import DAEMON, LCDD
from rig.serial_displays import (AdafruitUsbSerial, CrystalfontzPacket, SmartieSketch, SureElec,
                                 sealed)
from rig.server import Server
from rig.stepper import Stepper
from rig.waiting import containing, eventually


@pytest.mark.parametrize("mishaps", [["lost"], ["no ack"], ["bad ack"], ["late", None, "lost"],
                                     ["lost", "lost"]], ids=str)
def test_a_packet_gets_through_whatever_befalls_it_or_its_acknowledgement(plug, drive, mishaps):
    device = plug("CFontzPacket")
    server = drive(device, "panel.repair=off")
    client = server.client().show("one", "two")
    server.shows("one", "two")
    device.mishaps = list(mishaps)
    client.send("widget_set s 1 1 1 three\nwidget_set s 2 1 2 four")
    server.shows("three", "four")
    eventually(lambda: device.mishaps, [])
    assert server.count("errors") == 0


def test_a_display_that_never_answers_is_reported_and_used_when_it_does(plug, drive):
    device = plug("CFontzPacket")
    device.crossings_to_lose = range(1 << 30)
    server = drive(device)
    server.client().show("heard")
    eventually(server.log, containing("the display does not answer; check its cable"))
    device.crossings_to_lose = ()
    server.shows("heard", "")


def test_a_key_report_with_a_bad_crc_is_no_key(plug, drive):
    device = plug("CFontzPacket")
    server = drive(device, "keypad.repeat_delay=off")
    client = server.client().show("keys")
    client.run("client_add_key Up Down")
    server.shows("keys", "")
    device.send(*sealed(0x80, 1, 0x01)[:-1], 0, *sealed(0x80, 1, 0x02))
    client.await_event("key Down")
    assert "key Up" not in client.events


@pytest.mark.parametrize("binary", [LCDD, DAEMON], ids=["lcdd", "ours"])
def test_the_635_has_its_own_rom_leds_and_cursor(stack, plug, lcdproc, binary):
    device = plug(CrystalfontzPacket, 635, "20x4")
    server = stack.enter_context(on_lcdd_conf(device, binary=binary))
    client = server.client().show("", options="-cursor under -cursor_x 3 -cursor_y 4")
    client.run(b'widget_set s 1 1 1 "$@[\\\\]^_{|}~\xe4\xd6\xa7\xb5A"', "output 33")
    eventually(lambda: bytes(device.glass.ddram[:16]).hex(), "a2a0fafbfc1dc4fdfeffce7b5c5f8f41")
    eventually(lambda: {pin for pin, level in list(device.pins.items()) if level}, {0x0B, 0x0A})
    eventually(lambda: device.cursor_settings, {"place": [2, 3], "style": [2]})
    assert device.level("contrast") == 142


def test_an_old_633_gets_whole_rows(stack, plug):
    device = plug("CFontzPacket")
    server = stack.enter_context(on_lcdd_conf(device, keys="OldFirmware=yes"))
    device.mishaps = ["lost"] * 9
    server.client().show("old", "firmware")
    server.shows("old", "firmware")
    assert len(device.mishaps) == 9


def test_adafruits_backpack_gets_its_colour_and_no_eeprom_write_in_a_repair(plug, drive):
    device = plug("MtxOrb")
    server = drive(device, "mtxorb.type=adafruit", "panel.colour=ff8000", "panel.repair=20ms")
    server.client().show("żółw", options="-backlight blink").run("output 2")
    eventually(lambda: (0x57, 2) in device.commands and server.count("repairs") > 10)
    written = [command for command in device.commands if command[0] in (0x50, 0x52, 0x99, 0xD0)]
    assert written == [(0x52,), (0x52,), (0x50, 204), (0xD0, 0xFF, 0x80, 0), (0x99, 255)]


def test_a_still_picture_sends_nothing_and_a_changed_cell_five_bytes(plug, drive):
    device = plug("MtxOrb")
    server = drive(device, "panel.repair=off")
    client = server.client().show("count 0", "of 9")
    server.shows("count 0", "of 9")
    eventually(lambda: (0x56, 6) in device.commands)
    before = device.traffic
    client.run("widget_set s 1 1 1 {count 0}", "widget_set s 1 1 1 {count 1}")
    server.shows("count 1", "of 9")
    assert device.traffic - before == 5


def test_a_sure_display_tells_its_size(stack, plug):
    device = plug(SureElec, "20x4")
    config = f"[server]\nDriver=SureElec\n[SureElec]\n{device.lcdd}"
    assert "wid 20 hgt 4" in stack.enter_context(Server(config, device=device)).client().greeting


def test_a_sure_display_that_is_plugged_in_late_tells_its_size_then(stack, plug):
    device = plug(SureElec, "20x4")
    device.pull_out()
    server = stack.enter_context(Server(f"[panel]\n{device.own}", NO_BOOT_TIME, device=device))
    early = server.client().show("early", options="-priority background")
    device.plug_in()
    server.shows("early", "", "", "")
    eventually(lambda: server.client().greeting, containing("wid 20 hgt 4"))
    server.client().show("1", "2", "3", "the fourth of twenty")
    server.shows("1", "2", "3", "the fourth of twenty")
    assert "wid 16 hgt 2" in early.greeting
    assert "panel.size" not in server.log()


def test_a_message_is_laid_out_again_when_a_late_display_tells_its_size(stack, plug):
    device = plug(SureElec, "20x4")
    device.pull_out()
    server = stack.enter_context(Server(f"[panel]\n{device.own}", NO_BOOT_TIME, device=device))
    server.command("show", "--align", "right", "one", "two", "three", check=True)
    device.plug_in()
    server.shows(*(word.rjust(20) for word in ("one", "two", "three")), "")


def test_without_slots_bars_digits_and_accents_degrade_and_nothing_vanishes(plug, drive):
    server = drive(plug("icp_a106"))
    client = server.client().show("żółw €", "")
    client.run("widget_add s h hbar", "widget_set s h 1 2 2", "widget_add s v vbar",
               "widget_set s v 3 2 2", "widget_add s n num", "widget_set s n 10 8",
               "widget_add s i icon", "widget_set s i 5 2 PLAY")
    server.shows("zolw E   |=|", "| _ >    |_|")


def online(stepper):
    assert stepper.wait(4, lambda: stepper.is_online)
    return stepper


def test_a_qnap_gets_two_frames_a_second_and_a_lone_change_at_once(simulate):
    stepper = online(simulate("icp_a106", "panel.repair=off"))
    device = stepper.device
    stepper.run("widget_add s m scroller", "widget_set s m 1 1 16 1 m 1 {abcdefghijklmnopqrstu}")
    stepper.wait(1)
    before = device.traffic
    stepper.wait(10)
    assert 38 <= (device.traffic - before) / 10 <= 42
    stepper.run("widget_del s m")
    stepper.wait(1.3)
    asked_at = clock.now()
    stepper.show("", "lone")
    stepper.wait(1)
    assert stepper.rows() == ["", "lone"]
    assert device.glass.frames[-1][0] - asked_at < 250 * MILLISECOND


def test_a_qnap_tells_short_presses_from_long_ones_and_gets_its_clock_back(simulate):
    stepper = online(simulate("icp_a106"))
    # The release of the last but one is lost, which must not make a long press of it.
    for button, seconds, is_released in [(1, 0.1, True), (2, 0.1, True), (1, 0.5, True),
                                         (1, 0.1, False), (2, 0.5, True)]:
        stepper.device.send(0x53, 0x05, 0, button)
        stepper.wait(seconds)
        if is_released:
            stepper.device.let_go()
        stepper.wait(1)
    assert stepper.keys == ["1", "2", "1_long", "2_long"]
    assert not stepper.device.shows_clock
    stepper.stop()
    assert stepper.device.shows_clock


@pytest.mark.parametrize("name, statuses", [
    ("sdeclcd", [0x70, 0x68, 0x58, 0xF8]), ("sdeclcd", [0xC8, 0xC0, 0xE8, 0xE0]),
    ("lcm162", [0xC0, 0xE0, 0xC8, 0xE8])])
def test_each_key_of_a_firewalls_panel_has_its_label(simulate, name, statuses):
    stepper = online(simulate(name))
    for status in statuses:
        stepper.device.registers[1] = status
        stepper.wait(0.1)
        stepper.device.let_go()
        stepper.wait(0.1)
    assert stepper.keys == ["1", "2", "3", "4"]


def test_a_crystalfontz_key_repeats_until_its_release_even_if_that_lacks_a_byte(simulate):
    stepper = online(simulate("CFontzPacket"))
    release = sealed(0x80, 1, 0x07)
    for lost in range(len(release) + 1):
        stepper.keys = []
        stepper.device.press_up()
        stepper.wait(0.9)
        stepper.device.send(*release[:lost], *release[lost + 1:])
        stepper.wait(6)
        assert stepper.keys == ["1"] * 4


def test_a_held_key_stops_repeating_when_the_display_goes_offline(simulate):
    stepper = online(simulate("CFontzPacket"))
    stepper.device.press_up()
    stepper.wait(0.1)
    stepper.device.crossings_to_lose = range(1 << 30)
    stepper.show("unheard")
    assert not stepper.is_online
    stepper.device.crossings_to_lose = ()
    online(stepper).wait(3)
    assert stepper.keys == ["1"]


@pytest.mark.parametrize("model, size", [(533, "16x2"), (631, "20x2"), (633, "16x2")])
def test_a_crystalfontzs_live_displays_are_off_from_the_start(simulate, model, size):
    device = online(simulate(partial(CrystalfontzPacket, model, size))).device
    assert (device.fan_displays, device.glass.violations) == (set(), [])


def test_adafruits_backpack_gets_its_own_speed_and_keeps_an_underline(simulate):
    stepper = online(simulate("adafruit", "panel.repair=1s"))
    stepper.run("screen_set s -cursor under -cursor_x 3 -cursor_y 2")
    stepper.await_repairs(1)
    assert (stepper.device.speed, stepper.device.cursor()) == (9600, (2, 1, "underline"))


def test_a_sketch_that_prints_a_levels_argument_gets_it_before_the_clear(simulate):
    stepper = online(simulate("smartie sketch"))
    stepper.wait(1)
    assert (0x99,) in stepper.device.commands
    assert stepper.rows() == ["", ""]


@pytest.mark.parametrize("size", ["16x1", "16x2", "40x2", "20x4"])
@pytest.mark.parametrize("dims", ["yes", "no"])
def test_what_such_a_sketch_prints_later_is_covered_at_once(simulate, size, dims):
    stepper = online(simulate(partial(SmartieSketch, size), f"mtxorb.dims={dims}",
                              "panel.repair=off"))
    rows = ["first", "second", "third", "fourth"][:stepper.device.glass.height]
    for step, command in enumerate(["light off", "light on", "light 99.6%", "output 63"]):
        stepper.show(*rows)
        stepper.wait(0.2)
        stepper.run(command)
        stepper.wait(0.2)
        assert stepper.rows() == rows
        rows[-1] += str(step)


def test_a_byte_that_is_lost_in_the_start_leaves_no_scrolling_on():
    rows = ["0123456789abcdef", "ABCDEFGHIJKLMNOP"]
    with Stepper(AdafruitUsbSerial) as stepper:
        places = range(online(stepper).device.crossings)
    for place in places:
        with Stepper(AdafruitUsbSerial, "panel.repair=1s") as stepper:
            stepper.device.crossings_to_lose = [place]
            online(stepper).show(*rows)
            stepper.await_repairs(2)
            assert stepper.rows() == rows, f"byte {place}"


def test_a_sure_display_that_is_silent_is_waited_for_once(simulate):
    class Silent(SureElec):
        def send(self, *data):
            pass

        def own_conf(self):
            return "[panel]\n" + self.own

    online(simulate(Silent))
    assert clock.now() < 5 * SECOND


@pytest.mark.parametrize("way", ["control", "port"])
def test_the_time_of_a_message_counts_once_the_panel_has_started(stack, plug, way):
    device = plug("MtxOrb")
    server = stack.enter_context(Server(device.own_conf(), "-opanel.boot_time=4s", device=device))
    server.command("show", "--for", "3s", *["--port", str(server.port)] * (way == "port"), "seen",
                   check=True)
    eventually(lambda: any(as_text(cells)[0].startswith("seen") for _, cells in
                           list(device.glass.frames)))


def test_a_matrix_orbital_that_scrolls_after_a_loss_of_power_loses_only_its_last_cell(simulate):
    stepper = online(simulate("MtxOrb", "panel.repair=1s"))
    stepper.show("0123456789abcdef", "ABCDEFGHIJKLMNOP")
    stepper.wait(0.1)
    assert stepper.rows() == ["0123456789abcdef", "ABCDEFGHIJKLMNOP"]
    stepper.device.power_on()
    stepper.await_repairs(1)
    assert stepper.rows() == ["0123456789abcdef", "ABCDEFGHIJKLMNO"]


@pytest.mark.parametrize("dims", ["yes", "no"])
def test_switching_a_matrix_orbitals_light_writes_no_eeprom_and_never_waits(simulate, dims):
    stepper = online(simulate("MtxOrb", f"mtxorb.dims={dims}"))
    stepper.wait(1)
    writes = stepper.device.eeprom_writes
    for i in range(220):
        stepper.run(f"light {'on' if i % 2 else 'off'}")
        stepper.wait(0.05)
        assert stepper.device.lit() == bool(i % 2)
    assert stepper.device.eeprom_writes == writes


def test_a_vfd_is_dimmed_and_never_switched_off(simulate):
    stepper = online(simulate("MtxOrb", "mtxorb.type=vkd", "panel.repair=1s"))
    stepper.run("light off")
    stepper.await_repairs(1)
    assert (stepper.device.level("light"), stepper.device.is_switched_on) == (0, True)


def test_no_slot_is_redefined_while_a_cell_shows_it(simulate):
    daemon = simulate("MtxOrb")
    daemon.wait(5)
    glass, was_seen = daemon.device.glass, []
    define = glass.define

    def watch(slot, *rows):
        before = glass.cells()
        define(slot, *rows)
        was_seen.append(glass.cells() != before)

    glass.define = watch
    for letters in ("ąćęłńśźż", "ĄĆĘŁŃŚŹŻ"):
        daemon.show(letters)
        daemon.wait(1)
    assert was_seen == [False] * 16
