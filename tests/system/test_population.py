"""The real drives of ../shared/samples, against what their captures state."""

import importlib
import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

import jsonschema
import pytest

from batches import rows
from conftest import Program

# A command with all registers zero, whose uptime the publisher blanked. Rebuilt as bytes it is an
# empty slot, which no reader lists, while compare.py still expects a command there.
LOST_IN_REBUILDING = re.compile(rb"^  (00 ){13}\s*\d+d\+ \.\.\.", re.M)


@pytest.fixture(scope="module")
def scratch():
    """In memory if there is room, since some disks take minutes to delete 100,000 files."""
    roomy = Path("/dev/shm").is_dir() and shutil.disk_usage("/dev/shm").free > 4 << 30
    with tempfile.TemporaryDirectory(dir="/dev/shm" if roomy else None) as folder:
        yield Path(folder)


@pytest.fixture(scope="module")
def population(shared, tool, sanitized, scratch):
    if sanitized:
        pytest.skip("too slow under a sanitizer")
    folder = scratch / "captures"
    folder.mkdir()
    tool("tar")("-xf", shared / "samples/population.tar.xz", "-C", folder, "--no-same-permissions")
    return folder


def compare(diskwitness, shared, captures, *options):
    done = Program(sys.executable)(shared / "check" / "compare.py", diskwitness, captures,
                                   "--reading", *options, timeout=850,
                                   env={"TMPDIR": str(captures.parent)})
    print(done.stdout)
    assert "all checks hold" in done.stdout


def test_reports_agree_with_the_text(diskwitness, shared, population):
    compare(diskwitness, shared, population)


def test_reports_agree_with_the_rebuilt_sectors(diskwitness, shared, population, scratch):
    captures = [path for path in population.rglob("*") if path.is_file()]
    whole = [path for path in captures if not LOST_IN_REBUILDING.search(path.read_bytes())]
    assert len(captures) - len(whole) == 2
    (scratch / "whole").mkdir()
    for number, path in enumerate(whole):
        (scratch / "whole" / f"{number}-{path.name}").symlink_to(path)
    compare(diskwitness, shared, scratch / "whole", "--sectors")


def test_a_batch_reports_every_drive_and_the_prevalence_table_is_current(
        diskwitness, population, root, scratch, monkeypatch):
    diskwitness("batch", population, "-o", scratch / "out", "--format", "json", "--unsigned",
                code=1)
    index = list(rows(scratch / "out").values())
    assert len(index) == 22_761
    assert sum(row["protocol"] == "ata" for row in index) == 18_853
    assert sum(row["protocol"] == "nvme" for row in index) == 3_903
    assert all("SCSI" in row["reason"] for row in index if not row["protocol"])

    findings = root / "analyzer" / "findings"
    monkeypatch.syspath_prepend(findings)
    counted = importlib.import_module("count_prevalence").header_for(scratch / "out/index.csv")
    assert (findings / "prevalence_table.hpp").read_text() == counted, 'run "./run prevalence"'


def test_reports_follow_the_published_schema(diskwitness, shared, root):
    schema = json.loads((root / "docs" / "report.schema.json").read_text())
    samples = shared / "samples"
    for capture in [*sorted((samples / "cases").iterdir()), samples / "qemu/nvme-smartctl-x.txt"]:
        jsonschema.validate(diskwitness.json("analyze", capture, "--json"), schema)
