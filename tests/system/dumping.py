"""Simulated drives as stock tools dump them, for the tests of importing."""

import shutil

import pytest

WORN = """scenario 1
wwn 0x5000000123456789
security frozen
log 0x02 2
log 0x03 3
log 0x21 yes
repeat 23: run 100h; self-test short
select-span 1,000 2,000; fail-self-test 3,000,000,123
power-off 1d; run 30h
repeat 6: read 77,000+8 via=dma28; fail-read 200,000,001+64 via=dma28; run 1h
repeat 5: write 500,000+8; fail-read 3,000,000,123+4,096; run 25m
hardware-reset; software-reset; fail-link 4,096
fail-queued-read 3,100,000,007 later=3
fail-address 3,907,029,170
repeat 3: fail-stream-read 10,000+256 sectors=256
pending 3,000,000,123; pending 3,100,000,007
link-events 9 count=3
run 10h
"""


class Drive:
    """A sector folder that smartctl, sg3_utils and hdparm take for a drive."""

    def __init__(self, folder, scenario, built, tool, fakedrive):
        (folder / "history").write_text(scenario)
        built("diskwitness-simulate")(folder / "history", "-o", folder / "made")
        (folder / "disk").touch()
        self.folder, self.sectors, self.tool = folder, folder / "made" / "sectors", tool
        self.env = {"LD_PRELOAD": str(fakedrive), "FAKEDRIVE_DIR": str(self.sectors), "TZ": "UTC"}
        self.diskwitness = built("diskwitness")
        self.references = {}

    def run(self, name, *words, **options):
        return self.tool(name)(*words, self.folder / "disk", env=self.env, code=None,
                               **options).stdout

    def smartctl(self, *words):
        return self.run("smartctl", "-d", "sat", *words)

    def events_in(self, *logs):
        """What the sectors of these logs give, with IDENTIFY and the directories to size them."""
        if logs not in self.references:
            part = self.folder / f"part-{len(self.references)}"
            part.mkdir()
            for log in ("identify", "smart:00", "gpl:00", *logs):
                shutil.copy(self.sectors / (log.replace(":", "-") + ".bin"), part)
            self.references[logs] = events(self.diskwitness.json("analyze", part, "--json"))
        return self.references[logs]


@pytest.fixture(scope="session")
def simulate(tmp_path_factory, built, tool, fakedrive):
    return lambda scenario: Drive(tmp_path_factory.mktemp("drive"), scenario, built, tool,
                                  fakedrive)


@pytest.fixture(scope="session")
def worn(simulate):
    """Each ring has wrapped, and there are pending defects and stream errors."""
    return simulate(WORN)


@pytest.fixture
def analyze(diskwitness, tmp_path):
    """analyze(content) is the report on a file with that content."""
    def report(content, *words, name="dump"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return diskwitness.json("analyze", path, "--json", *words)
    return report


def events(report):
    """What each event records, by log and in the log's order. Clocks may order logs differently."""
    by_log = {}
    for event in report["events"]:
        commands = [[command[name] for name in ("opcode", "features", "count", "lba", "device",
                                                "control", "ms")]
                    for command in event.get("commands") or []]
        recorded = [event.get(name) for name in ("kind", "number", "error", "status", "lba")]
        for source in event["sources"]:
            by_log.setdefault(source["log"], []).append(
                [*recorded, event["hours"]["recorded"], commands])
    return by_log


def codes(report):
    return {finding["code"] for finding in report["findings"]}


def log_of(report, name):
    return next(log for log in report["acquisitions"][0]["logs"] if log["id"] == name)
