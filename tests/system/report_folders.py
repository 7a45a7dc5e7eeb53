"""Report folders that several test files look at. conftest.py loads these fixtures."""

import shutil

import pytest

EXAMPLE_TIME = "2024-01-07T19:12:00Z"
HOSTILE_MODEL = b"=1+1<img src=x onerror=f()>|%\x1b[31m\xff\";@A"
HOSTILE_CASE = "</title><script>f()</script>\x1b]0;x\x07\u202e\udcff{0}'"


def words(text):
    """The text with its wrapping, typographic apostrophes and direction marks taken out."""
    return " ".join(text.translate({0x2019: "'", 0x201c: '"', 0x201d: '"',
                                    0x202a: "", 0x202b: "", 0x202c: ""}).split())


@pytest.fixture(scope="session")
def write_report(diskwitness, tmp_path_factory):
    def write(sectors, *options):
        folder = tmp_path_factory.mktemp("report") / "report"
        diskwitness("analyze", sectors, "--acquired-at", EXAMPLE_TIME, "--format", "all,body",
                    "-o", folder, *options)
        return folder
    return write


@pytest.fixture(scope="session")
def example_report(write_report, example):
    return write_report(example, "--case", "2024-117",
                        "--examiner", "Test Examiner")


@pytest.fixture(scope="session")
def crowded_report(write_report, built, root, tmp_path_factory):
    """Of a drive with thousands of errors."""
    drive = tmp_path_factory.mktemp("dying") / "drive"
    built("diskwitness-simulate")(root / "corpus/scenarios/dying.scenario", "-o", drive)
    return write_report(drive / "sectors")


@pytest.fixture(scope="session")
def hostile_sectors(example, tmp_path_factory):
    """The example drive, with markup, a formula, an escape and bad UTF-8 for its model."""
    sectors = shutil.copytree(example,
                              tmp_path_factory.mktemp("hostile") / "sectors")
    identify = bytearray((sectors / "identify.bin").read_bytes())
    model = HOSTILE_MODEL.ljust(40)
    identify[54:94:2], identify[55:94:2] = model[1::2], model[::2]
    identify[511] = -sum(identify[:511]) % 256
    (sectors / "identify.bin").write_bytes(identify)
    return sectors


@pytest.fixture(scope="session")
def hostile_report(write_report, hostile_sectors):
    return write_report(hostile_sectors, "--case", HOSTILE_CASE, "--lab", HOSTILE_CASE * 9,
                        "--examiner", "W" * 300, "--notes", "A very long note. " * 500)
