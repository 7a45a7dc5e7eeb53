"""The one count of errors that a report gives, and what it says of those that are missing."""

import struct
from pathlib import Path

import pytest

from batches import rows
from histories import patch, texts


def keep_only(*logs):
    for file in Path("sectors").glob("*-0[123].bin"):
        if file.stem not in logs:
            file.unlink()


@pytest.fixture
def indexed(diskwitness):
    def count():
        diskwitness("batch", "sectors", "-o", "batch", "--unsigned")
        row = rows(Path("batch"))["sectors"]
        return row["errors"], row["errors_basis"]
    return count


def causes(report):
    return [(gap["cause"], gap["first"], gap["last"]) for gap in report["gaps"]]


def test_an_error_is_not_overwritten_while_a_longer_log_may_hold_it(play, report):
    play("log 0x03 4\nlog 0x02 0\nrun 5h\nrepeat 23: fail-read 900+8; run 1h")
    keep_only("smart-01")
    assert causes(report()) == [("overwritten", 1, 7), ("not_captured", 8, 18)]
    assert "gplog,0x03" in report()["gaps"][1]["description"]
    Path("sectors/gpl-00.bin").unlink()
    assert causes(report()) == [("not_captured", 1, 18)]


def test_the_28_bit_log_may_be_the_longer(play, report):
    play("log 0x03 1\nlog 0x02 2\nrun 5h\nrepeat 12: fail-read 900+8; run 1h")
    keep_only("gpl-03")
    assert causes(report()) == [("overwritten", 1, 2), ("not_captured", 3, 8)]
    advice = report()["gaps"][1]["description"]
    assert "smartlog,0x02" in advice and "gplog" not in advice


def test_a_count_that_was_cut_off_is_not_0(play, words, indexed):
    play("run 5h; fail-read 900; run 1h; fail-read 9000")
    keep_only("gpl-03")
    Path("sectors/gpl-03.bin").write_bytes(Path("sectors/gpl-03.bin").read_bytes()[:400])
    assert "Its count of errors is not known. The evidence holds the details of 2." in words()
    assert indexed() == ("", "unknown")


@pytest.mark.parametrize("log, offset", [("smart-01", 453), ("gpl-03", 501)])
def test_a_damaged_count_yields_to_a_sound_one(play, report, words, indexed, log, offset):
    play("run 5h; fail-read 900; run 1h; fail-read 9000")
    patch(f"sectors/{log}.bin", offset, b"\x40")
    assert "It has counted 2 errors" in words()
    assert not report()["gaps"] and indexed() == ("2", "counted")


def test_a_blank_log_does_not_count_no_errors(play, report, words, indexed):
    play("run 5h; fail-read 900")
    keep_only("smart-01")
    Path("sectors/smart-01.bin").write_bytes(bytes(512))
    assert "Whether it recorded any errors cannot be said" in words()
    assert texts(report(), "no-error-log") and indexed() == ("", "unknown")


def test_an_earlier_count_is_not_given_as_the_present_one(play, words):
    play("run 10h; acquire a; run 100h; fail-read 900")
    keep_only()
    assert "That count is from reading #1; no later one gives a count." in words()


def test_a_log_past_the_limit_on_entries_is_reported_in_part(play, report):
    play("log 0x0c 1\nrun 3000h")
    count = 2100 * 32 - 1
    Path("sectors/gpl-0c.bin").write_bytes(struct.pack("<I12x", count) + b"".join(
        struct.pack("<I4xQ", 2000, 1000 + 9 * number) for number in range(count)))
    patch("sectors/gpl-00.bin", 2 * 0x0c, struct.pack("<H", 2100))
    found = report()
    assert len(found["events"]) == 65_536
    [text] = texts(found, "log-past-limit")
    assert "holds 67,199 entries" in text


def test_a_long_event_log_keeps_its_erases(play, report):
    play("protocol nvme\noldest-first yes\nevent-slots 70000\nrun 1h; format crypto\n"
         "repeat 66000: run 1h; power-off 1h\nsanitize block; run 5h")
    Path("sectors/nvme-81.bin").unlink()
    found = report()
    assert len(texts(found, "erase-command")) == 2 and texts(found, "log-past-limit")
    assert not texts(found, "count-mismatch")
    assert not [text for text in texts(found, "length-false") if "bytes follow" in text]


def test_a_blank_read_of_a_longer_log_leaves_its_errors_on_the_drive(play, report):
    play("log 0x03 8\nlog 0x02 0\nrun 5h\nrepeat 23: fail-read 900+8; run 1h")
    Path("sectors/gpl-03.bin").write_bytes(bytes(8 * 512))
    assert causes(report()) == [("not_captured", 1, 18)]
