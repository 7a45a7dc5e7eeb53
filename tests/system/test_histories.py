"""Simulated histories that tempt an untrue sentence."""

import pytest

from histories import patch, texts


def test_a_lagging_stamp_does_not_date_a_new_error_before_the_seizure(diskwitness, play):
    play("run-until 100h; run 10m; acquire a; power-off 300d; run 5m; fail-read 900; restamp 99\n"
         "run 20h")
    for name, time in ("a", "2020-01-01T00:00Z"), ("sectors", "2021-01-01T00:00Z"):
        diskwitness("import", name, "-o", f"{name}.zip", "--acquired-at", time)
    [event] = diskwitness.json("analyze", "a.zip", "sectors.zip", "--json")["events"]
    assert event["calendar"]["earliest"].startswith("2020-01-01")
    assert event["calendar"]["latest"].startswith("2020-12-31")


def test_one_refused_erase_in_two_histories_is_one_attempt(play, report):
    play("run-until 100h; fail-command 0xf4; run 1s; fail-read 900; run 10h")
    assert texts(report(), "erase-command")[0].endswith("The drive answered it with an error.")


def test_a_drive_that_was_busy_did_not_refuse_the_erase(play, words):
    play("run-until 100h; fail-command 0xf4 status=0xd0 error=0; run 10h")
    said = words()
    assert "does not show whether it was carried out" in said and "ended in an error" not in said


def test_the_first_page_does_not_call_two_attempts_one_failure(play, words):
    play("run 5h; command 0xf4; fail-command 0xf4")
    assert "ended in an error" not in words()


def test_the_first_page_says_that_a_prepare_erases_nothing(play, words):
    play("run 5h; command 0xf3; fail-read 900")
    assert "The log shows only the first step, which itself erases nothing." in words()


def test_a_makers_opcode_is_not_called_an_erase(play, report):
    play("run 5h; fail-command 0xc0")
    assert len(report()["events"]) == 1 and not texts(report(), "erase-command")


def test_a_28_bit_log_cannot_show_a_queued_trim(play, report):
    play("log 0x03 0\nrun 5h; command 0x64 count=0x0200; fail-read 900 via=dma28")
    assert report()["events"][0]["commands"][-2]["name"] == "SEND FPDMA QUEUED"


def test_hours_give_no_order_across_a_restart_of_the_clock(play, report):
    play("run-until 50h; self-test short; run-until 5000h; fail-read 900; set-clock 0h; run 10h\n"
         "fail-read 901; run 100h")
    [test] = [event for event in report()["events"] if event["kind"] == "self_test"]
    assert test["after_previous"] is False


def test_writes_in_sequence_are_not_imaging(play, report):
    play("run-until 100h\nrepeat 4: write 2,048+256 sectors=256\nfail-read 900000; run 30h")
    assert len(report()["events"]) == 1 and not texts(report(), "errors-during-examination")


def test_a_format_seen_only_in_a_self_test_leaves_writing_unknown(play, report):
    play("protocol nvme\nevent-log no\nwrite 900,000,000; run 100h; acquire a; run 5h\n"
         "start-self-test; run 1m; format crypto; run 1h")
    assert report()["comparisons"][0]["written"] is None


def test_two_nvme_clocks_that_differ_are_both_named(play, report):
    play("protocol nvme\nrun 100h; power-off 1d; run 5h; snapshot")
    patch("sectors/nvme-0d.bin", 28, (500).to_bytes(8, "little"))
    [text] = texts(report(), "clock-readings-differ")
    assert "105 hours" in text and "500" in text and not texts(report(), "clock-reset")


def test_log_10h_is_not_overstated(play, report):
    play("run 100h; ncq-error 900 tag=3")
    patch("sectors/gpl-10.bin", 0, b"\x80")
    patch("sectors/gpl-10.bin", 10, b"\x70", checksum=True)
    [event] = report()["events"]
    assert "was not queued" in event["description"] and event["lba"] is None


def test_an_order_that_a_correction_settled_is_not_called_unknown(play, report):
    play("log 0x03 1\nquirk zero-based-index\nrun-until 50h\nrepeat 5: fail-read 900+8; run 5h")
    assert "rests on a correction" in " ".join(texts(report(), "index-out-of-range"))


def test_drives_without_serials_are_told_apart_by_their_world_wide_names(diskwitness, play):
    play("wwn 0x5000c50012345678\nrun 5h; acquire a; run 5h")
    for folder, name in ("a", b"11"), ("sectors", b"22"):
        patch(f"{folder}/identify.bin", 20, b" " * 20)
        patch(f"{folder}/identify.bin", 222, name, checksum=True)
    assert "world wide names" in diskwitness("analyze", "a", "sectors", "--same-drive",
                                             code=3).stderr


def test_the_report_says_what_its_dates_rest_on(play, words):
    play("hours-statistic hours lag=500\nrun 100h; fail-read 900; run-until 2000h")
    said = words("--acquired-at", "2025-04-10T00:00Z")
    assert "On the examiner's word, the logs were read at 2025-04-10" in said
    assert "Latest dates are worked out from 1,500 hours" in said


def test_smart_switched_off_is_a_finding(play, report):
    play("run 5h; smart no")
    assert len(texts(report(), "smart-disabled")) == 1


@pytest.mark.parametrize("name, code", [("smart-reset", "clock-reset"),
                                        ("hours-ambiguous", "hours-wrapped")])
def test_a_shipped_scenario_shows_what_it_is_named_for(built, root, diskwitness, name, code):
    built("diskwitness-simulate")(root / f"corpus/scenarios/{name}.scenario", "-o", "made")
    assert texts(diskwitness.json("analyze", "made/sectors", "--json"), code)
