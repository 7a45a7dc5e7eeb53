"""Several readings of one log, and files whose names say too much: no fact may be lost or made."""

import gzip
import json
import shutil
from pathlib import Path

import pytest

from histories import patch, texts


def folder_of(*contents):
    Path("dumps").mkdir()
    for number, content in enumerate(contents):
        Path(f"dumps/{number}.txt").write_text(content)
    return "dumps"


@pytest.mark.parametrize("order", [1, -1])
def test_a_password_that_only_one_tool_prints(analyze, sample, order):
    locked = sample("hdparm-text/identity.txt").replace("not\tenabled", "\tenabled")
    found = analyze(folder_of(*[sample("smartctl-text/a.txt"), locked][::order]))
    assert texts(found, "security-enabled") and not texts(found, "readings-disagree")


def test_two_identities_that_differ_in_the_password(analyze, play):
    play("run 1h; acquire a; security locked")
    shutil.copy("a/identify.bin", "sectors/before-identify.bin")
    assert "the drive's password is" in texts(analyze("sectors"), "readings-disagree")[0]


@pytest.mark.parametrize("order", [1, -1])
def test_a_sanitize_between_two_dumps(analyze, sample, order):
    after = sample("nvme-cli-json/sanitize-log.json")
    found = analyze(folder_of(*[after.replace('"(1) ', '"(0) '), after][::order]))
    assert texts(found, "erase-command")
    assert "the latest sanitize is" in texts(found, "readings-disagree")[0]


def test_the_fuller_of_two_event_logs(analyze, sample):
    whole = sample("nvme-cli-json/events.json")
    short = json.loads(whole)
    short.update(total_num_of_events=1, list_of_event_entries=short["list_of_event_entries"][:1])
    found = analyze(folder_of(json.dumps(short), whole))
    assert len(found["events"]) == len(analyze("dumps/1.txt")["events"]) > 1
    assert "the number of events is" in texts(found, "readings-disagree")[0]


def test_a_blank_second_reading_of_the_sct_status(analyze, play):
    play("run 1h; write-same")
    Path("sectors/gpl-e0.bin").write_bytes(bytes(512))
    assert texts(analyze("sectors"), "drive-overwritten")


def test_text_does_not_replace_the_bytes_of_the_sct_status(analyze, play, sample):
    play("run 1h; write-same")
    folder = folder_of(sample("smartctl-text/x.txt"))
    shutil.copy("sectors/smart-e0.bin", f"{folder}/gpl-e0.bin")
    assert texts(analyze(folder), "drive-overwritten")


@pytest.mark.parametrize("version", [b"\x01", b"\x10"])
@pytest.mark.parametrize("name", ["sda_smart_01.bin", "smart-06-2024.bin", "server-farm.bin"])
def test_words_in_a_name_yield_to_the_bytes(diskwitness, play, name, version):
    play("run 100h")
    patch("sectors/smart-data.bin", 0, version, checksum=True)
    shutil.copy("sectors/smart-data.bin", name)
    assert "It could be smart-data" in diskwitness("analyze", name, code=3).stderr


@pytest.mark.parametrize("name", ["case_id_NSW12_gpl-03.bin", "sda_gplog_03.bin"])
def test_a_damaged_log_keeps_the_name_of_its_file(analyze, play, name):
    play("log 0x03 8\nrun 100h; fail-read 900")
    patch("sectors/gpl-03.bin", 505, b"\x01")
    shutil.copy("sectors/gpl-03.bin", name)
    assert [event["lba"] for event in analyze(name)["events"]] == [900]


def test_a_packed_sector_file_is_never_taken_for_a_date(analyze):
    Path("smart-30.bin.gz").write_bytes(gzip.compress(b"\x01\x00" * 256))
    assert analyze("smart-30.bin.gz")["acquisitions"][0]["logs"][0]["id"] == "smart:30"


@pytest.mark.parametrize("content", [b'{"cut": [1, ', gzip.compress(b"notes"), None],
                         ids=["json", "gzip", "another drive"])
def test_a_log_of_the_host_may_hold_anything(analyze, play, sample, content):
    play("run 100h; fail-read 900")
    content = content or sample("smartctl-text/a.txt").replace("SIM4K7Q2M9", "OTHER").encode()
    Path("sectors/gpl-80.bin").write_bytes(content.ljust(8192))
    assert [event["lba"] for event in analyze("sectors")["events"]] == [900]


@pytest.mark.parametrize("size", [300, 2 << 20])
def test_a_log_filled_with_ff_is_bytes_alone_as_in_a_folder(analyze, size):
    Path("gpl-a0.bin").write_bytes(b"\xff" * size)
    assert analyze("gpl-a0.bin")["acquisitions"][0]["logs"][0]["basis"] == "bytes"


def test_a_later_page_of_the_statistics_finds_its_place_in_a_folder(analyze, play):
    play("hours-attribute absent\nrun 100h")
    Path("sectors/gpl-04.bin").write_bytes(Path("sectors/gpl-04.bin").read_bytes()[512:1024])
    assert analyze("sectors")["acquisitions"][0]["power_on_hours"] == 100


def test_an_nvme_export_that_ends_before_its_health_log(analyze, play):
    play("protocol nvme\nrun 5h")
    start = Path("sectors/nvme-identify.bin").read_bytes()[:512]
    Path("export.txt").write_text("-- IDENTIFY_DEVICE ---------\n" + "".join(
        f"{at:03X}: {start[at:at + 16].hex(' ').upper()}\n" for at in range(0, 512, 16)))
    assert analyze("export.txt")["drive"]["model"] == analyze("sectors")["drive"]["model"]


def test_a_scsi_drive_among_json_documents_is_named(analyze, sample):
    scsi = {"smartctl": {"version": [7, 3]}, "device": {"protocol": "SCSI"}}
    Path("both.json").write_text(sample("smartctl-json/x.json") + "\n" + json.dumps(scsi))
    assert "SCSI or SAS" in texts(analyze("both.json"), "layout-unread")[0]


def test_a_dump_without_a_log_shows_no_protocol(analyze, sample):
    failed = "smartctl 7.3 2022-02-28 r5338\n\nRead SMART Data failed: Input/output error\n"
    found = analyze(folder_of(failed, sample("smartctl-nvme-text/x.txt")))
    assert found["drive"]["protocol"] == "nvme" and not texts(found, "log-unreadable")


def test_a_failed_nvme_probe_leaves_an_ata_drive_as_it_is(analyze, sample):
    failed = ("smartctl 7.3 2022-02-28 r5338\n\n"
              "Read NVMe Identify Controller failed: Invalid argument\n")
    found = analyze(folder_of(failed, sample("smartctl-text/a.txt")))
    assert found["drive"]["protocol"] == "ata"
    assert len(found["events"]) == len(analyze("dumps/1.txt")["events"]) > 0


@pytest.mark.parametrize("quirk", ["quirk error-index-in-byte-1", "log 0x02 0"])
def test_an_odd_header_does_not_overrule_a_name(analyze, play, quirk):
    play(f"{quirk}\nlog 0x03 1\nrun 50h; fail-read 900")
    patch("sectors/gpl-03.bin", 0, b"\x00", checksum=True)
    shutil.copy("sectors/gpl-03.bin", "sda_gplog_0x03.bin")
    assert [event["lba"] for event in analyze("sda_gplog_0x03.bin")["events"]] == [900]


@pytest.mark.parametrize("name, log", [("DeviceSelfTestLog", "06"), ("error_logs", "01"),
                                       ("ssdfwlog", "03"), ("id-ns-nvme0", "namespace")])
def test_an_nvme_command_in_a_name(analyze, play, name, log):
    play("protocol nvme\nrun 5h; refuse; self-test short")
    shutil.copy(f"sectors/nvme-{log}.bin", f"{name}.bin")
    logs = analyze(f"{name}.bin")["acquisitions"][0]["logs"]
    assert [one["id"][5:] for one in logs if one["status"] == "valid"] == [log]
