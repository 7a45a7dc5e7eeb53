"""Several acquisitions of a simulated drive: cleared, misread, or given in the wrong order."""

from pathlib import Path

import pytest

from histories import patch, texts

THREE_ERRORS = "run-until 50h\nrepeat 3: fail-read 900+8; run 1h\n"
BUSY_NVME = ("protocol nvme\nwrite 900,000,000; run 50h; fail-read 900; power-off 1d; run 50h\n"
             "format crypto; run 5h; acquire a")


def reverse():
    Path("a").rename("first")
    Path("sectors").rename("a")
    Path("first").rename("sectors")


def blank(file):
    patch(file, 0, bytes(Path(file).stat().st_size))


def known_to_be_new(found):
    return [event for event in found["events"] if event["after_acquisition"] is not None]


def test_a_log_that_was_cleared_and_filled_again(play, report, words):
    play(f"{THREE_ERRORS}acquire a; clear-logs; run 10h\nrepeat 3: fail-read 9000+8; run 1h")
    assert "had already counted" in texts(report(), "logs-cleared")[0]
    assert "at least 3 new errors" in report()["comparisons"][0]["conclusion"]
    assert "the total is not known" in words()


def test_a_blank_read_of_one_log_is_no_clearing(play, report):
    play("run 5h; fail-read 900; acquire a; run 5h; fail-read 9000")
    Path("sectors/smart-01.bin").write_bytes(bytes(512))
    assert not texts(report(), "logs-cleared")


def test_a_fall_that_only_a_faulty_log_shows_says_so(play, report):
    play("log 0x03 0\nlog 0x02 0\nrun 5h; fail-read 900; acquire a; run 5h")
    Path("sectors/smart-01.bin").write_bytes(bytes(512))
    [text] = texts(report(), "logs-cleared")
    assert "a bad read would look the same" in text


def test_a_clearing_names_no_faulty_log_beside_a_sound_one(play, report):
    play(f"log 0x02 0\n{THREE_ERRORS}acquire a; clear-logs; run 10h")
    patch("sectors/smart-01.bin", 300, b"\x01")
    assert [finding["log"] for finding in report()["findings"]
            if finding["code"] == "logs-cleared"] == ["gpl:03"]


@pytest.mark.parametrize("file, offset, content", [
    ("a/smart-01.bin", 0, bytes(512)),
    ("a/gpl-03.bin", 500, b"\x01"),
    ("sectors/gpl-03.bin", 500, b"\x63"),
    ("sectors/gpl-03.bin", 4 + 2 * 124 + 122, b"\x3c"),
], ids=["blank", "count too low", "count too high", "hour of the newest entry"])
def test_a_bad_read_makes_no_old_error_new(play, report, file, offset, content):
    play(f"{THREE_ERRORS}acquire a; run 20h")
    patch(file, offset, content)
    found = report()
    assert found["comparisons"][0]["new_errors"] == 0
    assert "new error" not in found["comparisons"][0]["conclusion"]
    assert not known_to_be_new(found)


def test_a_sound_log_still_counts_new_errors_beside_a_blank_one(play, report):
    play(f"{THREE_ERRORS}acquire a; run 20h; fail-read 9000")
    patch("a/smart-01.bin", 0, bytes(512))
    assert report()["comparisons"][0]["new_errors"] == 1


@pytest.mark.parametrize("between", ["run 500h; fail-read 9000; run 5h", "fail-read 9000"])
def test_undated_acquisitions_in_the_wrong_order(play, report, words, between):
    play(f"{THREE_ERRORS}acquire a; {between}")
    reverse()
    found = report()
    assert found["comparisons"][0]["order_in_doubt"] is True
    accusing = [text for code in ("logs-cleared", "clock-conflict", "counter-went-back")
                for text in texts(found, code)]
    assert accusing and all("given in the wrong order" in text for text in accusing)
    said = words()
    assert "These two readings may have been given in the wrong order" in said
    assert "twice, on dates that the evidence does not give" in said
    assert "log was cleared between" not in said


def test_times_settle_that_a_reset_is_no_wrong_order(diskwitness, play, report):
    play(f"{THREE_ERRORS}acquire a; clear-logs; set-clock 5h")
    assert report()["comparisons"][0]["order_in_doubt"] is True
    for name, time in ("a", "2020-01-01T00:00Z"), ("sectors", "2021-01-01T00:00Z"):
        diskwitness("import", name, "-o", f"{name}.zip", "--acquired-at", time)
    dated = diskwitness.json("analyze", "sectors.zip", "a.zip", "--json")
    assert dated["comparisons"][0]["order_in_doubt"] is False
    assert "wrong order" not in texts(dated, "logs-cleared")[0]


def test_a_clock_that_rose_settles_that_a_clearing_is_no_wrong_order(play, report):
    play(f"{THREE_ERRORS}acquire a; clear-logs; run 10h")
    assert report()["comparisons"][0]["order_in_doubt"] is False


def test_a_reset_drive_given_in_the_wrong_order_is_not_read_as_certain(play, report, words):
    play("run-until 500h; fail-read 900; run 5h; acquire a; clear-logs; set-clock 0h; run 10h")
    reverse()
    found = report()
    [comparison] = found["comparisons"]
    assert comparison["order"] == "by_counts"
    assert comparison["conclusion"].startswith("No times confirm the order")
    assert "No times confirm the order" in texts(found, "powered-between")[0]
    assert "if the drive was reset, the order may be the reverse" in words()


def test_readings_with_times_need_no_word_on_their_order(diskwitness, play):
    play("run 50h; acquire a; run 50h; fail-read 900")
    for name, time in ("a", "2020-01-01T00:00Z"), ("sectors", "2021-01-01T00:00Z"):
        diskwitness("import", name, "-o", f"{name}.zip", "--acquired-at", time)
    found = diskwitness.json("analyze", "a.zip", "sectors.zip", "--json")
    assert found["comparisons"][0]["order"] == "by_times"
    assert found["comparisons"][0]["conclusion"].startswith("The drive ran in between")
    assert "order" not in texts(found, "powered-between")[0]


def test_a_damaged_clock_is_named_among_the_causes_of_a_conflict(play, report):
    play("log 0x04 no\nrun-until 300h; fail-read 900; run 5h")
    patch("sectors/smart-data.bin", 32, b"\x00")
    assert all("its page is damaged" in text for text in texts(report(), "clock-conflict"))
    assert texts(report(), "clock-conflict")


def test_an_error_of_the_examination_in_a_damaged_log_says_so(play, report):
    play("run 50h; fail-read 900")
    assert "checksum" not in texts(report(), "errors-during-examination")[0]
    for log in "smart-01", "smart-02", "gpl-03":
        patch(f"sectors/{log}.bin", 450, b"\x01")
    assert "checksum" in texts(report(), "errors-during-examination")[0]


def test_a_new_entry_below_the_earlier_clock_gives_every_cause(play, report):
    play("run 500h; acquire a; set-clock 0h; run 10h; fail-read 900; run 600h")
    [text] = texts(report(), "clock-reset")
    assert "the stamp is false, or the earlier read missed the entry" in text


def test_an_nvme_error_between_two_reads_of_one_acquisition_is_no_clearing(play, report):
    play("protocol nvme\nrun 5h; refuse; acquire a; refuse; acquire b; run 5h")
    Path("b/nvme-02.bin").replace("a/nvme-02.bin")
    assert not texts(report(), "logs-cleared")


def test_errors_from_before_a_clearing_fill_no_gap_after_it(play, report):
    play("log 0x03 1\nlog 0x02 0\nrun-until 50h\nrepeat 9: fail-read 900+8; run 1h\n"
         "acquire first; clear-logs; run 10h\nrepeat 6: fail-read 9000+8; run 1h")
    Path("first").rename("a")
    assert [gap["description"] for gap in report()["gaps"]] == [
        "Error 1 was overwritten by later ones."]


def test_a_byte_order_that_shows_late_holds_for_the_earlier_acquisition(play, report):
    play("quirk plain-lba-order\nrun 50h; fail-read 256 via=dma48; run 50h; acquire a; run 50h\n"
         "fail-read 150,000,000; run 5h")
    assert [event["lba"] for event in report()["events"]] == [256, 150_000_000]
    assert not texts(report(), "clock-reset")
    assert {finding["acquisition"] for finding in report()["findings"]
            if finding["code"] == "firmware-correction"} == {0, 1}


def test_a_ring_in_the_wrong_order_makes_no_old_error_new(diskwitness, play):
    play("log 0x03 1\nlog 0x02 0\nrun-until 50h\nrepeat 6: fail-read 900+8; run 10m\n"
         "acquire a; power-off 300d\nrepeat 6: fail-read 9000+8; run 1m")
    diskwitness("import", "sectors", "-o", "last.zip", "--acquired-at", "2021-01-01T00:00Z")
    found = diskwitness.json("analyze", "last.zip", "a", "--json")
    assert found["comparisons"][0]["new_errors"] == 0 and not known_to_be_new(found)
    assert all(event["calendar"]["earliest"] is None for event in found["events"])


def test_an_erase_in_either_of_two_unordered_readings_leaves_writing_unknown(play, report):
    play("protocol nvme\nwrite 900,000,000; run 100h; acquire a; sanitize crypto; run 1m")
    assert report()["comparisons"][0]["written"] is None
    reverse()
    assert report()["comparisons"][0]["written"] is None


def test_an_erase_in_a_damaged_log_leaves_writing_unknown(play, report):
    play("write 5000; run 50h; acquire a; run 10h; command 0xf4; fail-read 900; run 5h")
    for log in "smart-01", "smart-02", "gpl-03":
        patch(f"sectors/{log}.bin", 450, b"\x01")
    assert report()["comparisons"][0]["written"] is None


def test_counters_of_a_damaged_page_show_no_change(play, report):
    play("log 0x04 no\nrun 50h; write 5000; acquire a")
    for offset in 32, 43, 104:  # of the hours, the power cycles and the writes
        patch("sectors/smart-data.bin", offset, b"\x40")
    [comparison] = report()["comparisons"]
    assert (comparison["powered"], comparison["written"], comparison["changes"]) == (None, None, [])


def test_a_damaged_count_puts_its_gaps_in_doubt(play, report):
    play(THREE_ERRORS)
    for log in "smart-01", "smart-02":
        Path(f"sectors/{log}.bin").unlink()
    patch("sectors/gpl-03.bin", 500, b"\x63")
    gaps = report()["gaps"]
    assert gaps and all("its count may be wrong" in gap["description"] for gap in gaps)


def test_an_emptied_nvme_log_makes_only_uncounted_errors_new(play, report):
    play("protocol nvme\nrun 50h; fail-read 900; acquire a; run 20h; fail-read 9000")
    blank("a/nvme-01.bin")
    found = report()
    assert [event["number"] for event in known_to_be_new(found)] == [2]
    assert found["comparisons"][0]["new_errors"] == 1


@pytest.mark.parametrize("blanked", [["02"], ["01", "02"]])
def test_a_blank_nvme_health_log_is_not_used(play, report, blanked):
    play(BUSY_NVME)
    for log in blanked:
        blank(f"a/nvme-{log}.bin")
    found = report()
    [comparison] = found["comparisons"]
    assert (comparison["powered"], comparison["written"], comparison["new_errors"]) == (
        None, None, 0)
    assert "nothing but zeros" in texts(found, "value-out-of-range")[0]
    assert not texts(found, "clock-conflict")


@pytest.mark.parametrize("offset", [0, 5, 64, 80, 96, 144, 160])
def test_a_health_log_with_any_value_is_not_called_blank(play, report, offset):
    play("protocol nvme\nrun 5h")
    blank("sectors/nvme-02.bin")
    patch("sectors/nvme-02.bin", offset, b"\x04")
    found = report()
    assert found["acquisitions"][0]["counters"] and not texts(found, "value-out-of-range")


def test_a_later_nvme_reading_does_not_take_back_a_warning(play, report):
    play("protocol nvme\nrun 50h; acquire a; run 5h")
    patch("a/nvme-02.bin", 0, b"\x08")
    assert [finding["acquisition"] for finding in report()["findings"]
            if finding["code"] == "health-failing"] == [0]
    assert texts(report(), "health-failing")[0].startswith("As of acquisition 1: ")


def test_the_last_reading_of_a_state_comes_first(play, report):
    play("protocol nvme\nrun 50h; fail-read 900; acquire a; run 5h; fail-read 9000")
    assert texts(report(), "media-errors")[0].startswith("The drive counts 2 media errors")


def test_no_prevalence_is_given_for_what_one_capture_cannot_show(play, report):
    def prevalence():
        return [finding["prevalence"] for finding in report()["findings"]
                if finding["code"] == "errors-during-examination"]
    play("run 50h; acquire first; run 5h; fail-read 900")
    assert prevalence()[0]["of"] > 0
    Path("first").rename("a")
    assert prevalence() == [None]


def test_a_model_outside_ascii_is_one_drive_however_a_tool_prints_it(diskwitness, root):
    text = (root / "tests/fuzz/dumps/smartctl-text/a.txt").read_bytes()
    Path("one.txt").write_bytes(text.replace(b"DW2000", b"DW\xe9000"))
    Path("two.txt").write_bytes(text.replace(b"DW2000", b"DW?000"))
    assert len(diskwitness.json("analyze", "one.txt", "two.txt", "--json")["acquisitions"]) == 2
