"""Builds a small Debian system for QEMU. The kernel package is unpacked, never installed."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

MODULES = ["ahci", "sd_mod", "sg", "sr_mod", "nvme", "virtio_pci", "9p", "9pnet_virtio",
           "xhci_pci", "usb_storage", "vfat", "nls_cp437", "nls_ascii"]


def output_of(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


def in_loading_order(files, wanted, order):
    for name in wanted:
        file = files.get(name.replace("-", "_"))
        if file and file not in order:
            needs = re.search(rb"depends=([\w,-]*)\0", file.read_bytes())[1].decode()
            in_loading_order(files, needs.split(","), order)
            order.append(file)
    return order


def fetch_kernel(folder):
    """Leaves vmlinuz and modules/ in the folder, unless they are there from an earlier run."""
    if folder.is_dir():
        return
    meta_package = output_of("apt-cache", "depends", "linux-image-amd64")
    package = re.search(r"Depends: (linux-image-\S+)", meta_package)
    if not package:
        raise subprocess.SubprocessError("apt does not know linux-image-amd64")
    with tempfile.TemporaryDirectory(dir=folder.parent) as name:
        work = Path(name)
        output_of("apt-get", "download", package[1], cwd=work)
        output_of("dpkg", "-x", next(work.glob("*.deb")), work / "package")
        (work / "kernel/modules").mkdir(parents=True)
        shutil.copy(next(work.glob("package/boot/vmlinuz-*")), work / "kernel/vmlinuz")
        files = {file.stem.replace("-", "_"): file for file in work.glob("package/**/*.ko")}
        for number, file in enumerate(in_loading_order(files, MODULES, [])):
            shutil.copy(file, work / f"kernel/modules/{number:03}-{file.name}")
        (work / "kernel").rename(folder)


def build_initrd(path, kernel, programs, init):
    with tempfile.TemporaryDirectory(dir=path.parent) as name:
        tree = Path(name)
        for folder in ("bin", "dev", "etc", "mnt", "out", "proc", "root", "sys", "tmp"):
            (tree / folder).mkdir()
        tree.chmod(0o755)
        (tree / "tmp").chmod(0o1777)
        (tree / "etc/passwd").write_text("root:x:0:0::/root:/bin/sh\nnobody:x:9:9::/tmp:/bin/sh\n")
        (tree / "bin/sh").symlink_to("busybox")
        shutil.copytree(kernel / "modules", tree / "modules")
        shutil.copy(init, tree / "init")
        for program in programs:
            shutil.copy(program, tree / "bin")
            linked = subprocess.run(["ldd", program], capture_output=True, text=True).stdout
            for library in re.findall(r"(?<=\s)/(\S+) \(0x", linked):
                (tree / library).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(f"/{library}", tree / library)
        names = "\n".join(str(file.relative_to(tree)) for file in sorted(tree.rglob("*")))
        output_of("cpio", "-o", "-H", "newc", "-R", "0:0", "-O", path, input=names, cwd=tree)
