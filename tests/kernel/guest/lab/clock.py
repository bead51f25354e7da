"""A program for a backpack on bus 1, which says at its end how many SIGTERMs it has had."""

import signal
import time

import smbus
from backpack_driver import Lcd

signals = []
signal.signal(signal.SIGTERM, lambda number, frame: signals.append(number))
lcd = Lcd(smbus.SMBus(1))
lcd.show("running")
while not signals:
    time.sleep(0.1)
time.sleep(1)
lcd.show(f"stopped {len(signals)}")
