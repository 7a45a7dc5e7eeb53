"""`acquire` and `devices` on a fake drive. No command reaches a real device."""

import os
import re
import shlex
import signal
from pathlib import Path

import pytest

from acquired import Acquired
from histories import texts
from batches import disk_full_at, shown_on_terminal

SCENARIO = """scenario 1
model ST2000SIMULATED
log 0x03 150
log 0x21 yes
log 0xa6 yes
run 100h; self-test short
repeat 9: fail-read 200,000+64; run 1h
fail-stream-read 10,000; fail-stream-write 20,000
ncq-error 3,200 tag=5
"""

# Every field but the log's address, the first page and the count is fixed.
ALLOWED = re.compile("|".join([
    "85 08 0e 00 00 00 01 00 00 00 00 00 00 00 ec 00",
    "85 08 0e 00 (d0|d1|d5) 00 .. 00 .. 00 4f 00 c2 00 b0 00",
    "85 06 20 00 da 00 00 00 00 00 4f 00 c2 00 b0 00",
    "85 09 0e 00 00 .. .. 00 .. .. .. 00 00 00 2f 00",
    "85 0[67] 20 00 00 00 00 00 00 00 00 00 00 40 (f8|27|78) 00",
    "85 08 0e 00 c2 00 01 00 00 00 00 00 00 40 b1 00",
]))
CLEARING = ["gpl-21.bin", "gpl-22.bin", "gpl-10.bin"]


class Rig:
    def __init__(self, diskwitness, libraries, sectors):
        self.diskwitness = diskwitness
        self.served = {file.name: file.read_bytes() for file in sectors.iterdir()}
        self.env = {"LD_PRELOAD": " ".join(map(str, libraries)), "FAKEDRIVE_DIR": str(sectors),
                    "FAKEDRIVE_LOG": "cdbs.txt"}
        Path("drive").touch()

    def acquire(self, *words, fault="", at=0, env=None, **options):
        env = self.env | {"FAULT": fault, "FAULT_AT": str(at)} | (env or {})
        return self.diskwitness("acquire", "drive", *words, env=env, **options)

    @property
    def sent(self):
        log = Path("cdbs.txt")
        return log.read_text().splitlines() if log.exists() else []


@pytest.fixture(scope="module")
def parts(built, tool, root, fakedrive, tmp_path_factory):
    folder = tmp_path_factory.mktemp("acquire")
    (folder / "drive.scenario").write_text(SCENARIO)
    built("diskwitness-simulate")(folder / "drive.scenario", "-o", folder / "drive")
    faults = folder / "faults.so"
    tool("cc")("-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-o", faults,
               root / "tests/system/acquire/faults.c")
    return [faults, fakedrive], folder / "drive/sectors"


@pytest.fixture
def rig(diskwitness, parts):
    return Rig(diskwitness, *parts)


def follow_advice(diskwitness, message):
    command = re.findall(r"diskwitness (acquire --recover .*)", message)[-1]
    return diskwitness(*shlex.split(command))


def test_the_container_holds_the_served_sectors_and_only_reads_were_sent(rig, diskwitness):
    done = rig.acquire("-o", "case/a.zip", "--clearing-logs", "--item", "HD1",
                       env={"SOURCE_DATE_EPOCH": "1000000000"})
    exhibit = Acquired("case/a.zip")
    assert exhibit.sectors == rig.served
    assert all(ALLOWED.fullmatch(cdb) for cdb in rig.sent)
    assert [command["cdb"].replace(" ", "") for command in exhibit.live["commands"]] == [
        cdb.replace(" ", "") for cdb in rig.sent]
    assert exhibit.live["complete"] and exhibit.live["clearing_logs"]
    assert exhibit.live["host"] == os.uname().nodename
    assert os.uname().release in exhibit.live["kernel"]
    assert not exhibit.live["started"].startswith("2001")
    assert exhibit.record["case"]["item"] == "HD1"
    assert os.listdir("case") == ["a.zip"]
    assert re.search("[0-9a-f]{64}", done.stdout)[0] in diskwitness("verify", "case/a.zip").stdout


def test_the_procedure_ends_in_one_report_of_both_acquisitions(rig, diskwitness):
    for name in ("before.zip", "after.zip"):
        rig.acquire("-o", name, "--case", "2025-114", "--item", "HD1")
    report = diskwitness.json("analyze", "before.zip", "after.zip", "--json")
    assert len(report["acquisitions"]) == 2
    assert sum(event["kind"] == "error" for event in report["events"]) >= 9
    logs = {log["id"]: log["status"] for log in report["acquisitions"][0]["logs"]}
    assert (logs["gpl:03"], logs["gpl:21"]) == ("valid", "not_attempted")


def test_clearing_logs_are_left_unless_chosen(rig):
    done = rig.acquire("-o", "a.zip")
    assert re.search("gpl:21.*gpl:22.*gpl:10.*Power-off loses.*--clearing-logs", done.stderr)
    assert not [cdb for cdb in rig.sent if cdb.split()[8] in ("10", "21", "22")]
    assert set(rig.served) - set(Acquired("a.zip").sectors) == set(CLEARING)


def test_the_summary_tells_of_a_lock_and_of_an_unknown_native_size(rig, built):
    Path("locked.scenario").write_text("scenario 1\nsecurity locked\nrun 1h\n")
    built("diskwitness-simulate")("locked.scenario", "-o", "locked")
    summary = rig.acquire("-o", "a.zip", env={"FAKEDRIVE_DIR": "locked/sectors"}).stdout
    assert "locked with a password" in summary and "native size could not be read" in summary


def test_the_journal_is_synced_between_any_two_commands(rig):
    rig.acquire("-o", "a.zip", env={"FAULT_TRACE": "trace"})
    assert re.fullmatch("S+(CSS+){20,}", Path("trace").read_text())


@pytest.mark.parametrize("words, code", [
    (["-o", "a.zip", "--key", "missing.pem"], 4),
    (["-o", "taken.zip"], 4),
    (["-o", "taken.zip/a.zip"], 4),
    (["-o", "drive", "--force"], 4),
    (["-o", "a.zip", "--log", "gpl:e1"], 2),
    ([], 2),
    (["--dry-run"], 0),
])
def test_nothing_is_sent_unless_it_can_be_sealed(rig, words, code):
    Path("taken.zip").write_text("earlier")
    rig.acquire("--clearing-logs", *words, code=code)
    assert sorted(os.listdir()) == ["drive", "taken.zip"]


def test_a_dry_run_prints_allowed_commands(rig):
    lines = rig.acquire("--dry-run", "--log", "gpl:80-81,smart:9f").stdout.splitlines()
    commands = [line for line in lines if not line.startswith("#")]
    assert all(ALLOWED.match(line) for line in commands)
    assert {"gpl:03", "gpl:81", "smart:9f"} < {line.split()[-1] for line in commands}
    assert "gpl:21" not in "".join(commands)


def test_a_kill_at_every_step_loses_no_earlier_reply(rig, diskwitness):
    rig.acquire("-o", "whole.zip", "--clearing-logs", "--unsigned")
    whole = Acquired("whole.zip").live["commands"]
    for step in range(1, len(whole)):
        name = f"{step}.zip"
        rig.acquire("-o", name, "--clearing-logs", "--unsigned", fault="kill", at=step,
                    code=-signal.SIGKILL)
        diskwitness("acquire", "--recover", f"{name}.journal", "-o", name, "--unsigned")
        exhibit = Acquired(name)
        assert not exhibit.live["complete"]
        assert [command["status"] for command in exhibit.live["commands"]] == [
            *(command["status"] for command in whole[:step]), "unanswered"]
        for file, content in rig.served.items():
            log = re.sub(r"-(..)$", r":\1", file.removesuffix(".bin"))
            size = sum(one["bytes_received"] for one in whole[:step] if one["log"] == log)
            assert exhibit.sectors.get(file, b"") == content[:size]


def test_after_a_kill_the_drive_is_not_read_again_and_the_advice_works(rig, diskwitness):
    name = "it's mine.zip"
    killed = rig.acquire("-o", name, "--clearing-logs", fault="kill", at=6, code=-signal.SIGKILL)
    assert "--recover" in killed.stderr
    again = rig.acquire("-o", name, "--clearing-logs", "--force", code=4)
    assert len(rig.sent) == 7
    assert "marked incomplete" in follow_advice(diskwitness, again.stderr).stdout
    assert all(Acquired(name).sectors[file] == rig.served[file] for file in CLEARING)
    diskwitness("verify", name)


@pytest.mark.parametrize("fault, cause",
                         [("interrupt", "told to stop"), ("unplug", "disconnected")])
def test_an_early_end_is_sealed_at_once(rig, diskwitness, fault, cause):
    done = rig.acquire("-o", "a.zip", fault=fault, at=6, code=4)
    assert cause in done.stderr and "marked incomplete" in done.stderr
    exhibit = Acquired("a.zip")
    assert cause in exhibit.live["interruption"]
    assert exhibit.sectors["smart-data.bin"] == rig.served["smart-data.bin"]
    assert exhibit.logs["smart:06"]["availability"] == "not_attempted"
    assert not Path("a.zip.journal").exists()
    diskwitness("verify", "a.zip")
    [text] = texts(diskwitness.json("analyze", "a.zip", "--json"), "acquisition-incomplete")
    assert text.endswith(".") and text.split("by then. ")[1][0].isupper()
    assert "was cut short" in diskwitness("verify", "a.zip").stdout


def test_recovery_signs_with_the_acquisitions_key_and_never_replaces_it(rig, diskwitness):
    diskwitness("keygen", "--name", "Example Lab", "-o", "lab")
    key = ["--key", "lab/key.pem"]
    killed = rig.acquire("-o", "a.zip", *key, fault="kill", at=6, code=-signal.SIGKILL)
    diskwitness("acquire", "--recover", "a.zip.journal", "-o", key[1], *key, "--force", code=4)
    follow_advice(diskwitness, killed.stderr)
    assert 'signed by "Example Lab"' in diskwitness("verify", "a.zip", "--trust",
                                                    "lab/cert.pem").stdout


def test_a_journal_that_lost_whole_lines_says_so_and_is_to_be_kept(rig, diskwitness):
    rig.acquire("-o", "a.zip", fault="kill", at=8, code=-signal.SIGKILL)
    lines = Path("a.zip.journal").read_text().splitlines(keepends=True)
    Path("gap").write_text("".join(line for line in lines if '"number":4,' not in line))
    assert "keep gap" in diskwitness("acquire", "--recover", "gap", "-o", "a.zip").stderr
    assert "missing" in Acquired("a.zip").live["interruption"]


def test_a_reply_that_never_arrived_is_not_taken_for_data(rig):
    rig.acquire("-o", "a.zip", fault="untouched", at=4)
    assert "fewer bytes arrived" in Acquired("a.zip").logs["smart:01"]["note"]
    assert "smart-01.bin" not in Acquired("a.zip").sectors


def test_a_file_size_limit_stops_the_commands_and_keeps_the_replies(rig):
    done = rig.acquire("-o", "a.zip", "--clearing-logs", preexec_fn=disk_full_at(40_000), code=4)
    assert "cannot make room in the journal" in done.stderr
    assert all(Acquired("a.zip").sectors[file] == rig.served[file] for file in CLEARING)


def test_a_cleared_log_that_no_file_will_take_is_printed(rig):
    done = rig.acquire("-o", "a.zip", "--clearing-logs", fault="output", at=2, code=4)
    assert rig.served["gpl-21.bin"].hex() in done.stderr
    assert len(rig.sent) == 3


def test_progress_is_shown_on_a_terminal_only(rig):
    assert "Reading gpl" not in rig.acquire("-o", "a.zip").stderr
    shown = shown_on_terminal(lambda to: rig.acquire("-o", "b.zip", stderr=to))
    assert "Reading gpl:03 (extended comprehensive error log), 42%" in shown


def test_what_is_no_drive_or_no_journal_gets_one_reason_and_leaves_nothing(diskwitness):
    Path("file").write_text("text")
    for words, code, reason in [(["file"], 4, "not an ATA or NVMe drive"),
                                (["."], 4, "is a folder"),
                                (["missing"], 4, "No such file"),
                                (["--recover", "file"], 3, "not the journal"),
                                (["--recover", "file", "--item", "2"], 2, "cannot change"),
                                (["file", "--recover", "file"], 2, "either a DEVICE")]:
        assert reason in diskwitness("acquire", *words, "-o", "a.zip", code=code).stderr
    assert os.listdir() == ["file"]


def test_devices_shows_a_drives_text_as_text(diskwitness):
    for name, content in {"sys/block/sdb/size": "3907029168\n",
                          "sys/block/sdb/device/model": "EVIL\x1b[2J\n",
                          "sys/block/loop0/size": "0\n",
                          "proc/self/mountinfo": ""}.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(content)
    table = diskwitness("devices", "--sysroot", ".").stdout.splitlines()
    assert table[1].split() == ["/dev/sdb", r"EVIL\x1b[2J", "unknown", "2.0", "TB", "unknown", "no"]
    [drive] = diskwitness.json("devices", "--sysroot", ".", "--json")["drives"]
    assert (drive["size"], drive["serial"], drive["mounts"]) == (2_000_398_934_016, None, [])
