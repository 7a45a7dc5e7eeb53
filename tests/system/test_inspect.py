"""`inspect`, on each kind of input."""

import shutil

from histories import patch


def test_a_source_in_the_report_leads_to_the_same_bytes(diskwitness, example):
    event = diskwitness.json("analyze", example, "--json")["events"][-1]
    source = event["sources"][0]
    page = diskwitness("inspect", example, "--log", source["log"],
                       "--page", source["offset"] // 512).stdout
    rows = {line.split()[0]: line for line in page.splitlines() if line.strip()}
    assert rows[str(source["offset"] + 94)].endswith(f"{event['lba']:,}")
    assert rows[str(source["offset"] + 122)].endswith(f"{event['hours']['recorded']:,}")
    assert page.count("\nPage ") == 1


def test_a_container_a_folder_and_a_raw_file_list_alike(diskwitness, example):
    diskwitness("import", example, "-o", "exhibit.zip", "--unsigned")
    shutil.copy(example / "gpl-03.bin", "raw")
    listings = {diskwitness("inspect", path, "--log", "gpl:03").stdout.split("SHA-256")[1]
                for path in [example, "exhibit.zip", "raw"]}
    assert len(listings) == 1
    everything = diskwitness("inspect", "exhibit.zip").stdout
    assert listings.pop() in everything
    assert '"SIMULATED DW2000"' in everything
    assert "\n!" not in everything


def test_another_tools_reading_has_no_bytes(diskwitness, root):
    dump = root / "tests" / "fuzz" / "dumps" / "smartctl-text" / "x.txt"
    assert "only another tool's reading of this log, in x.txt from line" in (
        diskwitness("inspect", dump, "--log", "gpl:03").stdout)


def test_what_is_not_there_is_said(diskwitness, example):
    missing = diskwitness("inspect", example, "--log", "gpl:30", code=3)
    assert "It holds identify, " in missing.stderr
    assert "does not support" in diskwitness("inspect", example, "--log", "gpl:21").stdout
    assert "Page 9: not captured" in (
        diskwitness("inspect", example, "--log", "gpl:03", "--page", 9).stdout)
    assert "--log" in diskwitness("inspect", example, "--page", 1, code=2).stderr


def test_a_queue_tag_in_the_control_byte_is_not_called_a_reset(diskwitness, play):
    play("run 5h; fail-queued-read 900 later=0")
    patch("sectors/gpl-03.bin", 4 + 4 * 18, b"\x0c", checksum=True)
    listing = diskwitness("inspect", "sectors", "--log", "gpl:03").stdout
    assert "0Ch: software" in listing and "this slot is a reset" not in listing
