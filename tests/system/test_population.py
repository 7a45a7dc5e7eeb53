"""The real drives of ../shared/samples, against what their captures state."""

import json
import sys

import jsonschema
import pytest


@pytest.mark.parametrize("form", [[], ["--sectors"]], ids=["text", "sectors"])
def test_reports_agree_with_the_captures(diskwitness, shared, sanitized, form):
    from conftest import Program
    few = ["--most", "150"] if sanitized else []
    done = Program(sys.executable)(
        shared / "check" / "compare.py", diskwitness, shared / "samples" / "population.tar.xz",
        "--reading", *form, *few, timeout=850)
    print(done.stdout)
    assert "all checks hold" in done.stdout


def test_reports_follow_the_published_schema(diskwitness, shared, root):
    schema = json.loads((root / "docs" / "report.schema.json").read_text())
    samples = shared / "samples"
    for capture in [*sorted((samples / "cases").iterdir()), samples / "qemu/nvme-smartctl-x.txt"]:
        jsonschema.validate(diskwitness.json("analyze", capture, "--json"), schema)
