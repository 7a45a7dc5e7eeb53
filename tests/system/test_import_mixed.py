"""Files and folders that hold more, or less, than one clean dump of one drive."""

import gzip
import json
import os
import shutil
from pathlib import Path

import pytest

BANNER = "smartctl 7.3 2022-02-28 r5338 [x86_64-linux-6.1.0] (local build)\n\n"
NO_ERRORS = "SMART Error Log Version: 1\nNo Errors Logged\n\n"
ATTRIBUTES = ("ID# ATTRIBUTE_NAME FLAG VALUE WORST THRESH TYPE UPDATED WHEN_FAILED RAW_VALUE\n"
              "  9 Power_On_Hours 0x0032 100 100 000 Old_age Always - {}\n\n")


def identity(serial, day=10):
    return (f"{BANNER}=== START OF INFORMATION SECTION ===\nDevice Model: ST1000SIMULATED\n"
            f"Serial Number: {serial}\nFirmware Version: SIM1\n"
            f"Local Time is: Thu Apr {day} 17:39:45 2025 UTC\n\n")


@pytest.fixture
def drives_in(diskwitness, analyze):
    """The report of each drive in a text."""
    def reports(text):
        Path("session.txt").write_text(text)
        diskwitness("import", "session.txt", "-o", "drive.zip", "--unsigned")
        return [analyze(container) for container in sorted(Path().glob("drive*.zip"))]
    return reports


def logs_of(report):
    return {log["id"]: log["status"] for log in report["acquisitions"][0]["logs"]}


def read_logs(report):
    return {name for name, status in logs_of(report).items() if status in ("valid", "unchecked")}


def test_a_log_that_could_be_either_drives_is_given_to_neither(drives_in):
    reports = drives_in(identity("AAAA1111") + identity("BBBB2222") + (BANNER + NO_ERRORS) * 2)
    assert [(report["drive"]["serial"], "smart:01" in read_logs(report)) for report in reports] == [
        ("AAAA1111", False), ("BBBB2222", False), (None, True), (None, True)]


def test_a_drive_that_has_no_such_log_is_no_rival_for_it(drives_in):
    reports = drives_in(identity("AAAA1111") + BANNER + "SMART Error Log not supported\n\n"
                        + identity("BBBB2222") + BANNER + NO_ERRORS)
    assert ["smart:01" in read_logs(report) for report in reports] == [False, True]


def test_a_log_that_belongs_to_no_known_drive_does_not_go_to_the_next(drives_in):
    *_, last = drives_in(identity("AAAA1111") + identity("BBBB2222") + BANNER + NO_ERRORS
                         + identity("CCCC3333"))
    assert last["drive"]["serial"] == "CCCC3333" and "smart:01" not in read_logs(last)


def test_failed_attributes_before_the_general_values_are_of_the_same_run(drives_in):
    assert len(drives_in(identity("AAAA1111") + "Failed Attributes:\n" + ATTRIBUTES.format(9)
                         + "General SMART Values:\n\n" + NO_ERRORS)) == 1


def test_one_nvme_log_twice_is_two_readings(drives_in, sample):
    reading = "# nvme smart-log /dev/nvme0 -o json\n" + sample("nvme-cli-json/smart-log.json")
    assert len(drives_in(reading * 2)) == 2


def test_prompts_tell_the_disks_behind_one_controller_apart(drives_in):
    prompt = "# smartctl {} -d megaraid,{} /dev/sda\n".format
    first, second = drives_in(prompt("-i", 0) + identity("AAAA1111") + prompt("-i", 1)
                              + identity("BBBB2222") + prompt("-l error", 0) + BANNER + NO_ERRORS)
    assert "smart:01" in read_logs(first) and "smart:01" not in read_logs(second)


def test_prompts_tell_the_drives_of_nvme_cli_apart(drives_in, sample):
    controller = json.loads(sample("nvme-cli-json/id-ctrl.json"))
    text = "".join(f"# nvme id-ctrl /dev/nvme{number} -o json\n"
                   f"{json.dumps(controller | {'sn': f'SERIAL{number}'}, indent=1)}\n"
                   for number in (0, 1))
    first, second = drives_in(f"{text}# nvme smart-log /dev/nvme0n1 -o json\n"
                              + sample("nvme-cli-json/smart-log.json"))
    assert "nvme:02" in read_logs(first) and "nvme:02" not in read_logs(second)


def test_two_tables_of_attributes_are_two_drives(drives_in):
    reports = drives_in(ATTRIBUTES.format(100) + ATTRIBUTES.format(7000))
    assert [report["acquisitions"][0]["power_on_hours"] for report in reports] == [100, 7000]


def test_the_computers_serial_is_not_the_drives(drives_in):
    [report] = drives_in(identity("AAAA1111") + "System Information\n\tSerial Number: 7XK2LQ3\n")
    assert report["drive"]["serial"] == "AAAA1111"


def test_numbers_after_the_selective_log_are_no_spans(drives_in, sample):
    [report] = drives_in(sample("smartctl-text/a.txt") + "major minor #blocks name\n"
                         "   1        7    1953514 ram7\n")
    assert "1,953,514" not in json.dumps(report) and "smart:09" in read_logs(report)


def test_a_scsi_drive_among_others_is_mentioned(drives_in):
    [report] = drives_in(identity("AAAA1111") + BANNER + "Vendor: X\nProduct: Y\n")
    assert any("From line 9" in finding["text"] for finding in report["findings"])


def test_a_json_log_that_lacks_its_entries_is_not_empty(analyze, sample):
    document = json.loads(sample("smartctl-json/x.json"))
    del document["ata_smart_self_test_log"]["extended"]["table"]
    Path("x.json").write_text(json.dumps(document))
    assert logs_of(analyze("x.json"))["gpl:07"] == "faulty"


@pytest.fixture
def log_03h(play, tool):
    """A drive with two errors; gives its log as xxd prints it with these options."""
    play("log 0x03 1\nrun 50h; fail-read 900; run 1h; fail-read 5,000")
    return lambda *options: tool("xxd")(*options, "sectors/gpl-03.bin").stdout


def addresses(report):
    return [event["lba"] for event in report["events"]]


@pytest.mark.parametrize("above, options", [
    ("Output of sg_sat_read_gplog for exhibit 4:", ["--log", "gpl:03"]),
    ("# sg_sat_read_gplog -HL 3 /dev/sdb", [])])
def test_the_line_above_a_hex_dump(analyze, log_03h, above, options):
    Path("dump.txt").write_text(f"{above}\n{log_03h('-g1')}")
    assert addresses(analyze("dump.txt", *options)) == [900, 5000]


def test_a_pagers_line_does_not_end_a_hex_dump(analyze, log_03h):
    rows = log_03h("-g1").splitlines()
    Path("gpl-03.txt").write_text("\n".join([*rows[:12], "--More--", *rows[12:], ""]))
    assert addresses(analyze("gpl-03.txt")) == [900, 5000]


def test_words_in_the_other_byte_order_are_refused(diskwitness, log_03h):
    Path("gpl-03.txt").write_text(log_03h("-e", "-g2"))
    assert "xxd -g1" in diskwitness("analyze", "gpl-03.txt", code=3).stderr


@pytest.mark.parametrize("name", ["nvme01_smart_log.bin", "nvme-01-smart-log.bin", "nvme02.bin",
                                  "nvme_02_smart.bin", "nvme0_smartlog_01.bin"])
def test_the_number_of_a_device_is_not_that_of_a_log(analyze, root, name):
    shutil.copy(root / "tests/fuzz/dumps/nvme-cli-binary/02", name)
    assert read_logs(analyze(name)) == {"nvme:02"}


def test_an_ata_log_of_zeros_is_not_nvme(analyze):
    Path("Z1_Ext_SMART_Comp_Error_Log.bin").write_bytes(bytes(512))
    assert analyze("Z1_Ext_SMART_Comp_Error_Log.bin")["drive"]["protocol"] == "ata"


@pytest.mark.parametrize("saved", ["hex", "gzip"])
def test_a_sector_file_is_read_by_its_content(analyze, log_03h, saved):
    file = Path("sectors/gpl-03.bin")
    file.write_bytes(log_03h().encode() if saved == "hex" else gzip.compress(file.read_bytes()))
    report = analyze("sectors")
    assert addresses(report) == [900, 5000] and logs_of(report)["gpl:03"] == "valid"


def test_a_hosts_log_that_holds_text_is_kept(analyze, log_03h):
    Path("sectors/gpl-80.bin").write_bytes(b"a note\n".ljust(512))
    assert "gpl:80" in logs_of(analyze("sectors"))


def test_two_files_for_one_log_are_compared(analyze, log_03h):
    Path("sectors/GPL-03.BIN").write_bytes(b"\x01" + bytes(510) + b"\xff")
    assert "readings-disagree" in [finding["code"] for finding in analyze("sectors")["findings"]]


def test_ata_and_nvme_sectors_are_not_one_drive(diskwitness, log_03h, root):
    shutil.copy(root / "tests/fuzz/dumps/nvme-cli-binary/02", "sectors/nvme-02.bin")
    assert "different drives" in diskwitness("analyze", "sectors", code=3).stderr


def test_an_empty_sector_file_is_a_failed_read_beside_any_dump(diskwitness, analyze, log_03h):
    Path("sectors/smart-01.bin").rename("sectors/summary-smart-01.bin")
    Path("sectors/gpl-03.bin").write_bytes(b"")
    os.mkfifo("sectors/gpl-21.bin")
    diskwitness("import", "sectors", "-o", "sealed.zip")
    assert logs_of(analyze("sealed.zip"))["gpl:03"] == "unreadable"
    assert "is empty" in diskwitness("analyze", "sectors/gpl-03.bin", code=3).stderr


def test_a_partial_read_of_the_statistics_does_not_hide_a_whole_one(analyze, log_03h):
    whole = analyze("sectors")["acquisitions"][0]["counters"]
    content = Path("sectors/gpl-04.bin").read_bytes()
    Path("sectors/smart-04.bin").write_bytes(content)
    Path("sectors/gpl-04.bin").write_bytes(content[:1024])
    assert len(analyze("sectors")["acquisitions"][0]["counters"]) == len(whole)


def test_dumps_of_two_days(diskwitness, analyze):
    Path("days").mkdir()
    for day in 10, 17:
        Path(f"days/{day}.txt").write_text(identity("AAAA1111", day))
    assert "2025-04-17" in analyze("days", "--drive", 2)["acquisitions"][0]["acquired_at"]
    diskwitness("import", "days", "-o", "a.zip", "--drive", 3, code=2)
    diskwitness("import", "days", "-o", "a.zip", "--acquired-at", "2025-06-01T00:00Z", code=2)


def test_one_exhibit_number_is_not_given_to_two_drives(diskwitness):
    Path("two.txt").write_text(identity("AAAA1111") + identity("BBBB2222"))
    done = diskwitness("import", "two.txt", "-o", "a.zip", "--item", "HD1", code=2)
    assert "several drives" in done.stderr


def test_replacing_the_time_of_a_direct_acquisition_is_a_finding(analyze, root):
    report = analyze(root / "tests/frozen/1/acquired.zip", "--acquired-at", "2030-01-01T00:00Z")
    assert "time-conflict" in [finding["code"] for finding in report["findings"]]
