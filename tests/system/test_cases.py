"""The 27 real cases of ../shared/samples, against the model-labelled readings in its README."""

import pytest


class Case:
    def __init__(self, report):
        self.report = report
        self.acquisition = report["acquisitions"][0]
        self.clock = self.acquisition["power_on_hours"]
        self.logs = {log["id"]: log for log in self.acquisition["logs"]}
        self.codes = {finding["code"] for finding in report["findings"]}
        self.errors = self.events("error")
        self.tests = self.events("self_test")
        self.numbered = {error["number"]: error for error in self.errors}

    def events(self, kind):
        return [event for event in self.report["events"] if event["kind"] == kind]

    def text(self, code):
        return " ".join(f["text"] for f in self.report["findings"] if f["code"] == code)


def hours(events):
    return [event["hours"]["candidates"] for event in events]


def undated(events):
    return all(e["calendar"][bound] is None for e in events for bound in ("earliest", "latest"))


@pytest.fixture
def case(request, diskwitness, shared):
    """The case that the test is named after."""
    name = request.node.name.removeprefix("test_").replace("_", "-")
    return Case(diskwitness.json("analyze", shared / "samples" / "cases" / f"{name}.txt", "--json"))


def test_plain_ring(case):
    assert list(case.numbered) == [12, 13, 14, 15]
    assert [(g["cause"], g["first"], g["last"]) for g in case.report["gaps"]] == [
        ("overwritten", 1, 10), ("not_captured", 11, 11)]  # log 02h has room for one more
    assert [error["session"] for error in case.errors] == [0, 0, 1, 1]
    assert case.report["sessions"][1]["restart_shown"]
    assert case.numbered[15]["calendar"]["latest"] == "2025-04-10T17:39:45Z"


def test_hours_wrapped(case):
    assert case.clock == 66947
    assert hours(case.errors[-3:]) == [[64575], [66781], [66781]]
    assert "hours-wrapped" in case.codes


def test_hours_ambiguous(case):
    assert case.clock == 74963
    assert hours(case.errors[:1]) == [[2601, 68137]]


def test_events_after_clock(case):
    assert hours(case.errors) == [[]] * 4 and undated(case.errors)
    assert "clock-conflict" in case.codes and "clock-reset" not in case.codes


def test_clock_wrapped_then_restarted(case):
    assert hours(case.errors) == [[]] * 4 and "clock-conflict" in case.codes
    assert hours(case.tests) == [[]] * 15 + [[0], [3806], [3810]]


def test_filler_hours(case):
    assert hours(case.errors) == [[]] * 7 + [[51830]]


def test_self_test_hours_meaningless(case):
    assert [test["hours"]["recorded"] for test in case.tests][:3] == [4172, 4509, 1153]
    assert hours(case.tests) == [[]] * 8 and "hours-wrapped" not in case.codes


def test_attribute_9_offset(case):
    assert case.clock == 58592


def test_statistic_zero(case):
    assert case.clock == 17085


def test_attribute_9_unit_doubtful(case):
    assert case.clock == 15285 and "clock-unit-doubtful" in case.codes
    assert "clock-conflict" not in case.codes


def test_count_saturated(case):
    assert "count-saturated" in case.codes and list(case.numbered) == [None]
    assert {error["class"] for error in case.errors} == {"link"}


def test_queued_read_failed(case):
    error = case.numbered[2]
    assert error["class"] == "medium" and error["failing_command"] == 3
    assert error["commands"][3]["name"] == "READ FPDMA QUEUED"


def test_stamp_falls_within_entry(case):
    assert len({error["session"] for error in case.errors[-4:]}) == 1


def test_lba_byte_order(case):
    assert case.numbered[849]["lba"] == 487129288
    assert case.numbered[849]["lba_at_face_value"] == 0x1D000009C8
    assert [made["name"] for made in case.acquisition["corrections"]] == ["plain-lba-order"]


def test_48_bit_in_summary_log(case):
    assert [error["lba"] for error in case.errors] == [None, None]
    assert [error["lba_at_face_value"] for error in case.errors] == [None, 107902292]


def test_same_page_repeated(case):
    events = case.report["events"]
    assert [events[case.numbered[n]["repeat_of"]]["number"] for n in range(133, 137)] == [
        129, 130, 131, 132]
    assert "clock-conflict" not in case.codes and "hours-unusable" not in case.codes
    assert "SET MAX ADDRESS EXT" in case.text("capacity-command")
    assert {e["commands"][e["failing_command"]]["opcode"] for e in case.errors} == {0x37}


def test_set_max_address(case):
    assert "SET MAX ADDRESS" in case.text("capacity-command")
    assert case.errors[0]["class"] == "address"
    assert case.errors[0]["lba"] * 512 >= case.report["drive"]["capacity"]


def test_sanitize_crypto_scramble(case):
    assert "55,986" in case.text("erase-command")
    assert "does not show whether" in case.text("erase-command")


def test_sanitize_freeze_lock(case):
    assert not case.codes & {"erase-command", "security-command"}
    assert case.errors[-1]["description"] == "The drive refused SANITIZE FREEZE LOCK EXT"


def test_garbage_looks_like_password(case):
    assert all(error["implausible"] for error in case.errors)
    assert {"entry-implausible", "checksum-mismatch"} <= case.codes
    assert not case.codes & {"erase-command", "security-command", "clock-conflict"}
    assert case.report["gaps"] == []


def test_garbage_entries(case):
    assert all(error["implausible"] for error in case.errors) and undated(case.errors)
    assert case.codes <= {"entry-implausible", "time-zone-ambiguous"}


def test_pending_defects(case):
    assert len(case.events("pending_defect")) == 11
    incident = case.report["incidents"][case.numbered[572]["incident"]]
    assert [case.report["events"][i]["lba"] for i in incident["related"]] == [3399321148]


def test_index_zero(case):
    assert case.errors == [] and case.logs["gpl:03"]["error_count"] == 8
    assert "index-out-of-range" in case.codes and "count-without-entries" not in case.codes
    assert "not_captured" in [gap["cause"] for gap in case.report["gaps"]]


def test_count_without_entries(case):
    assert case.errors == [] and "count-without-entries" in case.codes
    assert [(gap["cause"], gap["count"]) for gap in case.report["gaps"]] == [("empty_slots", 2)]


def test_count_zero_with_entries(case):
    assert len(case.errors) == 5 and list(case.numbered) == [None]
    assert all(error["implausible"] for error in case.errors)


def test_bridge_blocks_48_bit(case):
    assert case.logs["gpl:03"]["status"] == case.logs["gpl:07"]["status"] == "unreadable"


def test_times_blanked(case):
    assert hours(case.errors) == [[8110], [10057]] and undated(case.errors)
    assert case.acquisition["acquired_at"] is None
    assert {command["ms"] for command in case.errors[0]["commands"]} == {None}
