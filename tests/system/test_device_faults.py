"""Serial and USB devices that are missing, pulled out, silent, noisy, slow or taken."""

import errno
import fcntl
import os
import random
import time

import pytest
from rig.devices import SERIAL
from rig.waiting import containing, eventually

WITH_KEYS = ["los-panel", "ezio", "MtxOrb", "CFontzPacket", "icp_a106"]


@pytest.mark.parametrize("name", [*SERIAL, "lcd2usb"])
def test_a_device_may_come_late_and_be_pulled_out_in_the_middle_of_a_command(plug, drive, name):
    device = plug(name)
    blank = [""] * (device.glass.height - 2)
    device.pull_out()
    server = drive(device, "panel.repair=off", "keypad.enabled=no")
    client = server.client().show("late", "żółw" if device.has_slots else "")
    eventually(server.log, containing("plug it in"))
    device.plug_in()
    eventually(lambda: server.rows()[0], "late")

    device.pull_out()
    eventually(lambda: server.status()["backend"]["online"], False)
    if name in SERIAL:
        device.feed(device.unfinished_command)
    client.run("widget_set s 1 1 1 back", "widget_set s 2 1 2 again")
    device.plug_in()
    server.shows("back", "again", *blank)


@pytest.mark.parametrize("name", WITH_KEYS)
def test_rubbish_invents_no_key_and_a_real_one_still_comes(plug, drive, name):
    device, seed = plug(name), random.Random(1)
    server = drive(device)
    client = server.client().show("listening")
    client.run("client_add_key Up Down Left Right Enter")
    eventually(lambda: server.rows()[0], "listening")
    for _ in range(20):
        with device.lock:
            device.send(*seed.randbytes(200), 0)
        time.sleep(0.03)
    client.run("widget_set s 1 1 1 undisturbed")
    eventually(lambda: server.rows()[0], "undisturbed")
    assert [event for event in client.events if event.startswith("key")] == []

    def press_and_look():
        device.press_up()
        time.sleep(0.3)
        client.run()
        return "key Up" in client.events

    eventually(press_and_look)


def test_the_line_is_never_ahead_of_its_speed_and_old_frames_are_skipped(plug, drive):
    device = plug("lcdserializer")
    began = time.monotonic()
    server = drive(device)
    client = server.client().show("", "")
    for i in range(200):
        client.run(f"widget_set s 1 1 1 {chr(65 + i % 26) * 16}",
                   f"widget_set s 2 1 2 {chr(97 + i % 26) * 16}")
        time.sleep(0.005)
    server.shows("R" * 16, "r" * 16)
    sent = 0
    for came, count in device.arrivals:
        sent += count
        assert sent <= (came - began) * 960 + 8


def test_a_port_that_takes_no_more_goes_offline_and_comes_back(plug, drive):
    device = plug("lcdserializer")
    server = drive(device, "serial.speed=230400", "panel.repair=1ms")
    client = server.client().show("stalled")
    device.reading = False
    eventually(server.log, containing("the device takes no more data"))
    assert client.ask("widget_set s 1 1 1 flowing") == "success"
    device.reading = True
    server.shows("flowing", "")
    device.glass.violations.clear()  # the stream was cut at any byte


def test_the_holder_of_a_port_is_named(plug, drive):
    device = plug("lcdserializer")
    fcntl.flock(device.slave, fcntl.LOCK_EX)
    server = drive(device)
    eventually(server.log, containing(f"(process {os.getpid()}); stop that"))
    fcntl.flock(device.slave, fcntl.LOCK_UN)
    server.client().show("ours")
    server.shows("ours", "")
    assert f"(process {os.getpid()}) too" in server.log()
    with pytest.raises(BlockingIOError):
        fcntl.flock(device.slave, fcntl.LOCK_EX | fcntl.LOCK_NB)


def test_keys_are_not_asked_for_unless_they_are_wanted(plug, drive):
    device = plug("ezio")
    server = drive(device, "keypad.enabled=no")
    server.client().show("quiet")
    server.shows("quiet", "")
    assert device.polls == []


def test_an_lcd2usb_that_stops_answering_is_redrawn(plug, drive):
    device = plug("lcd2usb")
    server = drive(device)
    server.client().show("there")
    server.shows("there", "")
    device.failure = errno.ETIMEDOUT
    eventually(server.log, containing("the LCD2USB does not answer"))
    device.glass.instruct(0x01)
    device.failure = None
    server.shows("there", "")


@pytest.mark.parametrize("name", ["ezio", "icp_a106"])
def test_a_slow_line_gets_the_time_for_its_goodbye(plug, drive, name):
    goodbye = ["screens.goodbye=ĄĆĘŁŃŚŹŻ ĄĆĘŁŃŚŹ", "screens.goodbye=is the last word"]
    server = drive(plug(name), *goodbye)
    server.client().show("żółć ęśą żółć ęś", "and a second row")
    assert server.stop() == 0
    eventually(lambda: server.rows()[1], "is the last word")
    assert "goodbye" not in server.log()


@pytest.mark.parametrize("level", [0x00, 0xFF])
def test_a_piface_that_is_missing_is_offline_until_it_is_there(plug, drive, level):
    device = plug("pifacecad")
    device.floating_level = level
    server = drive(device)
    server.client().show("fitted")
    eventually(server.log, containing("no PiFace Control and Display answers"))
    assert not server.status()["backend"]["online"]
    device.floating_level = None
    server.shows("fitted", "")


def test_an_lcd2usb_that_found_no_panel_is_offline(plug, drive):
    device = plug("lcd2usb")
    device.controllers = 0
    server = drive(device)
    eventually(server.log, containing("the LCD2USB found no panel"))
    assert not server.status()["backend"]["online"]


def test_the_goodbye_waits_for_a_device_that_is_still_starting(simulate):
    stepper = simulate("los-panel sketch")
    stepper.stop()
    assert "Goodbye" in stepper.rows()[0]
