"""The drives that the benchmark runs on: real captures if ../shared is there, else simulated."""

from __future__ import annotations

import importlib
import os
import random
import shutil
import subprocess
import sys
from functools import cached_property
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
SIMULATED_DRIVES = 20_000


def link(drive: Path, place: Path) -> None:
    place.parent.mkdir(parents=True, exist_ok=True)
    if drive.is_dir():
        shutil.copytree(drive, place, copy_function=os.link)
    else:
        os.link(drive, place)


class Workload:
    def __init__(self, simulator: Path, work: Path, scale_down: int) -> None:
        self.simulator = simulator
        self.work = work
        self.scale_down = scale_down
        self.description = ("smartctl captures of real drives, from population.tar.xz"
                            if SHARED.is_dir() else "simulated, since ../shared is absent")

    @cached_property
    def drives(self) -> list[Path]:
        """In a random order that is the same every time, so that any first few are a sample."""
        folder = self.work / "drives"
        if SHARED.is_dir():
            folder.mkdir()
            subprocess.run(["tar", "-xf", SHARED / "samples" / "population.tar.xz", "-C", folder,
                            "--no-same-permissions"], check=True)
            drives = sorted(path for path in folder.rglob("*") if path.is_file())
        else:
            subprocess.run([self.simulator, "--random", str(SIMULATED_DRIVES // self.scale_down),
                            "-o", folder], check=True)
            drives = sorted(folder.iterdir())
        random.Random(1).shuffle(drives)
        return drives

    @cached_property
    def archive(self) -> Path:
        count = len(self.drives)
        return self.work / "drives" if self.scale_down == 1 else self.copies("some", count)

    def copies(self, name: str, count: int, times: int = 1) -> Path:
        """A folder of hard links to the first `count` drives, each `times` over."""
        for copy in range(times):
            for number, drive in enumerate(self.drives[:count // self.scale_down]):
                link(drive, self.work / name / f"{copy}-{number // 1000}" / str(number))
        return self.work / name

    def sectors_for_peer(self, count: int) -> list[Path]:
        """smartctl cannot read its own text, so it gets the sectors that the captures describe."""
        sys.path.insert(0, str(SHARED / "check"))
        capture, sectors = map(importlib.import_module, ("capture", "sectors"))
        folders: list[Path] = []
        for drive in self.drives:
            facts = capture.read(drive.read_bytes())
            if facts and all(error.number > 0 for error in facts.errors):
                folders.append(sectors.write(sectors.rebuild(facts),
                                             self.work / "peer" / str(len(folders))))
            if len(folders) == count // self.scale_down:
                break
        return folders

    def simulated(self, scenario: Path) -> Path:
        subprocess.run([self.simulator, scenario, "-o", self.work / scenario.stem], check=True)
        return self.work / scenario.stem / "sectors"
