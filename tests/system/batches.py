"""What the tests of batches, acquisitions and failing writes have in common."""

import contextlib
import csv
import fcntl
import os
import pty
import resource

# A batch that runs with --verbose stalls after some twenty such names if nobody reads its messages.
LONG_NAME = "n" * 200


def make_archive(built, folder, drives, prefix="drive-"):
    built("diskwitness-simulate")("--random", drives, "-o", folder)
    for number, drive in enumerate(sorted(folder.iterdir())):
        drive.rename(folder / f"{prefix}{number}")
    return folder


def content(folder):
    """Signatures count only by being there, since ECDSA never gives the same one twice."""
    return {str(path.relative_to(folder)): path.suffix == ".p7s" or path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def rows(folder):
    with open(folder / "index.csv", encoding="utf-8-sig", newline="") as table:
        return {row["input"]: row for row in csv.DictReader(table)}


def narrow(pipe):
    fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 4096)


def narrow_pipe():
    reading, writing = os.pipe()
    narrow(writing)
    return open(reading, "rb", buffering=0), open(writing, "wb")


def disk_full_at(size):
    """For preexec_fn: no file can grow past `size` bytes."""
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def shown_on_terminal(run):
    """What run(stderr) writes to a terminal."""
    screen, terminal = pty.openpty()
    run(terminal)
    os.close(terminal)
    shown = b""
    with open(screen, "rb", buffering=0) as stream, contextlib.suppress(OSError):
        while piece := stream.read(4096):  # the end is an error, EIO
            shown += piece
    return shown.decode()
