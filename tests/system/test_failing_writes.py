"""A full disk, a read-only folder or a kill leaves nothing that looks finished, and harms nothing.

Batches, which are resumed, have their own tests.
"""

import ctypes
import os
import shutil
import signal
from pathlib import Path

import pytest

from batches import disk_full_at

WRITERS = {
    "import": ("import", "exhibit", "-o", "place/out.zip"),
    "analyze": ("analyze", "exhibit", "--format", "json,txt", "-o", "place/out"),
    "keygen": ("keygen", "--name", "Example Lab", "-o", "place/out"),
    "selftest": ("selftest", "-o", "place/out"),
}
PLACE = Path("place")


@pytest.fixture(autouse=True)
def exhibit(diskwitness, root):
    """With the user's own identity made, so that the output is all that is left to write."""
    shutil.copytree(root / "corpus/example/sectors", "exhibit")
    diskwitness("import", "exhibit", "-o", "sealed.zip")
    PLACE.mkdir()


def everything(pattern="*"):
    return {file: file.read_bytes() for top in PLACE.glob(pattern)
            for file in (top, *top.rglob("*")) if file.is_file()}


def without_privilege():
    """For preexec_fn: root gives up its right to ignore permissions."""
    pr_capbset_drop, cap_dac_override = 24, 1
    if os.geteuid() == 0 and ctypes.CDLL(None).prctl(pr_capbset_drop, cap_dac_override, 0, 0, 0):
        raise OSError("cannot drop CAP_DAC_OVERRIDE")


@pytest.mark.parametrize("command", WRITERS)
def test_a_full_disk(diskwitness, command):
    done = diskwitness(*WRITERS[command], preexec_fn=disk_full_at(300), code=4)
    assert "cannot write place/out" in done.stderr
    assert not list(PLACE.iterdir())
    diskwitness(*WRITERS[command])
    earlier = everything()
    diskwitness(*WRITERS[command], "--force", preexec_fn=disk_full_at(300), code=4)
    assert everything() == earlier


@pytest.mark.parametrize("words", [*WRITERS.values(), ("batch", "exhibit", "-o", "place/out")],
                         ids=lambda words: words[0])
def test_a_read_only_folder(diskwitness, words):
    PLACE.chmod(0o555)
    done = diskwitness(*words, preexec_fn=without_privilege, code=4)
    assert "place/out" in done.stderr and "Permission denied" in done.stderr
    assert not list(PLACE.iterdir())


@pytest.mark.parametrize("earlier_output", [False, True])
@pytest.mark.parametrize("command", ["import", "analyze"])
def test_a_kill_at_every_step_of_writing(diskwitness, tool, command, earlier_output):
    """strace kills the program at its first fsync, then at its second, and so on."""
    if earlier_output:
        diskwitness(*WRITERS[command])
    for step in range(1, 50):
        before = everything("[!.]*")
        done = tool("strace")("-f", "-o", "/dev/null", "-e", "trace=fsync", "-e",
                              f"inject=fsync:signal=KILL:when={step}", diskwitness,
                              *WRITERS[command], "--force", code=None,
                              env={"LSAN_OPTIONS": "detect_leaks=0"})
        if "ptrace" in done.stderr.lower():
            pytest.skip("this machine does not allow strace")
        if everything("[!.]*") != before:
            diskwitness("verify", WRITERS[command][-1])
        if done.returncode != -signal.SIGKILL:
            break
    assert step > 2 and done.returncode == 0
