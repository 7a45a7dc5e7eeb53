"""Each stock tool's dump of a simulated drive gives the events that its sectors give."""

import hashlib
import json
import struct

import pytest

from dumping import WORN, analyze, codes, events, log_of, simulate, worn  # noqa: F401

# flake8: noqa: F811

EXTENDED = ("gpl:03", "gpl:07", "gpl:0c")
LEGACY = ("smart:01", "smart:06")
EVERY_ENTRY = ("-x", "-l", "xerror,100", "-l", "defects")
READING_FAULTS = {"log-truncated", "layout-unread", "readings-disagree", "checksum-mismatch"}


@pytest.mark.parametrize("form", [(), ("-j",), ("--json=o",), ("--json=c",), ("--json=sv",),
                                  ("-r", "ataioctl,2"), ("-r", "ioctl,2")])
@pytest.mark.parametrize("options, logs", [(EVERY_ENTRY, EXTENDED), (("-a",), LEGACY)])
def test_smartctl_gives_the_events_and_state_of_the_sectors(worn, analyze, diskwitness, form,
                                                            options, logs):
    report = analyze(worn.smartctl(*options, *form))
    direct = diskwitness.json("analyze", worn.sectors, "--json")
    assert events(report) == worn.events_in(*logs)
    assert report["drive"] == direct["drive"]
    assert report["acquisitions"][0]["power_on_hours"] == direct["acquisitions"][0]["power_on_hours"]
    assert report["acquisitions"][0]["acquired_at"]
    assert not codes(report) & READING_FAULTS


def test_the_newest_eight_errors_say_how_to_get_the_rest(worn, analyze):
    report = analyze(worn.smartctl("-x"))
    assert events(report)["gpl:03"] == worn.events_in("gpl:03")["gpl:03"][-8:]
    assert "8 of the 12" in log_of(report, "gpl:03")["note"]
    assert log_of(report, "smart:02")["status"] == "not_attempted"
    assert "smartctl -l smartlog,0x02,0-max" in log_of(report, "smart:02")["note"]


def test_the_advised_commands_capture_every_byte(worn, analyze):
    logs = ("smart:01", "smart:02", "smart:06", "gpl:03", "gpl:07", "gpl:0c", "gpl:22")
    words = [word for log in logs for space, address in [log.split(":")]
             for word in ("-l", f"{space.replace('gpl', 'gp')}log,0x{address},0-max")]
    report = analyze(worn.smartctl("-i", *words))
    assert events(report) == worn.events_in(*logs)
    assert {(log_of(report, log)["basis"], log_of(report, log)["status"]) for log in logs} == {
        ("bytes", "valid")}


def test_one_page_of_a_log_says_what_is_missing(worn, analyze):
    report = analyze(worn.smartctl("-l", "gplog,0x03"))
    assert "pages 1 to 2 of the log's 3" in log_of(report, "gpl:03")["note"]
    assert "smartctl -l gplog,0x03,0-max" in log_of(report, "gpl:03")["note"]
    assert "log-truncated" in codes(report)
    read = events(report)["gpl:03"]
    assert len(read) == 4 and all(event in worn.events_in("gpl:03")["gpl:03"] for event in read)


def test_pages_dumped_one_by_one_are_joined(worn, analyze):
    pages = "".join(worn.smartctl("-l", f"gplog,0x03,{page}") for page in (2, 0, 1))
    assert events(analyze(worn.smartctl("-i") + pages)) == worn.events_in("gpl:03")


def test_a_trace_gives_whole_smart_logs_as_bytes_and_keeps_the_print_of_gp_logs(worn, analyze):
    assert log_of(analyze(worn.smartctl("-a", "-r", "ioctl,2")), "smart:01")["basis"] == "bytes"
    assert log_of(analyze(worn.smartctl("-x", "-r", "ioctl,2")), "gpl:03")["basis"] == "decoded"


def test_json_in_an_array_or_in_a_row_is_one_drive_each(worn, simulate, diskwitness, tmp_path):
    other = simulate(WORN.replace("security frozen", "serial OTHER00001"))
    documents = [json.loads(drive.smartctl("-a", "-j")) for drive in (worn, other)]
    for number, text in enumerate([json.dumps(documents), "\n".join(map(json.dumps, documents))]):
        diskwitness("import", "-", "-o", f"{number}.zip", "--unsigned", input=text)
        serials = [diskwitness.json("analyze", path, "--json")["drive"]["serial"]
                   for path in sorted(tmp_path.glob(f"{number}-*.zip"))]
        assert serials == ["SIM4K7Q2M9", "OTHER00001"]


@pytest.mark.parametrize("form", [(), ("-j",)])
@pytest.mark.parametrize("quirk", ["count-without-entries", "only-last-slot", "error-index-in-byte-1"])
def test_firmware_habits_read_alike(simulate, analyze, quirk, form):
    drive = simulate(WORN.replace("security frozen", f"quirk {quirk}"))
    report = analyze(drive.smartctl(*EVERY_ENTRY, *form))
    assert events(report) == drive.events_in(*EXTENDED)
    assert log_of(report, "gpl:03")["error_count"] == 14
    assert "layout-unread" not in codes(report)


@pytest.mark.parametrize("form", [(), ("-j",)])
@pytest.mark.parametrize("log, at, option", [("gpl:03", 2, "-x"), ("smart:01", 1, "-a"),
                                             ("gpl:07", 2, "-x")])
def test_an_index_that_stops_smartctl_never_reads_as_an_empty_log(simulate, analyze, form, log, at,
                                                                  option):
    drive = simulate(WORN)
    path = drive.sectors / (log.replace(":", "-") + ".bin")
    content = bytearray(path.read_bytes())
    content[at] = 200
    path.write_bytes(content)
    report = analyze(drive.smartctl(option, *form))
    assert log not in events(report)
    assert log_of(report, log)["status"] in ("faulty", "unreadable")
    assert form or {"index-out-of-range", "checksum-mismatch"} <= codes(report)


@pytest.mark.parametrize("form, pages", [((), 3), (("-HH",), 3), (("-H",), 1), (("-HHH",), 1)])
def test_sg_sat_read_gplog(worn, analyze, form, pages):
    words = ("--log=3", "--count=3", *form)
    text = worn.run("sg_sat_read_gplog", *words)
    expected = analyze((worn.sectors / "gpl-03.bin").read_bytes()[:512 * pages], name="gpl-03.bin")
    for report in (analyze(text, "--log", "gpl:03"), analyze(text, name="sda_gplog_0x03.txt"),
                   analyze(f"$ sudo sg_sat_read_gplog {' '.join(words)} /dev/sdb\n{text}$ \n")):
        assert events(report) == events(expected) and events(report)
        assert log_of(report, "gpl:03")["sha256"] == log_of(expected, "gpl:03")["sha256"]


@pytest.mark.parametrize("call", [("sg_sat_identify",), ("sg_sat_identify", "-H"),
                                  ("sg_sat_identify", "-HH"), ("sg_sat_identify", "-HHH"),
                                  ("sg_sat_identify", "--raw"), ("hdparm", "--Istdout"),
                                  ("hdparm", "-I")])
def test_identify(worn, analyze, diskwitness, call):
    direct = diskwitness.json("analyze", worn.sectors, "--json")
    assert analyze(worn.run(*call, text=False))["drive"] == direct["drive"]


def test_a_terminal_session_of_several_tools_is_one_drive(worn, analyze):
    calls = [("hdparm", "--Istdout"), ("sg_sat_read_gplog", "--log=0x03", "--count=2"),
             ("sg_sat_read_gplog", "-L", "3h", "-p", "2"), ("smartctl", "-d", "sat", "-a")]
    report = analyze("".join(f"[root@lab ~]# {' '.join(call)} /dev/sdb\n{worn.run(*call)}"
                             for call in calls))
    assert events(report) == worn.events_in("gpl:03", *LEGACY)
    assert not codes(report) & READING_FAULTS


HEX_TOOLS = ["xxd", "xxd -a", "xxd -g1", "xxd -p", "xxd -u -c 32", "xxd -i", "hexdump",
             "hexdump -C", "hexdump -Cv", "hexdump -x", "od", "od -x", "od -tx1", "od -Ax -tx1z",
             "od -Ad -tx1 -v", "od -An -tx1 -v", "od -Ax -tx2 -w32"]


@pytest.mark.parametrize("call", HEX_TOOLS)
def test_hex_tools_give_back_every_byte(worn, analyze, tool, call):
    name, *words = call.split()
    for log in ("gpl:03", "gpl:0c"):  # the second is nearly all zeros, which "*" stands for
        raw = (worn.sectors / (log.replace(":", "-") + ".bin")).read_bytes()
        report = analyze(tool(name)(*words, input=raw, text=False).stdout, "--log", log)
        assert log_of(report, log)["sha256"] == hashlib.sha256(raw).hexdigest()


def test_skdump(worn, analyze, diskwitness):
    blocks = [(b"IDFY", (worn.sectors / "identify.bin").read_bytes()), (b"SMST", bytes(4)),
              (b"SMDT", (worn.sectors / "smart-data.bin").read_bytes())]
    report = analyze(b"".join(tag + struct.pack(">I", len(data)) + data for tag, data in blocks))
    direct = diskwitness.json("analyze", worn.sectors, "--json")
    assert report["drive"] == direct["drive"]
    assert report["acquisitions"][0]["power_on_hours"] == direct["acquisitions"][0]["power_on_hours"]
    assert report["acquisitions"][0]["state"]["healthy"] is False


def guymager_info(drive, size):
    def embedded(command, output):
        return (f'Command executed: bash -c "{command}"\nInformation returned:\n{"-" * 100}\n'
                + "".join(f"   {line}\n" for line in output.splitlines()) + "\n")

    switching_on = (drive.smartctl("-V").splitlines()[0] + "\n\n"
                    "=== START OF ENABLE/DISABLE COMMANDS SECTION ===\nSMART Enabled.\n\n")
    return ("\nGUYMAGER ACQUISITION INFO FILE\n\nVersion              : 0.8.13-2\n\n"
            + embedded("smartctl -s on /dev/sdb ; smartctl -a /dev/sdb",
                       switching_on + drive.smartctl("-a"))
            + embedded("hdparm -I /dev/sdb", drive.run("hdparm", "-I"))
            + f"""Acquisition
===========

Linux device            : /dev/sdb
Device size             : {size} (2.0TB)
Image meta data
   Case number          : 2025-117
   Evidence number      : 4
   Examiner             : Test Examiner
   Description          : Desktop disk
   Notes                : SIM4K7Q2M9
Image path and file name: /cases/disk.Exx

MD5 hash                   : {"5a" * 16}
MD5 hash verified image    : {"5a" * 16}
SHA1 hash                  : --
SHA256 hash                : {"c3" * 32}

Acquisition started : 2025-04-10 20:39:45 (ISO format YYYY-MM-DD HH:MM:SS)
""")


def test_guymager(worn, analyze):
    report = analyze(guymager_info(worn, 3_907_029_168 * 512))
    assert events(report) == worn.events_in(*LEGACY)
    assert "drive-changed" in codes(report)
    assert not codes(report) & (READING_FAULTS | {"image-mismatch"})
    image = json.dumps(report["acquisitions"][0]["images"])
    assert all(part in image for part in ("disk.Exx", "2025-117", "5a" * 16, "c3" * 32))
    assert "image-mismatch" in codes(analyze(guymager_info(worn, 512)))
