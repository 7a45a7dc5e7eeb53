"""The timeline exports, and text that must stay inert in every format."""

import csv
import json
import re
import shlex
import shutil
from datetime import datetime, timedelta

import pytest

from report_folders import HOSTILE_CASE, words

SHOWN_MODEL = "=1+1<img src=x onerror=f()>|%\\x1b[31m\\xff"


def events_of(folder):
    return json.loads((folder / "report.json").read_text())["events"]


def rows_of(folder, delimiter=","):
    with open(folder / "timeline.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter, strict=delimiter == ","))


def lines_of(folder):
    return [json.loads(line) for line in (folder / "timeline.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("name", ["example_report", "crowded_report"])
def test_the_csv_holds_every_event_as_report_json_does(name, request):
    folder = request.getfixturevalue(name)
    head, *rows = rows_of(folder)
    rows = [dict(zip(head, row, strict=True)) for row in rows if row[0]]
    for row, event in zip(rows, events_of(folder), strict=True):
        assert row["kind"] == event["kind"]
        assert row["error_number"] == str(event["number"] or "")
        assert row["hour_derived"] == " or ".join(map(str, event["hours"]["candidates"] or []))
        assert row["no_later_than"] == (event["calendar"]["latest"] or "")
        assert row["lba"] == ("" if event["lba"] is None else str(event["lba"]))


def test_the_jsonl_has_what_timesketch_needs_and_calls_a_bound_a_bound(example_report):
    *lines, acquisition = lines_of(example_report)
    events = events_of(example_report)
    dated = [event for event in events if event["calendar"]["latest"]]
    for line, event in zip(lines, dated, strict=True):
        assert line["message"] and line["timestamp_desc"] == "Latest possible time (derived)"
        assert line["datetime"] == event["calendar"]["latest"].replace("Z", "+00:00")
        time = datetime.fromisoformat(line["datetime"])
        assert time.utcoffset() == timedelta(0) and line["timestamp"] == time.timestamp() * 1e6
    assert dated and acquisition["undated_events"] == len(events) - len(dated)


@pytest.mark.parametrize("name", ["example_report", "hostile_report"])
def test_mactime_reads_every_line_of_the_body_file(name, request, tool):
    folder = request.getfixturevalue(name)
    listing = tool("mactime")("-b", folder / "timeline.body", "-d", "-y", "-z", "UTC").stdout
    times = [line.split(",")[0] for line in listing.splitlines()[1:]]
    assert times == sorted(line["datetime"].replace("+00:00", "Z") for line in lines_of(folder))
    assert "Latest possible time (derived)" in listing


def test_hostile_text_is_inert_in_every_file_and_on_the_terminal(
        hostile_report, hostile_sectors, diskwitness, tool):
    texts = {name: (hostile_report / name).read_bytes().decode("utf-8") for name in (
        "report.txt", "report.html", "timeline.csv", "timeline.jsonl", "timeline.body")}
    texts["pdf"] = tool("pdftotext")(hostile_report / "report.pdf", "-").stdout
    texts["terminal"] = diskwitness("analyze", hostile_sectors, "--case", HOSTILE_CASE).stdout
    for name, text in texts.items():
        assert not re.search("[\x00-\x09\x0b\x0e-\x1f\x7f-\x9f\u202e\udc80-\udcff]", text), name
    for name in ("report.txt", "pdf", "terminal", "timeline.csv"):
        assert SHOWN_MODEL in words(texts[name]), name
    assert "</title><script>f()</script>" in texts["pdf"]
    assert texts["pdf"].count("note.") == 500
    assert lines_of(hostile_report)[0]["drive"].startswith(SHOWN_MODEL)
    assert {line.count("|") for line in texts["timeline.body"].splitlines()} == {10}
    for delimiter in ",;":
        cells = [cell for row in rows_of(hostile_report, delimiter) for cell in row]
        assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]
    assert "\x1b" not in (hostile_report / "report.json").read_bytes().decode("utf-8")


def test_the_commands_that_the_report_prints_check_it(diskwitness, example, tool, tmp_path):
    diskwitness("keygen", "--name", "Test Examiner", "-o", "keys")
    sectors = example
    diskwitness("analyze", sectors, "-o", "out", "--format", "json,txt",
                "--key", "keys/key.pem", "--cert", "keys/cert.pem")
    shutil.copy("keys/cert.pem", "signer.pem")
    section = (tmp_path / "out/report.txt").read_text().split("10  Checking this report")[2]
    commands = re.findall(r"^ {6}((?:diskwitness|openssl|sha256sum) .*)",
                          section.replace("\\\n", ""), re.M)
    assert len(commands) == 4
    for command in commands:
        name, *rest = [sectors if word == "EVIDENCE" else word for word in shlex.split(command)]
        (diskwitness if name == "diskwitness" else tool(name))(*rest, cwd="out")
