"""Every real NVMe capture in ../shared/samples, against a reading of its text made here."""

import json
import re
import tarfile
from collections import Counter

import pytest

from batches import rows

COUNTERS = {
    "Data Units Read": "data_units_read",
    "Data Units Written": "data_units_written",
    "Host Read Commands": "read_commands",
    "Host Write Commands": "write_commands",
    "Controller Busy Time": "busy_minutes",
    "Power Cycles": "power_cycles",
    "Unsafe Shutdowns": "unsafe_shutdowns",
    "Media and Data Integrity Errors": "media_errors",
    "Error Information Log Entries": "error_entries",
}
TEST_TYPES = {"Short": 1, "Extended": 2, "Unknown (0x7)": 7}
TEST_RESULTS = {"Completed without error": 0, "Aborted: Self-test command": 1,
                "Aborted: Controller Reset": 2, "Fatal or unknown test error": 5}


def value(text, label):
    return re.search(rf"^{label}:([^\[\n]*)", text, re.M)[1].strip()


def count(text, label):
    return int(re.sub(r"\D", "", value(text, label)))


def cell(word):
    return None if word == "-" else int(word, 0)


def table(text, first_columns):
    """The numbered rows under a heading, oldest first, each with its line number."""
    lines = text.split("\n")
    found = []
    for start in (i for i, line in enumerate(lines) if line.split()[:2] == first_columns):
        for number in range(start + 1, lines.index("", start)):
            if lines[number].split()[0].isdigit():
                found.append((number + 1, lines[number]))
    return found[::-1]


def stated_errors(text):
    for line, row in table(text, ["Num", "ErrCount"]):
        _, number, queue, command, status, parameter, lba, space = map(cell, row.split()[:8])
        status = 0xFFFF if status is None else status
        yield line, number, queue, command, status, parameter, lba, space


def stated_tests(text):
    """By the columns' places, where the product goes by their words."""
    for line, row in table(text, ["Num", "Test_Description"]):
        hours, lba, space = map(cell, row[56:].split()[:3])
        kind, result = TEST_TYPES[row[5:22].strip()], TEST_RESULTS[row[23:56].strip()]
        yield line, kind, result, hours, lba, space


def address(event):
    return event["details"].get("lba_field") if event["lba"] is None else event["lba"]


def reported_errors(report):
    for e in (e for e in report["events"] if e["kind"] == "error"):
        d = e["details"]
        yield (e["sources"][0]["line"], e["number"], d.get("queue"), d.get("command_id"),
               e["status"], d.get("parameter"), address(e), d.get("namespace"))


def reported_tests(report):
    for e in (e for e in report["events"] if e["kind"] == "self_test"):
        yield (e["sources"][0]["line"], e["details"]["type"], e["status"], e["hours"]["recorded"],
               address(e), e["details"].get("namespace"))


def log_status(text, heading, failure, unsupported):
    if heading in text:
        return {"unchecked"}
    if re.search(failure, text):
        return {"unreadable"}
    return {"unsupported"} if unsupported else {"not_attempted"}


def checks(text, report):
    acquisition, = report["acquisitions"]
    logs = {log["id"]: log for log in acquisition["logs"]}
    errors = [e for e in report["events"] if e["kind"] == "error"]
    tests = [e for e in report["events"] if e["kind"] == "self_test"]
    admin = re.search(r"^Optional Admin Commands.*", text, re.M)

    yield "drive", (report["drive"]["protocol"], report["drive"]["serial"]) == ("nvme", None)
    yield "model", (report["drive"]["model"] or "") == value(text, "Model Number")
    yield "hours", acquisition["power_on_hours"] == count(text, "Power On Hours")
    yield "counters", {c["name"]: c["value"] for c in acquisition["counters"]} == {
        key: count(text, label) for label, key in COUNTERS.items()}
    yield "error entries", list(reported_errors(report)) == list(stated_errors(text))
    yield "self-tests", list(reported_tests(report)) == list(stated_tests(text))
    yield "no other events", len(errors) + len(tests) == len(report["events"])
    yield "errors have no hour", all(
        e["hours"]["recorded"] is None and e["hours"]["candidates"] is None for e in errors)
    yield "self-tests have their hour", all(
        e["hours"]["candidates"] == [e["hours"]["recorded"]] for e in tests if not e["implausible"])
    yield "admin errors blame no sector", all(
        e["class"] != "medium" and e["lba"] is None
        for e in errors if e["details"].get("queue") == 0)
    yield "error log status", logs["nvme:01"]["status"] in log_status(
        text, "(NVMe Log 0x01", "Error Information Log failed", False)
    yield "self-test log status", logs["nvme:06"]["status"] in log_status(
        text, "(NVMe Log 0x06", "Self-test Log failed", admin and "Self_Test" not in admin[0])


@pytest.fixture
def captures(shared, sanitized, tmp_path):
    texts = {}
    (tmp_path / "captures").mkdir()
    with tarfile.open(shared / "samples" / "population.tar.xz", "r|xz") as archive:
        for number, member in enumerate(archive):
            content = archive.extractfile(member).read() if member.isfile() else b""
            if b"(NVMe Log 0x02" in content and not (sanitized and number % 20):
                (tmp_path / "captures" / f"{number}.txt").write_bytes(content)
                texts[f"{number}.txt"] = content.decode(errors="replace")
    assert sanitized or len(texts) == 3903
    return texts


def test_reports_match_the_text_of_every_capture(diskwitness, captures, tmp_path):
    diskwitness("batch", "captures", "-o", "out", "--format", "json", "--unsigned", "--quiet")
    index = {name.split("/")[-1]: row for name, row in rows(tmp_path / "out").items()}
    assert index.keys() == captures.keys()
    failed = []
    seen = Counter()
    for name, text in captures.items():
        report = json.loads((tmp_path / "out" / index[name]["report"]).read_text())
        failed += [(check, name, value(text, "Model Number"))
                   for check, holds in checks(text, report) if not holds]
        seen.update(["captures", *(event["kind"] for event in report["events"])])
    print(dict(seen))
    assert not failed, (Counter(check for check, _, _ in failed), failed[:10])
    assert seen["error"] and seen["self_test"]
