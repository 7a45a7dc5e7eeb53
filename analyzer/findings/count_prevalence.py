"""Counts the drives of a sample that show each finding, and writes prevalence_table.hpp.

Usage: count_prevalence.py DISKWITNESS SAMPLE.tar.xz HEADER
"""

import csv
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

HEADER = """#pragma once

// Written by "./run prevalence": how many drives of the public sample show each finding.

#include <array>
#include <cstdint>
#include <string_view>

namespace dw {{

struct PrevalenceRow {{
    std::string_view code;
    std::uint32_t ata;
    std::uint32_t nvme;
}};

inline constexpr PrevalenceRow sample_drives{{"", {ata}, {nvme}}};

// clang-format off
inline constexpr auto prevalence_table = std::to_array<PrevalenceRow>({{
{rows}}});
// clang-format on

}}  // namespace dw
"""


def header_for(index: Path) -> str:
    """From a batch's index.csv."""
    drives: Counter[str] = Counter()
    showing: Counter[tuple[str, str]] = Counter()
    with index.open(encoding="utf-8-sig", newline="") as table:
        for row in csv.DictReader(table):
            drives[row["protocol"]] += 1
            showing.update({(code, row["protocol"]) for code in row["findings"].split()})
    rows = "".join(f'    {{"{code}", {showing[code, "ata"]}, {showing[code, "nvme"]}}},\n'
                   for code in sorted({code for code, _ in showing}))
    return HEADER.format(ata=drives["ata"], nvme=drives["nvme"], rows=rows)


def main(program: str, sample: str, header: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        captures, reports = Path(name, "captures"), Path(name, "reports")
        captures.mkdir()
        subprocess.run(["tar", "-xf", sample, "-C", captures, "--no-same-permissions"], check=True)
        done = subprocess.run([program, "batch", str(captures), "-o", str(reports),
                               "--format", "json", "--unsigned", "--quiet"])
        if done.returncode not in (0, 1):  # 1: the sample holds a few SCSI captures
            sys.exit(done.returncode)
        Path(header).write_text(header_for(reports / "index.csv"))


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
