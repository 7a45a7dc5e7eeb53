"""What released versions wrote must open and verify for ever. See tests/frozen/README.md."""

import json
import shutil

import jsonschema
import pytest

from batches import rows


@pytest.fixture
def version_1(root):
    return root / "tests" / "frozen" / "1"


@pytest.mark.parametrize("name", ["acquired.zip", "imported.zip", "nvme.zip", "report",
                                  "report/report.pdf", "batch"])
def test_version_1_verifies(diskwitness, version_1, name):
    done = diskwitness("verify", version_1 / name, "--trust", version_1 / "signers.pem")
    assert "VERIFIED" in done.stdout


@pytest.mark.parametrize("name, evidence, hours, events", [
    ("acquired.zip", "06d120d5a15109b9", 66_947, 27),
    ("imported.zip", "efb88cce4230b8a7", 66_947, 19),
    ("nvme.zip", "6543dc9b362169ff", 1_652, 28)])
def test_a_version_1_container_opens(diskwitness, version_1, name, evidence, hours, events):
    report = diskwitness.json("analyze", version_1 / name, "--json")
    acquisition, = report["acquisitions"]
    assert acquisition["evidence_sha256"].startswith(evidence)
    assert acquisition["case"]["number"] == "EXAMPLE-1" and acquisition["acquired_at"]
    assert (acquisition["power_on_hours"], len(report["events"])) == (hours, events)


def test_a_container_keeps_its_drive_however_its_file_is_divided(diskwitness, version_1):
    report = diskwitness.json("analyze", version_1 / "third-of-three.zip", "--json")
    assert report["drive"]["serial"] == "CCCC3333"


def names_in(value, path=""):
    if isinstance(value, list):
        return set().union(*(names_in(item, path) for item in value))
    members = value.items() if isinstance(value, dict) else []
    return {path}.union(*(names_in(item, f"{path}/{name}") for name, item in members))


def test_no_name_of_a_version_1_report_is_lost(diskwitness, version_1, root):
    then = json.loads((version_1 / "report" / "report.json").read_text())
    jsonschema.validate(then, json.loads((root / "docs" / "report.schema.json").read_text()))
    now = diskwitness.json("analyze", version_1 / "acquired.zip", "--json")
    assert names_in(then) - names_in(now) == set()


def test_a_batch_of_version_1_can_be_carried_on(diskwitness, version_1, tmp_path):
    shutil.copytree(version_1 / "batch", "batch")
    (tmp_path / "in").mkdir()
    for name in "acquired.zip", "imported.zip", "nvme.zip":
        shutil.copy(version_1 / name, "in")
    diskwitness("batch", "in", "-o", "batch")
    diskwitness("verify", "batch")
    assert len(rows(tmp_path / "batch")) == 3
    then, now = (rows(folder / "batch")["nvme.zip"] for folder in (version_1, tmp_path))
    assert then.keys() <= now.keys()
