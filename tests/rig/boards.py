"""Models of whole boards on I2C, SPI, USB and the parallel port."""

import os
import struct

from . import clock
from .bridged import Bridged, I2cBus
from .chips import Aip31068, Mcp23xxx, Module, Pcf8574, St7032, Us2066, backlight_chip
from .device import Panel
from .glass import Glass


class Backpack(I2cBus):
    has_light = True

    def __init__(self, pins="common", size="16x2", **bus):
        module = Module(pins, size)
        super().__init__({0x27: Pcf8574(module)}, module, **bus)
        self.own = "backend = i2c\n[i2c]\n"

    def lit(self):
        return self.glass.lit()


class AdafruitBackpack(Backpack):
    def __init__(self):
        super().__init__("adafruit")
        self.chips = {0x20: Mcp23xxx(self.glass, ports=1)}
        self.own += "address = 0x20\nexpander = mcp23008\npins = adafruit\n"


class PiPlate(Backpack):
    has_keys = True
    lcdd = "ConnectionType=piplate\nPort=0x20\nBacklight=yes\nKeypad=yes\nKeyDirect_2=Up"

    def __init__(self):
        super().__init__("piplate")
        self.chip = Mcp23xxx(self.glass, ports=2)
        self.chips, self.own, self.glass.levels = {0x20: self.chip}, "backend = piplate\n", 0

    def colour(self):
        port = self.chip.outputs(0)
        return not port & 0x40, not port & 0x80, self.glass.lit()

    def looks(self):
        return super().looks() | {"light": self.colour()}

    def press_up(self):
        self.chip.pressed = 0x08

    def let_go(self):
        self.chip.pressed = 0


class PiFaceCad(Bridged):
    has_light = has_keys = True
    lcdd = "ConnectionType=pifacecad\nBacklight=yes\nKeypad=yes\nKeyMatrix_1_3=Up"
    own = "backend = pifacecad\n"

    def __init__(self):
        super().__init__("spidev0.1", Module("pifacecad"))
        self.chip = Mcp23xxx(self.glass, ports=2)
        self.floating_level = None  # what is read instead while the board is missing

    def power_on(self):
        self.glass.power_on()
        self.chip.power_on()

    def lose(self, letter, address, data):
        """SPI has no acknowledgement."""
        return [0, 0, 0]

    def answer(self, letter, address, data):
        if self.floating_level is not None:
            return [self.floating_level] * 3
        now = clock.now()
        self.traffic += len(data)
        self.chip.write([(now, byte) for byte in data[1:2 if data[0] & 1 else None]])
        return [0, 0, self.chip.read(now) & 0xFF if data[0] & 1 else 0]

    def lit(self):
        return self.glass.lit()

    def press_up(self):
        self.chip.pressed = 0x04

    def let_go(self):
        self.chip.pressed = 0


class I2cController(I2cBus):
    """A module whose controller has I2C. The AiP31068's board has a backlight chip too."""

    MODELS = {"aip31068": (Aip31068, 0x3E), "st7032": (St7032, 0x3E), "us2066": (Us2066, 0x3C)}

    def __init__(self, name, light_address=0x62, **bus):
        glass, (model, address) = Panel(), self.MODELS[name]
        glass.power_on()
        self.chip, self.light = model(glass), backlight_chip(light_address)
        self.has_light = name != "st7032"
        lights = {light_address: self.light} if name == "aip31068" else {}
        super().__init__({address: self.chip, **lights}, glass, **bus)
        self.own = f"backend = i2c\ncontroller = {name}\n"

    def lit(self):
        return self.glass.on if isinstance(self.chip, Us2066) else bool(self.light.values.get(4))

    def looks(self):
        return super().looks() | {"light": dict(self.light.values),
                                  "contrast": dict(self.chip.settings)}


class Lcd2usb(Bridged):
    """The original waits for the busy flag. A clone does not, and takes one byte a transfer."""

    has_light = has_keys = True
    own = "backend = lcd2usb\n[keypad]\nkey = 2 Up\n[lcd2usb]\ndevice = /dev/bus/usb/001/002\n"

    def __init__(self, size="16x2", is_clone=True):
        super().__init__("002", Panel(size))
        self.second, self.keys, self.transfers = Panel(size), 0, 0
        self.is_clone, self.controllers = is_clone, 3

    def power_on(self):
        """It keeps its levels in its EEPROM."""
        self.glass.set_up(b"LCD2USB V1.09")

    def answer(self, letter, address, data):
        direction, request, value, _ = struct.unpack("<BBHI", data)
        if direction == 0xC0:
            return [{0x88: self.keys, 0x90: self.controllers}[request], 0]
        self.traffic += len(data)
        if request in (0x60, 0x68):
            self.levels.append(("contrast" if request == 0x60 else "light", value))
            self.eeprom_writes += 1
            return None
        self.transfers += 1
        for bit, panel in ((1, self.glass), (2, self.second)):
            if request >> 3 & self.controllers & bit:
                self.put(panel, request & 0x40, data[2:3 + (request & 3)])

    def put(self, panel, rs, codes):
        now = clock.now()
        if self.is_clone and (len(codes) > 1 or now < panel.busy_until):
            panel.violations.append((now, "too much for a clone"))
            return
        for byte in codes:
            if not rs and byte >> 5 == 1:
                panel.violations.append((now, "a function set leaves some boards blank"))
            panel.take(now, rs, byte)

    def press_up(self):
        self.keys = 2

    def let_go(self):
        self.keys = 0


class ParallelPort(Bridged):
    """A firewall's front panel. The bits of a wiring are the data pins, then 1, 14, 16 and 17."""

    WIRING = {"rs": 11, "e": 9, "data": list(range(8)), "lit": (8, 1)}
    has_keys = True

    def __init__(self, size):
        super().__init__("parport0", Glass(os.devnull, self.WIRING, size))
        self.registers = [0, self.IDLE, 0x0B]

    def power_on(self):
        self.glass.power_on()

    def lose(self, letter, address, data):
        """A write does not reach the pins."""
        return self.answer(letter, address, data) if letter == "I" else []

    def answer(self, letter, address, data):
        if letter == "I":
            return [self.registers[address]]
        self.traffic += 1
        self.registers[address] = data[0]
        levels = (self.registers[2] & 15 ^ 0x0B) << 8 | self.registers[0]
        return self.glass._pins(clock.now(), levels)

    def lit(self):
        return self.glass.lit()

    def press_up(self):
        self.registers[1] = self.UP

    def let_go(self):
        self.registers[1] = self.IDLE


class Lcm162(ParallelPort):
    IDLE, UP = 0x87, 0xC7
    lcdd = "ConnectionType=lcm162\nPort=0x378\nKeypad=yes\nKeyDirect_1=Up"
    own = "backend = parport\n[parport]\nwiring = lcm162\n"

    def __init__(self):
        super().__init__("16x2")


class Sdeclcd(ParallelPort):
    IDLE, UP = 0x7F, 0x77
    has_light, driver, lcdd = True, "sdeclcd", "\n"
    own = "backend = parport\n[parport]\nwiring = sdeclcd\n"

    def __init__(self):
        super().__init__("20x2")
