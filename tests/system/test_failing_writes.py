"""A full disk, a read-only folder or a kill leaves nothing that looks finished, and harms nothing.
"""

import ctypes
import functools
import os
import shutil
import signal
from pathlib import Path

import pytest

from batches import disk_full_at, rows
from sealing import STAMPER, Pki

WRITERS = {
    "import": ("import", "exhibit", "-o", "place/out.zip"),
    "analyze": ("analyze", "exhibit", "--format", "json,txt", "-o", "place/out"),
    "keygen": ("keygen", "--name", "Example Lab", "-o", "place/out"),
    "selftest": ("selftest", "-o", "place/out"),
}
PLACE = Path("place")


@pytest.fixture(autouse=True)
def exhibit(diskwitness, example):
    """With the user's own identity made, so that the output is all that is left to write."""
    shutil.copytree(example, "exhibit")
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


@pytest.fixture
def kills(tool, diskwitness, sanitized):
    if sanitized:
        pytest.skip("a sanitizer learns little from a program that is killed")
    return functools.partial(run_until_not_killed, tool, diskwitness)


def run_until_not_killed(tool, diskwitness, words, call="fsync", **options):
    """Has strace kill the program at its first such call, then its second, until it finishes."""
    for step in range(1, 50):
        done = tool("strace")("-f", "-o", "/dev/null", "-e", f"trace={call}", "-e",
                              f"inject={call}:signal=KILL:when={step}", diskwitness, *words,
                              code=None, **options)
        if "ptrace" in done.stderr.lower():
            pytest.skip("this machine does not allow strace")
        yield
        if done.returncode != -signal.SIGKILL:
            break
    assert step > 2 and done.returncode == 0, done.stderr


@pytest.mark.parametrize("earlier_output", [False, True])
@pytest.mark.parametrize("command", ["import", "analyze", "selftest"])
def test_a_kill_at_every_step_of_writing(diskwitness, kills, command, earlier_output):
    if earlier_output:
        diskwitness(*WRITERS[command])
    before = everything("[!.]*")
    for _ in kills([*WRITERS[command], "--force"]):
        if everything("[!.]*") != before:
            diskwitness("verify", WRITERS[command][-1])


def test_a_kill_while_replacing_the_working_folder(diskwitness, kills):
    diskwitness(*WRITERS["analyze"])
    words = ["analyze", "../../exhibit", "--format", "json", "-o", ".", "--force"]
    for _ in kills(words, cwd="place/out"):
        diskwitness("verify", "place/out")


@pytest.mark.parametrize("call", ["fsync", "rename"])
def test_a_kill_while_a_batch_writes_its_index(diskwitness, kills, call):
    words = ["batch", "sealed.zip", "--format", "json", "--jobs", "1", "-o", "place/out"]
    for _ in kills(words, call):
        if Path("place/out/manifest-sha256.txt").exists():
            busy = Path("place/out/batch-in-progress").exists()
            diskwitness("verify", "place/out", code=1 if busy else 0)
        diskwitness(*words)
        diskwitness("verify", "place/out")
        shutil.rmtree("place/out")


@pytest.fixture(params=["sign", "timestamp"])
def amending(request, diskwitness, tool, tmp_path):
    """A command that adds a file to the report in place/out."""
    diskwitness(*WRITERS["analyze"])
    pki = Pki(tool("openssl"), tmp_path)
    pki.issue("other", "Test Reviewer", extensions=STAMPER)
    if request.param == "sign":
        diskwitness("keygen", "--name", "Test Reviewer", "-o", "reviewer")
        return ["sign", "place/out", "--key", "reviewer/key.pem"]
    diskwitness("timestamp", "place/out", "--request", "a.tsq")
    pki.stamp("other", "a.tsq", "a.tsr")
    return ["timestamp", "place/out", "--reply", "a.tsr"]


def test_a_failed_addition_leaves_a_report_as_it_was(diskwitness, kills, amending):
    earlier = everything()
    diskwitness(*amending, preexec_fn=disk_full_at(300), code=4)
    Path("place/out").chmod(0o555)
    diskwitness(*amending, preexec_fn=without_privilege, code=4)
    Path("place/out").chmod(0o755)
    assert everything() == earlier
    for _ in kills(amending):
        assert diskwitness("verify", "place/out", code=None).returncode in (0, 5)
        for added in everything().keys() - earlier.keys():
            added.unlink()


@pytest.mark.parametrize("room", [300, 3000])
def test_a_failed_merge_can_be_run_again(diskwitness, room):
    diskwitness("batch", "sealed.zip", "-o", "place/out", "--shard", "1/1")
    diskwitness("merge", "place/out", preexec_fn=disk_full_at(room), code=4)
    assert "unfinished" in diskwitness("verify", "place/out", code=1).stdout
    diskwitness("merge", "place/out")
    diskwitness("verify", "place/out")


def test_a_failed_merge_of_a_finished_batch_can_be_run_again(diskwitness):
    diskwitness("batch", "sealed.zip", "-o", "place/out", "--unsigned")
    diskwitness("merge", "place/out", preexec_fn=disk_full_at(3000), code=4)
    assert "unfinished" in diskwitness("verify", "place/out", code=1).stdout
    diskwitness("merge", "place/out")
    assert "unfinished" not in diskwitness("verify", "place/out", code=None).stdout
    assert Path("place/out/manifest.p7s").exists()


def test_force_removes_no_folder_of_the_users(diskwitness):
    diskwitness(*WRITERS["analyze"])
    (PLACE / "out/manifests").mkdir()
    (PLACE / "out/manifests/dump.txt").write_text("mine")
    earlier = everything()
    assert "holds manifests," in diskwitness(*WRITERS["analyze"], "--force", code=4).stderr
    assert everything() == earlier


@pytest.mark.parametrize("stranger, make", [
    ("manifest-of-exhibits.docx", Path.touch), ("manifest.2024.p7s", Path.touch),
    ("notes", Path.mkdir), ("link", lambda path: path.symlink_to("../../exhibit"))])
def test_force_removes_no_file_of_the_users(diskwitness, stranger, make):
    diskwitness(*WRITERS["analyze"])
    make(PLACE / "out" / stranger)
    earlier = everything()
    assert stranger in diskwitness(*WRITERS["analyze"], "--force", code=4).stderr
    assert everything() == earlier and (PLACE / "out" / stranger).exists()


def test_force_works_in_the_root_of_a_file_system(diskwitness):
    diskwitness(*WRITERS["analyze"])
    (PLACE / "out/lost+found").mkdir()
    diskwitness(*WRITERS["analyze"], "--force")
    diskwitness("verify", "place/out")


def test_force_replaces_only_output_of_the_same_kind(diskwitness):
    diskwitness(*WRITERS["selftest"])
    assert "validation." in diskwitness(*WRITERS["analyze"], "--force", code=4).stderr
    assert (PLACE / "out/validation.txt").exists()


def test_a_kill_while_replacing_a_key_leaves_a_pair(diskwitness, kills):
    diskwitness(*WRITERS["keygen"])
    for _ in kills([*WRITERS["keygen"], "--force"]):
        diskwitness("import", "exhibit", "-o", "x.zip", "--key", "place/out/key.pem", "--force")


def test_the_containers_of_several_drives_appear_together(diskwitness, kills, root):
    text = (root / "tests/fuzz/dumps/smartctl-text/a.txt").read_text()
    Path("three.txt").write_text("".join(text.replace("SIM4K7Q2M9", f"SIM{n}") for n in "ABC"))
    for _ in kills(["import", "three.txt", "-o", "place/out.zip", "--force"]):
        assert len(list(PLACE.glob("out-*.zip"))) in (0, 3)
    leftover = next(PLACE.glob(".diskwitness-unfinished-*"))
    assert "3 drives reported" in diskwitness("batch", PLACE, "-o", "all", code=1).stdout
    assert "unfinished output" in rows(Path("all"))[leftover.name]["reason"]


def test_a_full_disk_keeps_the_earlier_index_of_a_batch(diskwitness):
    Path("in").mkdir()
    shutil.copy("sealed.zip", "in")
    out = PLACE / "out"
    diskwitness("batch", "in", "-o", out)
    earlier = {file.name: file.read_bytes() for file in out.glob("*.*")}
    for number in range(30):
        Path(f"in/junk-{number}").touch()
    for _ in range(2):
        diskwitness("batch", "in", "-o", out, preexec_fn=disk_full_at(3000), code=4)
        kept = out / "batch-in-progress/earlier-index"
        assert {file.name: file.read_bytes() for file in kept.iterdir()} == earlier
    diskwitness("batch", "in", "-o", out, code=1)
    diskwitness("verify", out)
