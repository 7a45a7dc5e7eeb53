"""A simulated NVMe drive, read directly and through stock nvme-cli and smartctl."""

import json
import shutil
import struct

import jsonschema
import pytest

from histories import patch, texts

LOGS = ["id-ctrl", "id-ns", "error-log", "smart-log", "fw-log", "self-test-log", "sanitize-log",
        "persistent-event-log"]
KINDS = {"health_snapshot": "other", "firmware_commit": "firmware_change",
         "format_start": "format", "format_end": "format",
         "sanitize_start": "sanitize", "sanitize_end": "sanitize"}


@pytest.fixture(scope="module")
def erased(built, root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("erased")
    built("diskwitness-simulate")(root / "corpus/scenarios/nvme-erased.scenario", "-o", folder)
    return folder


@pytest.fixture(scope="module")
def stock(tool, root, erased, tmp_path_factory):
    """stock("nvme", ...) gives the bytes that the tool prints for the simulated drive."""
    library = tmp_path_factory.mktemp("fakenvme") / "fakenvme.so"
    tool("cc")("-shared", "-fPIC", "-o", library, root / "tests/system/fakenvme.c")
    env = {"LD_PRELOAD": str(library), "FAKENVME_DIR": str(erased / "sectors")}
    return lambda name, *words: tool(name)(*words, "/dev/null", env=env, text=False).stdout


def nvme_cli(stock, log, form):
    return stock("nvme", log, "-o", form, *(["-a", "0"] if "event" in log else []))


def events(report, *logs):
    """What is said of each event, without where it was read."""
    return [(e["kind"], e["number"], e["description"], e["hours"]["recorded"], e["status"],
             e["lba"], e["details"])
            for e in report["events"] if not logs or e["sources"][0]["log"] in logs]


def counters(report):
    last = report["acquisitions"][-1]
    return last["power_on_hours"], {c["name"]: c["value"] for c in last["counters"]}


def findings(report, code):
    return [finding for finding in report["findings"] if finding["code"] == code]


def test_a_history_with_a_format_and_a_sanitize_is_reported_rightly(diskwitness, erased, root):
    diskwitness("import", erased / "before", "-o", "1.zip", "--unsigned", "--acquired-at",
                json.loads((erased / "truth.json").read_text())["acquisitions"][0]["acquired_at"])
    truth = json.loads((erased / "truth.json").read_text())
    diskwitness("import", erased / "sectors", "-o", "2.zip", "--unsigned", "--acquired-at",
                truth["acquisitions"][1]["acquired_at"])
    report = diskwitness.json("analyze", "1.zip", "2.zip", "--json")
    jsonschema.validate(report, json.loads((root / "docs/report.schema.json").read_text()))

    places = {(e["log"], e["offset"]): e["event"] for e in truth["acquisitions"][1]["entries"]}
    order = []
    for event in report["events"]:
        source = next(s for s in event["sources"] if s["acquisition"] == 1)
        order.append(places[source["log"], source["offset"]])
        true = truth["events"][order[-1]]
        hours, calendar = event["hours"], event["calendar"]
        assert event["kind"] == KINDS.get(true["kind"], true["kind"])
        assert (event["number"], event["lba"]) == (true["number"], true["lba"])
        assert (calendar["earliest"] or "") <= true["time"] <= calendar["latest"]
        if hours["candidates"]:
            assert hours["candidates"] == [true["hour"]]
        elif event["kind"] != "error":
            assert hours["at_least"] <= true["hour"] == hours["estimate"] <= hours["at_most"]
        if "host_time" in event["details"]:
            assert event["details"]["host_time"] == true["time"]
        if event["after_previous"] and len(order) > 1:
            assert order[-2] < order[-1]
    assert sorted(order) == list(range(len(truth["events"])))

    assert [f["details"] for f in findings(report, "erase-command")] == [
        {"operation": "format", "erase_kind": "cryptographic erase", "outcome": "succeeded"},
        {"operation": "sanitize", "erase_kind": "block erase", "outcome": "succeeded"}]
    for code in "self-test-aborted-by-erase", "firmware-command", "written-between", "no-checksums":
        assert findings(report, code), code


def test_every_format_of_the_report_tells_of_the_erases(diskwitness, erased, tmp_path):
    diskwitness("analyze", erased / "sectors", "-o", "out", "--unsigned",
                "--acquired-at", "2025-04-10T20:39Z")
    for name in "report.txt", "report.html", "timeline.csv", "timeline.jsonl":
        text = " ".join((tmp_path / "out" / name).read_text().split())
        assert "Format started (cryptographic erase)" in text and "Sanitize ended" in text, name


def test_nvme_cli_json_gives_what_the_bytes_give(diskwitness, stock, erased, tmp_path):
    for log in LOGS:
        (tmp_path / f"{LOGS.index(log)}.json").write_bytes(nvme_cli(stock, log, "json"))
    documents = sorted(tmp_path.glob("*.json"))
    (tmp_path / "all").write_bytes(b"".join(file.read_bytes() for file in documents))
    diskwitness("import", *documents, "-o", "all.zip", "--unsigned")
    direct = diskwitness.json("analyze", erased / "sectors", "--json")
    for dump in "all", "all.zip":
        report = diskwitness.json("analyze", dump, "--json")
        assert (report["drive"], counters(report)) == (direct["drive"], counters(direct))
        assert events(report, "nvme:01", "nvme:06") == events(direct, "nvme:01", "nvme:06")
        # Some versions of nvme-cli leave out the event that ends the log, which is the oldest.
        lost = len(direct["events"]) - len(report["events"])
        assert lost == len(findings(report, "count-mismatch")) <= 1
        assert events(report, "nvme:0d") == events(direct, "nvme:0d")[lost:]
        assert len(findings(report, "erase-command")) == 2
        assert findings(report, "firmware-slots-differ")


def test_nvme_cli_binary_files_are_known_by_their_names(diskwitness, stock, erased, tmp_path):
    for log in LOGS:
        # nvme-cli 2.3 writes nothing for the self-test log in binary.
        content = nvme_cli(stock, log, "binary") or (erased / "sectors/nvme-06.bin").read_bytes()
        (tmp_path / f"{log}.bin").write_bytes(content)
    diskwitness("import", *tmp_path.glob("*.bin"), "-o", "all.zip", "--unsigned")
    report = diskwitness.json("analyze", "all.zip", "--json")
    direct = diskwitness.json("analyze", erased / "sectors", "--json")
    assert (report["drive"], events(report)) == (direct["drive"], events(direct))
    logs = report["acquisitions"][0]["logs"]
    assert [(log["id"], log["sha256"], log["status"]) for log in logs] == [
        (log["id"], log["sha256"], "valid") for log in direct["acquisitions"][0]["logs"]]


@pytest.mark.parametrize("options", [["-x"], ["-x", "--json=o"]], ids=["text", "json"])
def test_smartctl_gives_what_the_bytes_give(diskwitness, stock, erased, tmp_path, options):
    (tmp_path / "dump").write_bytes(stock("smartctl", "-d", "nvme", "-q", "noserial", *options))
    report = diskwitness.json("analyze", "dump", "--json")
    direct = diskwitness.json("analyze", erased / "sectors", "--json")
    assert report["drive"] == direct["drive"] | {"serial": None}
    assert counters(report) == counters(direct)
    assert events(report, "nvme:01") == events(direct, "nvme:01") != []
    assert not findings(report, "readings-disagree")


@pytest.mark.parametrize("offset, form, false", [
    (4, "<I", 0xFFFFFFFF), (8, "<Q", 0), (8, "<Q", 600), (8, "<Q", 2**64 - 1),
    (512 + 2, "B", 0), (512 + 2, "B", 255), (512 + 20, "<H", 0xFFFF),
    (512 + 22, "<H", 0), (512 + 22, "<H", 0xFFFF)])
def test_false_lengths_give_findings(diskwitness, erased, tmp_path, offset, form, false):
    shutil.copytree(erased / "sectors", "drive")
    log = bytearray((tmp_path / "drive/nvme-0d.bin").read_bytes())
    struct.pack_into(form, log, offset, false)
    (tmp_path / "drive/nvme-0d.bin").write_bytes(log)
    diskwitness("analyze", "drive", "-o", "out", "--unsigned", "--format", "json,txt,html")
    diskwitness("inspect", "drive", "--log", "nvme:0d")
    report = json.loads((tmp_path / "out/report.json").read_text())
    assert {f["code"] for f in report["findings"] if f["log"] == "nvme:0d"} & {
        "length-false", "count-mismatch"}
    statuses = {log["id"]: log["status"] for log in report["acquisitions"][0]["logs"]}
    assert statuses["nvme:0d"] == "faulty"


def test_captures_of_an_emulated_drive_agree(diskwitness, shared):
    qemu = shared / "samples" / "qemu"
    diskwitness("import", *qemu.glob("nvme-*.bin"), "-o", "raw.zip", "--unsigned")
    reports = [diskwitness.json("analyze", dump, "--json") for dump in (
        "raw.zip", qemu / "nvme-smartctl-x.txt", qemu / "nvme-smartctl-x-j.json")]
    assert {report["drive"]["serial"] for report in reports} == {"SPIKENVME1"}
    assert counters(reports[1]) == counters(reports[2])
    assert counters(reports[0])[1]["data_units_read"] == 1
    # The JSON of smartctl 7.3 lacks the error log, which is not the same as an empty one.
    assert [bool(findings(report, "no-error-log")) for report in reports] == [False, False, True]


@pytest.mark.parametrize("action, kind", [(1, "other"), (2, "sanitize"), (5, "other")])
def test_a_sanitize_that_only_leaves_a_state_is_no_erase(play, report, words, action, kind):
    play("protocol nvme\nevent-log no\nrun 5h; sanitize block")
    patch("sectors/nvme-81.bin", 4, bytes([action]))
    assert [event["kind"] for event in report()["events"]] == [kind]
    assert ("erase record" in words()) == bool(texts(report(), "erase-command")) == (action == 2)
