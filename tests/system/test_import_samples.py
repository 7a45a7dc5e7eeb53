"""Real files of other tools. Each expected value was read from the file itself."""

import pytest

from dumping import codes, events, log_of

# file, model, serial, errors, self-tests
SAMPLES = [
    ("tools/skdump-fujitsu.bin", "FUJITSU MHY2120BH", "SAMPLE0001", 0, 0),
    ("tools/skdump-samsung.bin", "SAMSUNG MP0804H", "SAMPLE0002", 0, 0),
    ("tools/skdump-maxtor.bin", "Maxtor 96147H8", "SAMPLE0003", 0, 0),
    ("tools/skdump-kingston.bin", "KINGSTON SA400S37240G", "SAMPLE0004", 0, 0),
    ("tools/skdump-wdc.bin", "WDC WD20EARS-00MVWB0", "SAMPLE0005", 0, 0),
    ("tools/smartctl-5.0.txt", "Maxtor 4R080J0", "SAMPLE0014", 5, 6),
    ("tools/smartctl-5.22.txt", "MAXTOR 4K080H4", "SAMPLE0013", 5, 21),
    ("tools/smartctl-5.36.txt", "ST3500630AS", "SAMPLE0011", 5, 1),
    ("tools/smartctl-5.38-samsung.txt", "SAMSUNG SP80A4H", "SAMPLE0012", 5, 21),
    ("tools/smartctl-ioctl-trace.txt", "ST31000340NS", "SAMPLE0015", 0, 0),
    ("tools/smartctl-json-hgst.json", "HGST HUS724020ALE640", "SAMPLE0008", 5, 0),
    ("tools/smartctl-json-hitachi.json", "Hitachi HDS721050DLE630", "SAMPLE0009", 5, 21),
    ("tools/smartctl-json-in-array.json", "TOSHIBA MK3275GSX", "SAMPLE0006", 5, 0),
    ("tools/smartctl-json-maxtor.json", "Maxtor 6L160P0", "SAMPLE0007", 4, 0),
    ("tools/smartctl-json-x.json", "Samsung SSD 860 EVO 500GB", "SAMPLE0010", 0, 19),
    ("qemu/ata-hdparm-Istdout.txt", "QEMU HARDDISK", "SPIKEATA1", 0, 0),
    ("qemu/ata-identify.bin", "QEMU HARDDISK", "SPIKEATA1", 0, 0),
    ("qemu/ata-smart-06-after-tests.bin", None, None, 0, 2),
    ("qemu/ata-smartctl-r-ioctl2-x.txt", "QEMU HARDDISK", "SPIKEATA1", 0, 2),
    ("qemu/ata-smartctl-x-json-o.json", "QEMU HARDDISK", "SPIKEATA1", 0, 2),
]


@pytest.fixture
def sample(diskwitness, shared):
    return lambda name, *words: diskwitness.json("analyze", shared / "samples" / name, "--json",
                                                 *words)


@pytest.mark.parametrize("name, model, serial, errors, tests", SAMPLES)
def test_drive_and_entries(sample, name, model, serial, errors, tests):
    report = sample(name)
    kinds = [event["kind"] for event in report["events"]]
    assert (report["drive"]["model"], report["drive"]["serial"]) == (model, serial)
    assert (kinds.count("error"), kinds.count("self_test")) == (errors, tests)
    assert not codes(report) & {"layout-unread", "log-truncated"}


def test_the_error_table_of_smartctl_5_0_has_its_own_column_order(sample):
    _, number, error, status, _, hours, commands = events(
        sample("tools/smartctl-5.0.txt"))["smart:01"][-1]
    assert (number, error, status, hours) == (5, 0x04, 0x01, 4)
    assert [commands[-1][i] for i in (0, 1, 5, 6)] == [0xB0, 0xD4, 0x0E, 8_907_296]


def test_vendor_data_at_the_address_of_the_error_log_gives_no_errors(sample):
    report = sample("tools/smartctl-gplog-03-is-vendor-data.txt")
    assert report["events"] == []
    assert {"version-unexpected", "checksum-mismatch"} <= codes(report)


def test_crystaldiskinfo_has_eight_ata_drives_and_one_nvme(sample):
    reports = [sample("tools/crystaldiskinfo-9-drives.txt", "--drive", n) for n in (1, 8, 9)]
    drives = [report["drive"] for report in reports]
    assert [(drive["protocol"], drive["model"], drive["serial"]) for drive in drives] == [
        ("ata", "WDC WD30EFRX-68EUZN0", None), ("ata", "Crucial_CT250MX200SSD1", None),
        ("nvme", "XPG GAMMIX S50 Lite", None)]
    assert reports[0]["acquisitions"][0]["power_on_hours"] == 62_434
    assert "masked the serial" in log_of(reports[0], "identify")["note"]


def test_guymager_behind_an_unknown_bridge_read_nothing_and_changed_nothing(sample):
    report = sample("tools/guymager-no-smart.info")
    assert log_of(report, "smart:01")["status"] == "unreadable"
    assert "drive-changed" not in codes(report)


def test_a_later_page_of_the_statistics_finds_its_place(sample):
    assert sample("tools/hex-statistics-page-1.txt")["acquisitions"][0]["power_on_hours"] == 0x1F7B


def test_the_command_line_names_the_log(sample):
    assert log_of(sample("tools/sg_sat_read_gplog-empty-directory.txt"), "gpl:00")["pages"] == 1


def test_the_zeros_of_a_failed_command_are_no_log(sample):
    assert log_of(sample("qemu/ata-smartctl-r-ioctl2-x.txt"), "smart:00")["status"] == "unreadable"


def test_two_times_that_contradict_each_other_give_no_date(sample):
    report = sample("tools/smartctl-json-x.json")
    assert report["acquisitions"][0]["acquired_at"] is None
    assert "time-conflict" in codes(report)


def test_scsi_is_refused(diskwitness, shared):
    path = shared / "samples" / "qemu" / "scsi-smartctl-x.txt"
    assert "SCSI" in diskwitness("analyze", path, code=3).stderr


def test_a_clock_that_may_be_in_minutes_is_in_doubt(sample):
    assert "clock-unit-doubtful" in codes(sample("tools/skdump-maxtor.bin"))


def test_an_empty_nvme_error_log_is_not_a_missing_one(diskwitness, shared, sample):
    assert "no-error-log" not in codes(sample("qemu/nvme-error-log.bin"))
    summary = diskwitness("analyze", shared / "samples/qemu/nvme-error-log.bin").stdout
    assert "Its error log is empty." in summary
