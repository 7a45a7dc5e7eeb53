"""`import`: several files, several drives, images, and the way back out of a container."""

import gzip
import hashlib
import json
import os
import re
import shutil
import zipfile
from pathlib import Path

import pytest

from dumping import WORN, analyze, codes, events, log_of, simulate, worn  # noqa: F401

# flake8: noqa: F811


def save(name, content):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


@pytest.fixture
def sealed(diskwitness):
    """sealed(*words) imports, and gives the report on the container."""
    def report(*words):
        diskwitness("import", *words, "-o", "exhibit.zip", "--force")
        return diskwitness.json("analyze", "exhibit.zip", "--json")
    return report


def test_a_container_keeps_its_source_and_reports_as_the_loose_file(worn, sealed, diskwitness):
    packed = gzip.compress(worn.smartctl("-x").encode("utf-16"))
    report = sealed(save("capture.gz", packed), "--case", "2025-117")
    loose = diskwitness.json("analyze", "capture.gz", "--json")
    with zipfile.ZipFile("exhibit.zip") as container:
        assert [container.read(name) for name in container.namelist()
                if name.endswith("data/source/capture.gz")] == [packed]
    assert report["acquisitions"][0]["case"]["number"] == "2025-117"
    assert report["acquisitions"][0]["logs"] == loose["acquisitions"][0]["logs"]
    assert report["events"] == loose["events"] and report["findings"] == loose["findings"]
    diskwitness("verify", "exhibit.zip")
    assert "already" in diskwitness("import", "exhibit.zip", "-o", "again.zip", code=2).stderr


def test_a_container_remembers_the_named_log_and_the_stated_time(worn, sealed, diskwitness):
    shutil.copy(worn.sectors / "gpl-03.bin", "pulled.bin")
    report = sealed("pulled.bin", worn.sectors / "identify.bin", "--log", "gpl:03",
                    "--acquired-at", "2025-04-10T20:39-07:00")
    assert events(report) == worn.events_in("gpl:03")
    assert report["acquisitions"][0]["acquired_at"] == "2025-04-11T03:39:00Z"
    for option, value in (("--log", "three"), ("--acquired-at", "2025-04-10 20:39")):
        assert value in diskwitness("analyze", "pulled.bin", option, value, code=2).stderr


def test_bytes_outrank_a_print_of_them(worn, sealed):
    report = sealed(save("x.txt", worn.smartctl("-x")), worn.sectors / "gpl-03.bin")
    assert events(report)["gpl:03"] == worn.events_in("gpl:03")["gpl:03"]
    assert [log_of(report, log)["basis"] for log in ("gpl:03", "gpl:07")] == ["bytes", "decoded"]
    assert "readings-disagree" not in codes(report)


def test_a_print_outranks_the_one_page_that_shows_less(worn, sealed):
    report = sealed(save("x.txt", worn.smartctl("-x")),
                    save("page.txt", worn.smartctl("-l", "gplog,0x03")))
    assert len(events(report)["gpl:03"]) == 8
    assert not codes(report) & {"readings-disagree", "log-truncated"}


def test_a_disagreement_is_a_finding(worn, simulate, sealed):
    later = simulate(WORN + "run 5h; fail-read 77\n")
    report = sealed(save("x.txt", worn.smartctl("-x")), later.sectors)
    assert events(report)["gpl:03"][-1][4] == 77
    finding = next(finding for finding in report["findings"]
                   if (finding["code"], finding["log"]) == ("readings-disagree", "gpl:03"))
    assert "gpl-03.bin and x.txt" in finding["text"]
    assert report["acquisitions"][0]["acquired_at"] is None  # the text's time is not the clock's


def test_a_folder_of_dumps_is_one_drive(worn, diskwitness):
    save("dumps/a.txt", worn.smartctl("-a"))
    save("dumps/gplog-03.txt", worn.run("sg_sat_read_gplog", "--log=3", "--count=3"))
    save("dumps/notes.txt", "Seized from the desk.\n")
    done = diskwitness("analyze", "dumps", "--json")
    assert events(json.loads(done.stdout)) == worn.events_in("gpl:03", "smart:01", "smart:06")
    assert "notes.txt" in done.stderr


def test_two_drives_are_never_merged(worn, simulate, diskwitness):
    other = simulate(WORN.replace("security frozen", "serial OTHER00001") + "run 9h\n")
    for words, message in (((), "different drives"), (("-q", "noserial"), "cannot be shown")):
        files = [save(name, drive.smartctl("-a", *words))
                 for name, drive in (("a.txt", worn), ("b.txt", other))]
        assert message in diskwitness("import", *files, "-o", "both.zip", code=3).stderr
    assert not list(Path().glob("*.zip"))


@pytest.mark.parametrize("words", [("-x",), ("-x", "-q", "noserial"), ("-l", "error")])
def test_a_file_of_several_drives_gives_a_container_each(worn, simulate, diskwitness, words):
    other = simulate("scenario 1\nserial OTHER00001\nrun 9h; fail-read 77 via=dma28\n")
    save("both.txt", worn.smartctl(*words) + other.smartctl(*words))
    diskwitness("import", "both.txt", "-o", "exhibit.zip", "--unsigned")
    second = diskwitness.json("analyze", "exhibit-2.zip", "--json")
    assert [event["lba"] for event in second["events"]] == [77]
    assert len(diskwitness.json("analyze", "exhibit-1.zip", "--json")["events"]) >= 5
    assert "--drive" in diskwitness("analyze", "both.txt", code=2).stderr
    assert diskwitness.json("analyze", "both.txt", "--drive", 2, "--json")["events"] == second["events"]


def test_one_drive_on_two_days_is_two_acquisitions(worn, analyze):
    text = worn.smartctl("-a")
    line = next(line for line in text.splitlines() if line.startswith("Local Time is:"))
    days = [text.replace(line, f"Local Time is:    Mon Apr {day} 12:00:00 2025 UTC") for day in (7, 14)]
    assert len(analyze(days[0] + days[1])["acquisitions"]) == 2
    assert len(analyze(days[0] + days[0])["acquisitions"]) == 1


def make_image(tool, size, *words):
    save("disk.raw", bytes(range(256)) * (size // 256))
    tool("ewfacquire")("-u", "-q", "-t", "disk", "-C", "2025-117", "-E", "4", "-e", "Test Examiner",
                       "-d", "sha1", *words, "disk.raw")
    return hashlib.md5(Path("disk.raw").read_bytes()).hexdigest()


def test_an_image_gives_its_case_data_and_hashes(simulate, tool, sealed, diskwitness):
    md5 = make_image(tool, 1 << 20)
    report = sealed(simulate("scenario 1\nsectors 2,048\nrun 1h\n").sectors, "--image", "disk.E01")
    image = json.dumps(report["acquisitions"][0]["images"])
    assert all(part in image for part in ("disk.E01", "2025-117", "Test Examiner", md5, "sha1"))
    assert "image-mismatch" not in codes(report)
    words = ("analyze", "exhibit.zip", "--image", "disk.E01", "--json")
    assert diskwitness(*words, env={"TZ": "JST-9"}).stdout == diskwitness(*words).stdout


@pytest.mark.parametrize("kind, in_utc, local", [("encase6", "2025-03-01T03:00:0", None),
                                                 ("ftk", None, "2025-03-01T12:00:0")])
def test_an_image_gives_its_time_in_utc_only_if_it_stores_that(worn, tool, sealed, kind, in_utc,
                                                               local):
    save("disk.raw", bytes(1 << 20))
    tool("faketime")("2025-03-01 12:00:00", "ewfacquire", "-u", "-q", "-t", "disk", "-f", kind,
                     "disk.raw", env={"TZ": "JST-9"})
    [image] = sealed(worn.sectors, "--image", "disk.E01")["acquisitions"][0]["images"]
    assert [time and time[:18] for time in (image["acquired_at"], image["local_time"])] == [
        in_utc, local]


def test_the_size_limit_holds_for_all_inputs_of_an_import(diskwitness):
    folders = [f"reading-{number}" for number in range(9)]
    for folder in folders:
        os.truncate(save(f"{folder}/gpl-a0.bin", b""), 31 << 20)
    done = diskwitness("import", *folders, "-o", "exhibit.zip", code=3)
    assert "together past the limit of 256 MiB" in done.stderr


def test_an_image_of_another_size_is_a_finding(worn, tool, sealed):
    make_image(tool, 1 << 20)
    findings = sealed(worn.sectors, "--image", "disk.E01")["findings"]
    assert ["1,048,576 bytes" in finding["text"] for finding in findings
            if finding["code"] == "image-mismatch"] == [True]


def test_an_image_that_lacks_a_segment_or_is_none_is_refused(worn, tool, diskwitness):
    make_image(tool, 3 << 20, "-S", "1MiB")
    max(Path().glob("disk.E0?")).unlink()
    for image, message in (("disk.E01", "lacks a segment"), ("disk.raw", "not an E01")):
        assert message in diskwitness("import", worn.sectors, "--image", image, "-o", "x.zip",
                                      code=3).stderr


def test_files_of_different_days_are_two_acquisitions(worn, diskwitness):
    capture = worn.smartctl("-x")
    for day in 3, 4:
        stated = f"Local Time is: Mon Mar {day} 09:00:00 2025 UTC"
        save(f"days/{day}.txt", re.sub("Local Time is:.*", stated, capture))
    assert len(diskwitness.json("analyze", "days", "--json")["acquisitions"]) == 2
    diskwitness("import", "days/3.txt", "days/4.txt", "-o", "day.zip")
    assert Path("day-1.zip").exists() and Path("day-2.zip").exists()


def test_bytes_that_were_set_aside_are_named(worn, analyze):
    note = log_of(analyze(worn.smartctl("-x", "-l", "gplog,0x03")), "gpl:03")["note"]
    assert "set aside" in note


def test_force_does_not_reach_the_key(worn, diskwitness):
    diskwitness("keygen", "--name", "Example Lab", "-o", "keys")
    key = Path("keys/key.pem").read_bytes()
    diskwitness("import", worn.sectors, "-o", "keys/key.pem", "--key", "keys/key.pem", "--force",
                code=4)
    assert Path("keys/key.pem").read_bytes() == key


def test_mistakes_are_named(worn, diskwitness, tool):
    log = worn.sectors / "gpl-03.bin"
    save("starred.txt", tool("od")("-An", "-tx1", worn.sectors / "gpl-00.bin").stdout)
    save("health.txt", worn.smartctl("-H"))
    save("bag/bagit.txt", "BagIt-Version: 1.0\n")
    save("latin", "examiner = J\xf6rg\n".encode("latin-1"))
    for words, code, advice in [(["starred.txt", "--log", "gpl:00"], 3, "od -v"),
                                (["health.txt"], 3, "smartctl -x"),
                                (["bag"], 3, "unpacked container"),
                                ([log, "-o", "-"], 2, "needs a name"),
                                ([log, "--config", "latin"], 2, "latin, line 1")]:
        assert advice in diskwitness("analyze", *words, code=code).stderr
    shutil.copy(log, "pulled.bin")
    wrong = diskwitness.json("analyze", "pulled.bin", "--log", "identify", "--json")
    assert log_of(wrong, "identify")["status"] == "faulty"
