"""However a dump was saved, it reads as the clean one does, or says what is wrong with it."""

import bz2
import gzip
import lzma
import random
import re
import resource
import zlib

import pytest

from dumping import analyze, codes, events, simulate, worn  # noqa: F401

# flake8: noqa: F811


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


def thousands(separator, encoding="utf-8"):
    return lambda text: re.sub(r"(?<=\d),(?=\d{3})", separator, text).encode(encoding)


SAVINGS = {
    "powershell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "note in a code page": lambda text: f"Prüfung für Fall 7\n\n{text}".encode("cp1252"),
    "note in shift-jis": lambda text: f"証拠 7\r\n{text}".encode("shift_jis"),
    "lone cr": lambda text: text.replace("\n", "\r"),
    "cr cr lf": lambda text: text.replace("\n", "\r\r\n"),
    "tabs expanded": lambda text: text.expandtabs(),
    "spaces to tabs": lambda text: re.sub("  +", "\t", text),
    "spaces collapsed": lambda text: re.sub("[ \t]+", " ", text),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0"),
    "trailing blanks": each_line(lambda line: line + " \t "),
    "indented": each_line(lambda line: "    " + line),
    "quoted twice": each_line(lambda line: "> > " + line),
    "double-spaced": each_line(lambda line: line + "\n"),
    "no blank lines or final line end": lambda text: re.sub("\n+", "\n", text).strip(),
    "coloured prompts": lambda text: (f"\x1b]0;lab\x07\x1b[01;32m[root@lab ~]\x1b[0m# smartctl -x "
                                      f"/dev/sdb\n{text}[root@lab ~]# "),
    "forum post": lambda text: f"Hello,\nis it dying?\n```\n{text}```\nThanks\n-- \n2 disks\n",
    "brackets in a note": lambda text: text if text[0] == "{" else f"[[Case 7]]\n{text}",
    "dots": thousands("."),
    "apostrophes": thousands("'"),
    "typographic apostrophes": thousands("\u2019"),
    "narrow spaces": thousands("\u202f"),
    "no-break spaces in cp850": thousands("\u00a0", "cp850"),
    "no-break spaces in cp1252": thousands("\u00a0", "cp1252"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in two members": lambda text: b"".join(gzip.compress(half.encode())
                                                 for half in (text[:999], text[999:])),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz of utf-16": lambda text: lzma.compress(text.encode("utf-16")),
}
FORMS = {"text": ("-x", "-l", "defects"), "json": ("-x", "-j"),
         "hex": ("-i", "-l", "gplog,0x03,0-max")}


@pytest.fixture(scope="module")
def clean(worn, diskwitness):
    dumps = {form: worn.smartctl(*words) for form, words in FORMS.items()}
    return {form: (text, diskwitness.json("analyze", "-", "--json", input=text))
            for form, text in dumps.items()}


def substance(report):
    acquisition = report["acquisitions"][0]
    return (report["drive"], events(report), codes(report), acquisition["acquired_at"],
            acquisition["attributes"], [(log["id"], log["status"]) for log in acquisition["logs"]])


@pytest.mark.parametrize("saving", SAVINGS)
def test_every_way_of_saving_reads_alike(clean, analyze, saving):
    for text, report in clean.values():
        assert events(report)
        assert substance(analyze(SAVINGS[saving](text))) == substance(report)


def refusal(diskwitness, path, *words, **options):
    done = diskwitness("analyze", path, *words, code=3, **options)
    assert done.stdout == "" and done.stderr.count("\n") == 1 and str(path) in done.stderr
    return done.stderr


def test_cut_off_json_is_refused_with_the_place(clean, diskwitness, tmp_path):
    lines = clean["json"][0].splitlines(keepends=True)
    (tmp_path / "cut").write_text("$ smartctl -xj /dev/sdb\n" + "".join(lines[:200]) + '    "na')
    assert re.search(r"line 202, column \d+.*cut off", refusal(diskwitness, "cut"))


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_a_cut_off_compressed_file_is_refused(clean, diskwitness, tmp_path, compress):
    (tmp_path / "cut").write_bytes(compress(clean["text"][0].encode())[:-9])
    assert "damaged or cut off" in refusal(diskwitness, "cut")


@pytest.mark.parametrize("content, words", [
    (b"", "is empty"),
    (b"\r\n \r\n", "is empty"),
    (random.Random(1).randbytes(512), "no kind"),
    (random.Random(2).randbytes(100_000), "no kind"),
    (b"Dear colleague,\nthe logs follow.\n", "no kind"),
    (b'{"name": "something else"}', "no kind"),
    (b"Vendor:   SEAGATE\nProduct:  ST4000NM0023\nSMART Health Status: OK\n", "SCSI"),
    (b'{"smartctl": {}, "device": {"protocol": "SCSI"}}', "SCSI"),
    (b"Smartctl open device: /dev/sdb failed: Permission denied\n", "Permission denied"),
    (b"\x28\xb5\x2f\xfd" + bytes(99), "zstd"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_what_is_no_evidence_gets_one_sentence(diskwitness, tmp_path, content, words):
    (tmp_path / "input").write_bytes(content)
    message = refusal(diskwitness, "input")
    assert words in message and ". " not in message


@pytest.fixture
def capped(sanitized):
    """For preexec_fn: a gigabyte of memory, and a bound on work that no honest refusal nears."""
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
    return None if sanitized else cap


@pytest.mark.parametrize("start", [bytes(510) + b"\x55\xaa", b"EVF\t\r\n\xff\0", b""],
                         ids=["partitioned", "e01", "blank"])
def test_a_disk_image_is_refused_unread(diskwitness, tmp_path, start, capped):
    with open(tmp_path / "image", "wb") as image:
        image.write(start)
        image.truncate(1 << 40)
    assert "logs are not in its image" in refusal(diskwitness, "image", preexec_fn=capped)


def test_an_unnamed_log_is_not_guessed(worn, diskwitness, tmp_path, tool):
    (tmp_path / "pulled.bin").write_bytes((worn.sectors / "gpl-03.bin").read_bytes())
    (tmp_path / "pulled.txt").write_text(tool("xxd")("pulled.bin").stdout)
    for name in ("pulled.bin", "pulled.txt"):
        assert re.search("could be .*gpl:03.*--log", refusal(diskwitness, name))


def repeated_gzip(piece, times):
    packer = zlib.compressobj(wbits=31)
    return (packer.compress(piece) + packer.flush()) * times


PAST_LIMITS = {
    "2 GB of zeros": lambda: repeated_gzip(bytes(1 << 24), 128),
    "2 GB of text": lambda: repeated_gzip(b"a line\n" * (1 << 21), 150),
    "json a million deep": lambda: b"[" * 1_000_000,
    "endless lines": lambda: b"a\n" * 5_000_001,
    "endless json": lambda: b'{"a":[\n' + (b"0," * 1000 + b"\n") * 4001 + b"0]}",
    "an endless line": lambda: b"Device Model: " + b"x" * (2 << 20),
    "endless drives": lambda: b"smartctl 7.3\nDevice Model: x\n" * 5000,
    "endless repeats": lambda: b"00000000 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00\n"
                               b"*\n02000000\n" * 99,
}


@pytest.mark.parametrize("kind", PAST_LIMITS)
def test_input_past_a_limit_is_refused_within_a_gigabyte(diskwitness, capped, tmp_path, kind):
    (tmp_path / "input").write_bytes(PAST_LIMITS[kind]())
    assert "limit" in refusal(diskwitness, "input", preexec_fn=capped)


def test_a_folder_of_too_many_files_is_refused(diskwitness, tmp_path):
    (tmp_path / "many").mkdir()
    for number in range(4097):
        (tmp_path / "many" / str(number)).touch()
    assert "limit of 4,096 files" in refusal(diskwitness, "many")
