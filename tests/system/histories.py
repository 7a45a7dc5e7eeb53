"""For tests that play a drive's history, perhaps damage its sectors, and read the report."""

from pathlib import Path

import pytest

from sealing import flat


def texts(report, code):
    return [finding["text"] for finding in report["findings"] if finding["code"] == code]


def patch(file, offset, content, checksum=False):
    data = bytearray(Path(file).read_bytes())
    data[offset:offset + len(content)] = content
    if checksum:
        data[511] = -sum(data[:511]) % 256
    Path(file).write_bytes(data)


@pytest.fixture
def report(diskwitness):
    """Of the folder "sectors", after the earlier acquisition "a" if there is one."""
    return lambda *options: diskwitness.json(
        "analyze", *Path().glob("a"), "sectors", "--json", *options)


@pytest.fixture
def words(diskwitness):
    def of_report(*options):
        diskwitness("analyze", *Path().glob("a"), "sectors", "-o", "out", "--format", "txt",
                    "--unsigned", *options)
        return flat(Path("out/report.txt").read_text())
    return of_report
