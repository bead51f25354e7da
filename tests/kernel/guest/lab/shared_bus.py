"""shared_bus.py BUS: drives a backpack and other chips, and prints what those others answer."""

import fcntl
import os
import sys

import smbus
import smbus2
from backpack_driver import Lcd, RS, pins_for

DISPLAY, RELAYS, SENSOR, ABSENT = 0x27, 0x20, 0x48, 0x50
I2C_SLAVE = 0x0703


def report(call, *arguments):
    try:
        print(call(*arguments))
    except OSError as error:
        print(error.strerror)


def combined(bus):
    answer = smbus2.i2c_msg.read(SENSOR, 2)
    bus.i2c_rdwr(smbus2.i2c_msg.write(SENSOR, [5]), answer)
    return list(answer)


number = int(sys.argv[1])
bus, second_bus = smbus.SMBus(number), smbus2.SMBus(number)
lcd = Lcd(bus, DISPLAY)
lcd.show("pro")
report(bus.write_byte, RELAYS, 0x5A)
report(bus.write_word_data, SENSOR, 5, 0x1234)
lcd.put(ord("g"), RS)
report(bus.read_word_data, SENSOR, 5)
report(bus.read_byte, ABSENT)
report(second_bus.read_word_data, SENSOR, 5)
report(combined, second_bus)
for pins in pins_for(ord("r"), RS):
    second_bus.write_byte(DISPLAY, pins)
fcntl.ioctl(second_bus.fd, I2C_SLAVE, RELAYS)
report(os.write, second_bus.fd, b"\xa5\x0f")
report(os.read, second_bus.fd, 1)
lcd.put(ord("a"), RS)
lcd.put(ord("m"), RS)
