"""Boots Debian's kernel in qemu, with this build installed."""

import shutil
import subprocess
from pathlib import Path

import pytest
from rig.places import BUILD, CACHE

HERE = Path(__file__).resolve().parent
KERNEL = CACHE / "kernel"


def boot(script, folder):
    """Run a script of guest/lab, and return the folder that it has filled."""
    out, initrd = folder / "out", folder / "initrd"
    subprocess.run([HERE / "prepare", KERNEL], check=True)
    subprocess.run(["make", "-s", "-C", BUILD, "install", f"DESTDIR={out}/install",
                    "prefix=/usr/local"], check=True)
    shutil.copy(BUILD / "tests/kernel/keypad", out)
    shutil.copytree(HERE / "guest", initrd)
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
        "-trace", "parallel_ioport_write", "-D", out / "qemu.trace",
    ], check=True, timeout=600)
    said = [file.read_text(errors="replace")[-9000:] for file in (out / "console", out / "log")
            if file.exists()]
    assert (out / "finished").exists(), "\n".join(said)
    return out


@pytest.fixture(scope="session")
def drivers(tmp_path_factory):
    return boot("drivers", tmp_path_factory.mktemp("drivers"))


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    return boot("service", tmp_path_factory.mktemp("service"))
