"""Boots Debian's kernel in qemu, with this build installed."""

import contextlib
import json
import os
import shutil
import socket
import subprocess
import threading
import time
from pathlib import Path

import pytest
from rig.manual import example, recipe
from rig.places import BUILD, CACHE

HERE = Path(__file__).resolve().parent
KERNEL = CACHE / "kernel"
# The longest boot comes first, so that no core is idle at the end.
SCRIPTS = ["package", "usb", "service", "screens", "drivers"]


def uses_boot(item, script):
    names = list(item.fixturenames)
    if hasattr(item, "callspec"):
        names += item.callspec.params.values()
    return script in names


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The tests of one boot stay in one process, so that several boots can run at once."""
    for script in SCRIPTS:
        for item in [item for item in items if uses_boot(item, script)]:
            item.add_marker(pytest.mark.xdist_group(script))
            items.remove(item)
            items.append(item)


def prepare():
    CACHE.mkdir(exist_ok=True)
    subprocess.run(["flock", CACHE / "kernel.lock", HERE / "prepare", KERNEL], check=True)


def copy_recipes(folder):
    folder.mkdir()
    for name, text in {
        "lcdmux-failed@.service": recipe("A failed systemd unit", "systemd"),
        "on-failure": recipe("A failed systemd unit", "systemd", 1),
        "rack.conf": recipe("A second panel", "ini"),
        "second-panel": recipe("A second panel", "sh"),
        "container": " ".join(json.loads(recipe("A container", "dockerfile").split("CMD ")[1])),
        "polkit.rules": example("docs/screens.md", "What a command may do", "js"),
        "sudoers": example("docs/screens.md", "What a command may do", "sudoers"),
        "clock.service": example("docs/programs.md", "lcdmux run", "systemd"),
        "move": example("docs/migration.md", "The move", "sh"),
        "way-back": example("docs/migration.md", "The way back", "sh"),
    }.items():
        (folder / name).write_text(text)


def boot(script, folder, *devices):
    """Run a script of guest/lab, and return the folder that it has filled."""
    out, initrd = folder / "out", folder / "initrd"
    prepare()
    subprocess.run(["make", "-s", "-C", BUILD, "install", f"DESTDIR={out}/install",
                    "prefix=/usr/local"], check=True)
    for helper in (BUILD / "tests/kernel/keypad", BUILD / "tests/kernel/lcd2usb",
                   KERNEL / "lcd4linux"):
        shutil.copy(helper, out)
    copy_recipes(out / "recipe")
    shutil.copytree(HERE / "guest", initrd)
    shutil.copy(HERE.parent / "rig/backpack_driver.py", initrd / "lab")
    shutil.copytree(KERNEL / "modules", initrd / "modules")
    (initrd / "bin").mkdir()
    shutil.copy("/bin/busybox", initrd / "bin")
    subprocess.run("find . | cpio --quiet -o -H newc -R 0:0 >../initrd.cpio", shell=True,
                   cwd=initrd, check=True)
    subprocess.run([
        "qemu-system-x86_64", *"-accel tcg -smp 1 -m 512 -nic none -nodefaults".split(),
        "-display", "none", "-no-reboot", "-serial", f"file:{out}/console",
        "-kernel", KERNEL / "vmlinuz", "-initrd", folder / "initrd.cpio",
        "-append", f"console=ttyS0 quiet panic=-1 lab={script}",
        "-virtfs", f"local,path={out},mount_tag=out,security_model=none",
        "-virtfs", "local,path=/usr,mount_tag=usr,security_model=none,readonly=on,multidevs=remap",
        "-chardev", "null,id=p0", "-device", "isa-parallel,chardev=p0",
        "-chardev", "null,id=p1", "-device", "isa-parallel,chardev=p1,irq=5",
        "-trace", "parallel_ioport_write", "-D", out / "qemu.trace", *devices,
    ], check=True, timeout=600)
    said = [file.read_text(errors="replace")[-9000:] for file in (out / "console", out / "log")
            if file.exists()]
    assert (out / "finished").exists(), "\n".join(said)
    return out


@pytest.fixture(scope="session")
def drivers(tmp_path_factory):
    return boot("drivers", tmp_path_factory.mktemp("drivers"), "-serial", "null")


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    return boot("service", tmp_path_factory.mktemp("service"))


@pytest.fixture(scope="session")
def screens(tmp_path_factory):
    return boot("screens", tmp_path_factory.mktemp("screens"))


def build_package(folder):
    """Without optimization and tests, which would only take time here."""
    subprocess.run(["make", "-s", "-C", BUILD, "distdir", f"distdir={folder}/source"], check=True)
    env = {"PATH": os.environ["PATH"], "DEB_BUILD_OPTIONS": "nocheck noopt noautodbgsym terse"}
    subprocess.run(["dpkg-buildpackage", "--build=binary", "--no-sign"], cwd=folder / "source",
                   env=env, check=True)
    return next(folder.glob("lcdmux_*.deb"))


@pytest.fixture(scope="session")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    prepare()
    shutil.copytree(KERNEL / "lcdproc", folder / "out/lcdproc", symlinks=True)
    shutil.copy(build_package(folder), folder / "out/lcdmux.deb")
    return boot("package", folder, "-serial", f"file:{folder}/out/panel.bytes")


def play_serial_display(line, out, done):
    """qemu plugs its USB serial port in while we are connected, and the guest says when."""
    for visit in ("serial-1", "serial-2", "serial-3"):
        while not (out / visit).exists():
            if done.wait(0.05):
                return
        with socket.socket(socket.AF_UNIX) as port, (out / f"{visit}.bytes").open("wb") as record:
            port.connect(str(line))
            port.setblocking(False)
            has_pressed = False
            while (out / visit).exists() and not done.is_set():
                if (out / "serial-key").exists() and not has_pressed:
                    has_pressed = True
                    port.send(b"\xfe\x11")
                time.sleep(0.05)
                with contextlib.suppress(BlockingIOError):
                    record.write(port.recv(65536))


@pytest.fixture(scope="session")
def usb(tmp_path_factory):
    folder, done = tmp_path_factory.mktemp("usb"), threading.Event()
    player = threading.Thread(target=play_serial_display,
                              args=[folder / "line", folder / "out", done])
    player.start()
    try:
        return boot("usb", folder, "-device", "qemu-xhci", "-device", "usb-serial,chardev=line",
                    "-chardev", f"socket,id=line,path={folder}/line,server=on,wait=off")
    finally:
        done.set()
        player.join()
