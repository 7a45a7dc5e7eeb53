"""Measures speed and memory, and prints the table of docs/performance.md.

Run it as "./run bench" on a machine that is doing nothing else. It needs about 40 GB of disk.
"""

from __future__ import annotations

import argparse
import os
import platform
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from workload import ROOT, SHARED, Workload

PARTS = ("speed", "formats", "scale", "reports")


@dataclass
class Cost:
    seconds: float
    cpu_seconds: float
    other_cpu_seconds: float  # outside the program; on a quiet machine, the kernel's
    megabytes: float
    drives: int

    @property
    def rate(self) -> float:
        return self.drives / self.seconds

    def per_drive(self) -> str:
        return (f"{self.rate:,.0f} drives/s ({1000 / self.rate:.2f} ms each, "
                f"{1000 * self.cpu_seconds / self.drives:.2f} ms of CPU)")

    def whole(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def busy_seconds() -> float:
    """The CPU time of the whole machine so far."""
    user, nice, system, _, _, irq, soft_irq = map(int, Path("/proc/stat").read_text().split()[1:8])
    return (user + nice + system + irq + soft_irq) / os.sysconf("SC_CLK_TCK")


def middle(costs: Sequence[Cost]) -> Cost:
    return sorted(costs, key=lambda cost: cost.seconds)[len(costs) // 2]


def row(what: str, figure: str, target: str = "", met: bool | None = None) -> None:
    verdict = "" if met is None else ": met" if met else ": **not met**"
    print(f"| {what} | {figure} | {target}{verdict} |", flush=True)


def gain_row(what: str, pairs: Sequence[tuple[Cost, Cost]], least: float | None = None) -> None:
    gains = sorted(two.rate / one.rate for one, two in pairs)
    gain = statistics.median(gains)
    busy = statistics.median(two.cpu_seconds / two.seconds for _, two in pairs)
    kernel = statistics.median(max(two.other_cpu_seconds, 0) / two.seconds for _, two in pairs)
    row(what, f"{gain:.2f} times ({gains[0]:.2f} to {gains[-1]:.2f}); the jobs had {busy:.2f} cores"
        f" and the kernel {kernel:.2f}",
        "" if least is None else f"at least {least}", None if least is None else gain >= least)


class Bench:
    def __init__(self, programs: Path, work: Path, repeats: int, quick: bool) -> None:
        self.program = programs / "diskwitness"
        self.work = work
        self.repeats = repeats
        self.scale_down = 100 if quick else 1
        self.workload = Workload(programs / "diskwitness-simulate", work, self.scale_down)
        self.outputs = 0
        os.environ["XDG_CONFIG_HOME"] = str(work / "config")
        self.once("keygen", "--name", "Example Lab", "-o", work / "identity")
        self.certificate = work / "identity" / "cert.pem"
        self.signing = ["--key", str(work / "identity" / "key.pem"),
                        "--cert", str(self.certificate)]

    def new_output(self) -> Path:
        """Nothing is deleted before the end: ext4 is slow to reuse inodes that were just freed."""
        self.outputs += 1
        return self.work / f"output-{self.outputs}"

    def once(self, *words: str | Path) -> Cost:
        # GNU time, because a child of this process would inherit its peak memory.
        usage = self.work / "usage"
        os.sync()
        started, busy_before = time.perf_counter(), busy_seconds()
        done = subprocess.run(["/usr/bin/time", "-q", "-f", "%U %S %M", "-o", usage, self.program,
                               *words], capture_output=True, encoding="utf-8", errors="replace")
        seconds, busy = time.perf_counter() - started, busy_seconds() - busy_before
        reported = re.search(r"([\d,]+) drives? reported", done.stdout[:1000])
        if done.returncode != 0 and not (done.returncode == 1 and reported):
            sys.exit(f"diskwitness {words[0]} failed:\n{done.stderr}")
        user, system, kibibytes = map(float, usage.read_text().split())
        drives = int(reported[1].replace(",", "")) if reported else 1
        return Cost(seconds, user + system, busy - user - system, kibibytes * 1024 / 1e6, drives)

    def median(self, measure: Callable[[], Cost]) -> Cost:
        return middle([measure() for _ in range(self.repeats)])

    def batch(self, folder: Path, formats: str, jobs: int, output: Path | None = None) -> Cost:
        return self.once("batch", folder, "-o", output or self.new_output(), "--format", formats,
                         "--jobs", str(jobs), *self.signing)

    def batch_in_memory(self, folder: Path, jobs: int) -> Cost:
        with tempfile.TemporaryDirectory(dir="/dev/shm") as output:
            return self.batch(folder, "json", jobs, Path(output))

    def one_job_and_two(self, measure: Callable[[int], Cost]) -> list[tuple[Cost, Cost]]:
        """In turn and often, since a machine's speed drifts by more than the margin."""
        return [(measure(1), measure(2)) for _ in range(2 * self.repeats + 1)]

    def smartctl_rate(self) -> float:
        drives = self.workload.sectors_for_peer(500)
        library = self.work / "fakedrive.so"
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-o", library,
                        SHARED / "check" / "fakedrive.c"], check=True)
        rates = []
        for _ in range(self.repeats):
            started = time.perf_counter()
            for drive in drives:
                done = subprocess.run(
                    ["/usr/sbin/smartctl", "-d", "sat", "-x", "-j", drive / "identify.bin"],
                    env={"LD_PRELOAD": str(library), "FAKEDRIVE_DIR": str(drive)},
                    stdout=subprocess.PIPE)
                if b'"model_name"' not in done.stdout:
                    sys.exit(f"smartctl did not read {drive}")
            rates.append(len(drives) / (time.perf_counter() - started))
        return statistics.median(rates)

    def speed(self) -> None:
        archive = self.workload.archive
        pairs = self.one_job_and_two(lambda jobs: self.batch(archive, "json", jobs))
        one = middle([pair[0] for pair in pairs])
        row(f"`batch --format json --jobs 1`, signed, {one.drives:,} drives", one.per_drive())
        if SHARED.is_dir():
            peer = self.smartctl_rate()
            row("`smartctl -d sat -x -j`, once for each drive",
                f"{peer:,.0f} drives/s ({1000 / peer:.1f} ms each)")
            row("diskwitness against smartctl", f"{one.rate / peer:.1f} times", "at least 20",
                one.rate >= 20 * peer)
        else:
            row("smartctl", "not measured: it needs ../shared/check/fakedrive.c")
        gain_row("Two jobs against one", pairs, 1.7)
        gain_row("The same, writing to memory (tmpfs)",
                 self.one_job_and_two(lambda jobs: self.batch_in_memory(archive, jobs)))

    def formats(self) -> None:
        archive, output = self.workload.archive, self.new_output()
        row("`batch --jobs 1` (json and txt)",
            self.batch(archive, "json,txt", 1, output).per_drive())
        again = self.batch(archive, "json,txt", 1, output)
        row("The same again: every report checked and kept", again.per_drive())
        check = self.once("verify", output, "--trust", self.certificate)
        row(f"`verify` of that batch, on {os.cpu_count()} cores", check.whole())
        gain_row("Two jobs against one, json and txt",
                 self.one_job_and_two(lambda jobs: self.batch(archive, "json,txt", jobs)))
        sample = self.workload.copies("for-pdf", 500)
        pdf = self.median(lambda: self.batch(sample, "json,txt,pdf", 1))
        row("`batch --format json,txt,pdf --jobs 1`", pdf.per_drive(), "at least 8 a second",
            pdf.rate >= 8)

    def scale(self) -> None:
        few = self.workload.copies("few", 20_000)
        many = self.workload.copies("many", 20_000, times=10)
        small = self.median(lambda: self.batch(few, "json", 2))
        large = self.batch(many, "json", 2)
        row(f"{small.drives:,} drives, json, two jobs", small.whole())
        row(f"{large.drives:,} drives, json, two jobs", large.whole(), "under 300 MB",
            large.megabytes < 300)
        row("Ten times the drives", f"{large.seconds / small.seconds:.1f} times as long",
            "at most 11", large.seconds <= 11 * small.seconds)

    def report(self, drive: Path) -> Cost:
        return self.median(lambda: self.once("analyze", drive, "-o", self.new_output(),
                                             *self.signing))

    def reports(self) -> None:
        usual = self.report(ROOT / "corpus" / "example" / "sectors")
        row("`analyze -o`, all formats, signed: the example exhibit", usual.whole(),
            "under 0.5 s", usual.seconds < 0.5)
        dying = self.workload.simulated(ROOT / "corpus" / "scenarios" / "dying.scenario")
        row("The same for a simulated drive with 3,800 errors", self.report(dying).whole())
        full = self.workload.simulated(ROOT / "tests" / "bench" / "full-log.scenario")
        cost = self.median(lambda: self.once("analyze", full, "--json"))
        row("`analyze --json` of a full 16,383-page log (65,532 errors, simulated)", cost.whole(),
            "under 5 s and 500 MB", cost.seconds < 5 and cost.megabytes < 500)
        cost = self.report(full)
        row("The same log in all formats, signed", cost.whole(), "under 5 s and 500 MB",
            cost.seconds < 5 and cost.megabytes < 500)


def machine(work: Path) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    system = subprocess.run(["findmnt", "-no", "FSTYPE", "-T", work], capture_output=True,
                            text=True).stdout.strip()
    return (f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}, {system}; "
            f"load average {os.getloadavg()[0]:.1f} at the start")


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__,
                                     epilog="Example: ./run bench --only speed")
    parser.add_argument("--programs", type=Path, default=ROOT / "build" / "bin")
    parser.add_argument("--only", choices=PARTS, action="append", help="run just this part")
    parser.add_argument("--work", type=Path, default=ROOT / "build",
                        help="where to put the inputs and outputs meanwhile (default: build)")
    parser.add_argument("--repeats", type=int, default=3, help="give the median of so many runs")
    parser.add_argument("--quick", action="store_true",
                        help="a hundredth of the drives: tries the benchmark, and measures nothing")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="bench-", dir=arguments.work) as name:
        work = Path(name).resolve()
        print(f"Machine: {machine(work)}")
        bench = Bench(arguments.programs.resolve(), work, arguments.repeats, arguments.quick)
        print(f"Drives: {bench.workload.description}\n")
        print("| What | Measured | Target |\n|---|---|---|")
        for part in arguments.only or PARTS:
            getattr(bench, part)()


if __name__ == "__main__":
    main()
