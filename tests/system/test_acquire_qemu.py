"""`acquire` through Debian's kernel, on QEMU's emulated drives. The guest boots once."""

import hashlib
import json
import platform
import random
import re
import subprocess

import pytest

from acquire_guest import build_initrd, fetch_kernel
from acquired import Acquired

MACHINE = """
    -machine q35 -accel tcg -m 768 -nic none -nodefaults -display none -serial stdio -no-reboot
    -drive if=none,id=a,format=raw,file=ata.img
    -device ide-hd,drive=a,bus=ide.0,model=EXHIBIT-WITH-A-LONG-NAME,serial=ATA1
    -drive if=none,id=s,format=raw,file=scratch.img -device ide-hd,drive=s,bus=ide.1,model=SCRATCH
    -device ide-cd,bus=ide.2
    -drive if=none,id=n,format=raw,file=nvme.img -device nvme,drive=n,serial=NVME1
    -drive if=none,id=u,format=raw,file=stick.img -device qemu-xhci -device usb-bot,id=usb
    -device scsi-hd,bus=usb.0,drive=u,product=STICK
    -virtfs local,path=out,mount_tag=out,security_model=none
"""
IMAGE_SIZE = 8 << 20


class Guest:
    def __init__(self, folder):
        self.folder = folder
        self.out = folder / "out"
        self.hashes_before = self.hashes()

    def hashes(self):
        return [hashlib.sha256((self.folder / name).read_bytes()).hexdigest()
                for name in ("ata.img", "nvme.img", "stick.img")]

    def result(self, name, code=0):
        """The standard output and error of one of the guest's commands."""
        errors = (self.out / f"{name}.err").read_text()
        assert code is None or int((self.out / f"{name}.exit").read_text()) == code, errors
        return (self.out / f"{name}.out").read_bytes(), errors

    def acquired(self, name):
        self.result(name)
        return Acquired(self.out / f"{name}.zip")


@pytest.fixture(scope="module")
def guest(diskwitness, tool, sanitized, root, tmp_path_factory):
    if sanitized or platform.machine() != "x86_64":
        pytest.skip("the guest runs only a plain x86-64 build")
    qemu, _, _ = (tool(name) for name in ("qemu-system-x86_64", "cpio", "apt-get"))
    programs = [tool(name) for name in ("busybox", "smartctl", "sg_sat_identify", "nvme")]
    kernel = diskwitness.path.parent.parent / "guest-kernel"
    try:
        fetch_kernel(kernel)
    except subprocess.SubprocessError as error:
        pytest.skip(f"Debian's kernel package could not be fetched: {error}")

    folder = tmp_path_factory.mktemp("guest")
    (folder / "out").mkdir()
    build_initrd(folder / "initrd", kernel, [diskwitness, *programs],
                 root / "tests/system/acquire/guest.sh")
    for name in ("ata.img", "nvme.img", "stick.img"):
        (folder / name).write_bytes(random.Random(name).randbytes(IMAGE_SIZE))
    (folder / "scratch.img").write_bytes(bytes(40 << 20))
    booted = Guest(folder)
    console = qemu(*MACHINE.split(), "-kernel", kernel / "vmlinuz", "-initrd", "initrd", "-append",
                   "console=ttyS0 quiet panic=-1 no_timer_check", cwd=folder, timeout=800).stdout
    (folder / "initrd").unlink()
    assert (booted.out / "cert.pem").exists(), console
    return booted


def sectors_in_trace(trace):
    """The sectors in the output of smartctl -r ioctl,2, by their file names."""
    names = {"IDENTIFY DEVICE": "identify", "SMART READ ATTRIBUTE VALUES": "smart-data",
             "SMART READ ATTRIBUTE THRESHOLDS": "smart-thresholds"}
    sectors = {}
    for request in trace.split("REPORT-IOCTL: ")[1:]:
        if address := re.search(r"InputParameter=(\d+)", request):
            names["SMART READ LOG"] = f"smart-{int(address[1]):02x}"
        if dump := re.search(r"===== \[(.+)\] DATA START(.*?)===== \[", request.replace("\r", ""),
                             re.S):
            rows = re.findall(r"^\d+-\d+: ((?:[0-9a-f]{2} ?){16})", dump[2], re.M)
            sectors[names[dump[1].split("]")[0]] + ".bin"] = bytes.fromhex("".join(rows))
    return sectors


@pytest.mark.parametrize("node", ["ata", "sg"])
def test_ata_sectors_equal_what_stock_tools_read(guest, diskwitness, node):
    exhibit = guest.acquired(node)
    stock = sectors_in_trace(guest.result("smartctl", code=None)[0].decode())
    assert len(stock) == 5 and exhibit.sectors == stock
    assert exhibit.sectors["identify.bin"] == guest.result("identify")[0]
    assert exhibit.sectors["smart-06.bin"][508] == 2
    assert exhibit.record["smart_healthy"] is True
    assert exhibit.live["bridge"] == "ahci"
    assert "the drive refused the command (ATA status" in exhibit.logs["smart:00"]["note"]
    diskwitness("verify", guest.out / f"{node}.zip", "--trust", guest.out / "cert.pem")


@pytest.mark.parametrize("node", ["nvme", "controller"])
def test_nvme_logs_equal_what_nvme_cli_reads(guest, node):
    exhibit = guest.acquired(node)
    names = ["nvme-identify", "nvme-namespace", "nvme-01", "nvme-02", "nvme-03"]
    assert exhibit.sectors == {f"{name}.bin": guest.result(name)[0] for name in names}
    assert {command["status"] for command in exhibit.live["commands"]} == {"ok"}


def test_the_disk_images_are_unchanged(guest):
    assert guest.hashes() == guest.hashes_before


@pytest.mark.parametrize("name, code, reason", [
    ("optical", 4, "is not a disk"),
    ("stick", 4, "not an ATA drive"),
    ("closed", 4, "needs root"),
    ("denied", 4, "needs root"),
    ("itself", 2, "on the drive being examined"),
])
def test_refusals_say_why(guest, name, code, reason):
    assert reason in guest.result(name, code)[1]
    assert not list(guest.out.glob(f"{name}.zip*"))
    assert guest.result("written")[0] == b"" and b"a.zip" not in guest.result("left")[0]


def test_a_full_disk_leaves_a_journal_that_can_be_sealed(guest):
    errors = guest.result("full", 4)[1]
    assert "No space left" in errors and "--recover /mnt/full.zip.journal" in errors
    exhibit = guest.acquired("recovered")
    assert not exhibit.live["complete"]
    assert "identify.bin" in exhibit.sectors
    assert exhibit.sectors.items() < guest.acquired("ata").sectors.items()


def test_devices_lists_the_disks(guest):
    drives = {drive["model"]: drive for drive in json.loads(guest.result("devices")[0])["drives"]}
    assert set(drives) == {"EXHIBIT-WITH-A-LONG-NAME", "SCRATCH", "QEMU STICK", "QEMU NVMe Ctrl"}
    exhibit = drives["EXHIBIT-WITH-A-LONG-NAME"]
    assert (exhibit["serial"], exhibit["size"], exhibit["mounts"]) == ("ATA1", IMAGE_SIZE, [])
    assert drives["QEMU NVMe Ctrl"]["serial"] == "NVME1"
    assert drives["QEMU STICK"]["connection"].startswith("USB 46f4:")
    assert drives["SCRATCH"]["mounts"] == [{"at": "/mnt", "writable": True}]
    assert re.search(rb"SCRATCH .* 41\.9 MB .* yes: /mnt", guest.result("table")[0])
