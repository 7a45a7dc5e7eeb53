"""Stock smartctl and the product read the same simulated sectors, and must agree."""

import json

import pytest

ERROR_LOGS = {"smart:01": "summary", "gpl:03": "extended"}
SELF_TEST_LOGS = {"smart:06": "standard", "gpl:07": "extended"}
SCENARIOS = ["example", "every-log", "healthy", "hours-wrap", "custody"]


@pytest.fixture(scope="module")
def simulate(built):
    return built("diskwitness-simulate")


@pytest.fixture(scope="module", params=SCENARIOS + list(range(1, 13)))
def sectors(request, simulate, root, tmp_path_factory):
    """The sector folder of a scenario, or of the random drive with that seed."""
    folder = tmp_path_factory.mktemp("simulated")
    if isinstance(request.param, int):
        simulate("--random", 1, "--seed", request.param, "-o", folder)
        return next(folder.iterdir())
    simulate(root / "corpus" / "scenarios" / f"{request.param}.scenario", "-o", folder)
    return folder / "sectors"


@pytest.fixture(scope="module")
def theirs(sectors, tool, fakedrive):
    done = tool("smartctl")(
        "-d", "sat", "--json=o", "-i", "-A", "-l", "error", "-l", "xerror,999", "-l", "selftest",
        "-l", "xselftest,999", "-l", "defects,999", "-l", "devstat", sectors / "identify.bin",
        env={"LD_PRELOAD": str(fakedrive), "FAKEDRIVE_DIR": str(sectors)}, code=None)
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def ours(sectors, diskwitness):
    return diskwitness.json("analyze", sectors, "--json")


def newest_first(report, log):
    return [event for event in reversed(report["events"])
            if any(source["log"] == log for source in event["sources"])]


def test_smartctl_finds_no_fault_and_the_same_drive(theirs, ours):
    output = "\n".join(theirs["smartctl"]["output"])
    for complaint in ["Warning", "Invalid", "invalid"]:
        assert complaint not in output
    assert ours["drive"]["model"] == theirs["model_name"]
    assert ours["drive"]["serial"] == theirs["serial_number"]
    assert ours["drive"]["firmware"] == theirs["firmware_version"]
    assert ours["acquisitions"][0]["power_on_hours"] == theirs["power_on_time"]["hours"]


@pytest.mark.parametrize("log", ERROR_LOGS)
def test_error_logs_agree(log, theirs, ours):
    table = theirs["ata_smart_error_log"].get(ERROR_LOGS[log], {})
    summary = next(row for row in ours["acquisitions"][0]["logs"] if row["id"] == log)
    assert summary["error_count"] == table.get("count")
    events = newest_first(ours, log)
    assert len(events) == len(table.get("table", []))
    for event, entry in zip(events, table.get("table", [])):
        registers = entry["completion_registers"]
        assert event["hours"]["recorded"] == entry["lifetime_hours"]
        assert (event["error"], event["status"]) == (registers["error"], registers["status"])
        # An event has the registers of its fullest source, which may have more bits than this log.
        mask = 2**48 - 1 if log == "gpl:03" else 2**24 - 1
        marked = log == "smart:01" and registers["lba"] == 0xffffff
        assert marked or event["details"]["lba_registers"] & mask == registers["lba"]
        if log == "gpl:03":
            assert event["number"] in (entry["error_number"], None)
        commands = entry["previous_commands"][::-1]
        assert [(c["opcode"], c["ms"], c["control"]) for c in event["commands"]] == [
            (c["registers"]["command"], c["powerup_milliseconds"], c["registers"]["device_control"])
            for c in commands]
        if log == "gpl:03":
            assert [(c["features"], c["count"], c["lba_registers"]) for c in event["commands"]] == [
                (c["registers"]["features"], c["registers"]["count"], c["registers"]["lba"])
                for c in commands]


@pytest.mark.parametrize("log", SELF_TEST_LOGS)
def test_self_test_logs_agree(log, theirs, ours):
    table = theirs["ata_smart_self_test_log"].get(SELF_TEST_LOGS[log], {}).get("table", [])
    events = newest_first(ours, log)
    assert [(e["details"]["type"], e["status"], e["hours"]["recorded"]) for e in events] == [
        (test["type"]["value"], test["status"]["value"], test["lifetime_hours"]) for test in table]
    if log == "gpl:07":
        assert [event["lba"] for event in events] == [test.get("lba") for test in table]


def test_pending_defects_agree(theirs, ours):
    table = theirs.get("ata_pending_defects_log", {}).get("table", [])
    assert sorted((e["lba"], e["hours"]["recorded"]) for e in newest_first(ours, "gpl:0c")) == (
        sorted((defect["lba"], defect["power_on_hours"]) for defect in table))


def test_the_example_reads_as_its_truth(diskwitness, root):
    example = root / "corpus" / "example"
    truth = json.loads((example / "truth.json").read_text())
    read = truth["acquisitions"][0]
    report = diskwitness.json("analyze", example / "sectors", "--json",
                              "--acquired-at", read["acquired_at"])
    surviving = [truth["events"][i] for i in sorted({entry["event"] for entry in read["entries"]})]
    assert len(report["events"]) == len(surviving)
    for event, real in zip(report["events"], surviving):
        assert (event["kind"], event["number"]) == (real["kind"], real["number"])
        assert real["hour"] in event["hours"]["candidates"]
        assert real["time"] <= event["calendar"]["latest"]


def test_the_simulator_overwrites_nothing_and_names_a_faulty_line(simulate, root, tmp_path):
    scenario = root / "corpus" / "scenarios" / "custody.scenario"
    simulate(scenario, "-o", "out")
    assert {path.name for path in (tmp_path / "out").iterdir()} == {
        "at-seizure", "sectors", "truth.json"}
    assert "--force" in simulate(scenario, "-o", "out", code=4).stderr
    simulate(scenario, "-o", "out", "--force")
    (tmp_path / "bad.scenario").write_text("scenario 1\n\nrun 5\n")
    assert "bad.scenario, line 3" in simulate("bad.scenario", "-o", "bad", code=3).stderr
    assert not (tmp_path / "bad").exists()
    simulate("-o", "nothing", code=2)
