"""Every model, by name, and a daemon on one of them."""

from functools import partial

from .boards import AdafruitBackpack, I2cController, Lcd2usb, Lcm162, PiFaceCad, PiPlate, Sdeclcd
from .serial_adapters import Adapter
from .serial_displays import Crystalfontz, CrystalfontzPacket, MatrixOrbital, Qnap, SureElec
from .server import Server, lcdd_conf

ADAPTERS = ["lcdserializer", "vdr-lcd", "pertelian", "los-panel", "ezio", "picanlcd", "vdr-wakeup"]
SERIAL = {kind: partial(Adapter, kind) for kind in ADAPTERS} | {
    "MtxOrb": MatrixOrbital, "SureElec": SureElec, "CFontz": Crystalfontz,
    "CFontzPacket": CrystalfontzPacket, "icp_a106": Qnap}

IN_LCDD = SERIAL | {"piplate": PiPlate, "pifacecad": PiFaceCad, "lcm162": Lcm162,
                    "sdeclcd": Sdeclcd}
DEVICES = IN_LCDD | {"lcd2usb": Lcd2usb, "mcp23008": AdafruitBackpack} | {
    name: partial(I2cController, name) for name in I2cController.MODELS}


def size_of(device):
    return f"{device.glass.width}x{device.glass.height}"


def on_lcdd_conf(device, *flags, keys="", **options):
    config = lcdd_conf(f"{keys}\n{device.lcdd}", size_of(device), device.driver)
    return Server(config, *flags, device=device, **options)


def on_own_conf(device, *flags, **options):
    config = ("[screens]\nserver_screen = blank\nheartbeat = off\n"
              f"[panel]\nsize = {size_of(device)}\n{device.own}")
    return Server(config, *flags, device=device, **options)
