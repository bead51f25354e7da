"""Every model, by name, and a daemon on one of them."""

from functools import partial

from .boards import (AdafruitBackpack, Backpack, I2cController, Lcd2usb, Lcm162, PiFaceCad, PiPlate,
                     Sdeclcd)
from .places import LCDD
from .serial_adapters import Adapter, Ezio, HastySketch, Sketch
from .serial_displays import (AdafruitUsbSerial, Crystalfontz, CrystalfontzPacket, MatrixOrbital,
                              Qnap, SmartieSketch, SureElec)
from .server import Server

ADAPTERS = ["lcdserializer", "vdr-lcd", "pertelian", "los-panel", "ezio", "picanlcd", "vdr-wakeup"]
SERIAL = {kind: partial(Adapter, kind) for kind in ADAPTERS} | {
    "ezio": Ezio, "MtxOrb": MatrixOrbital, "SureElec": SureElec, "CFontz": Crystalfontz,
    "CFontzPacket": CrystalfontzPacket, "icp_a106": Qnap}

IN_LCDD = SERIAL | {"piplate": PiPlate, "pifacecad": PiFaceCad, "lcm162": Lcm162,
                    "sdeclcd": Sdeclcd}
DEVICES = IN_LCDD | {"lcd2usb": Lcd2usb, "mcp23008": AdafruitBackpack} | {
    name: partial(I2cController, name) for name in I2cController.MODELS}

# With other firmwares that pass for those, and the devices that the pin tap usually stands in for.
EVERY_DEVICE = DEVICES | {
    "lcdserializer sketch": partial(Sketch, "lcdserializer"),
    "los-panel sketch": partial(Sketch, "los-panel", 115200),
    "vdr-lcd sketch": partial(HastySketch, "vdr-lcd"),
    "adafruit": AdafruitUsbSerial, "smartie sketch": SmartieSketch,
    "CFontzPacket 635": partial(CrystalfontzPacket, 635, "20x4"), "pcf8574": Backpack}

# On a pseudo-terminal, a model hears from the start.
NO_BOOT_TIME = "-opanel.boot_time=off"


def on_lcdd_conf(device, *flags, keys="", **options):
    if options.get("binary") != LCDD:
        flags = (NO_BOOT_TIME, *flags)
    return Server(device.lcdd_conf(keys), *flags, device=device, **options)


def on_own_conf(device, *flags, **options):
    return Server(device.own_conf(), NO_BOOT_TIME, *flags, device=device, **options)
