"""verify, and the stock commands of VERIFY.txt, on sound and on tampered output."""

import hashlib
import json
import os
import stat
import struct
import zipfile
from pathlib import Path

import pytest
from sealing import copy_of, failed_steps, flat, members_of, pack


@pytest.fixture(scope="module")
def made(diskwitness, example, tmp_path_factory):
    """A folder with keys/, exhibit.zip and report/."""
    folder = tmp_path_factory.mktemp("made")
    diskwitness("keygen", "--name", "Test Examiner", "-o", folder / "keys")
    signing = ["--key", folder / "keys/key.pem", "--cert", folder / "keys/cert.pem"]
    diskwitness("import", example, "-o", folder / "exhibit.zip", *signing)
    diskwitness("analyze", folder / "exhibit.zip", "-o", folder / "report", "--case", "17",
                *signing)
    return folder


@pytest.fixture
def verify(diskwitness, made):
    return lambda *words, code=0: diskwitness(
        "verify", *words, "--trust", made / "keys/cert.pem", code=code)


@pytest.fixture
def stock(tool, made):
    """The steps of VERIFY.txt that fail for a container or a folder."""
    def check(path):
        if not Path(path).is_dir():
            tool("unzip")("-q", path, "-d", "unpacked")
            (path,) = Path("unpacked").iterdir()
        instructions = (path / "VERIFY.txt").read_text()
        return failed_steps(tool("sh"), path, instructions, CERT=made / "keys/cert.pem")
    return check


@pytest.mark.parametrize("name", ["exhibit.zip", "report"])
def test_sound_output_passes_verify_and_the_stock_tools(verify, stock, made, name):
    assert 'VERIFIED: unchanged since it was signed by "Test Examiner"' in verify(
        made / name).stdout
    assert stock(made / name) == []


@pytest.mark.parametrize("name", ["exhibit.zip", "report", "report/report.pdf"])
def test_a_strangers_signature_is_never_verified(diskwitness, made, name):
    said = diskwitness("verify", made / name, code=5).stdout
    assert "NOT TRUSTED" in said and "verified" not in said.lower()


def test_a_batch_passes_the_stock_tools_until_a_report_in_it_changes(diskwitness, stock, made):
    Path("in").mkdir()
    (Path("in") / "an exhibit.zip").write_bytes((made / "exhibit.zip").read_bytes())
    diskwitness("batch", "in", "-o", "out", "--format", "json", "--key", made / "keys/key.pem")
    assert stock(Path("out")) == []
    (report,) = Path("out").rglob("report.json")
    report.with_name("added.txt").write_text("")
    assert stock(Path("out")) == [3]
    report.write_text("{}")
    assert stock(Path("out")) == [2, 3]


@pytest.mark.parametrize("member, content, words, steps", [
    ("data/logs/identify.bin", b"x", "data/logs/identify.bin was altered", [2]),
    ("data/logs/identify.bin", None, "data/logs/identify.bin was removed", [2, 3]),
    ("data/logs/extra.bin", b"", "data/logs/extra.bin was added", [3]),
    ("notes.txt", b"", "notes.txt was added", [3]),
    ("signatures/notes.txt", b"", "signatures/notes.txt was added", [3]),
    ("signatures/2.p7s", b"junk", "signatures/2.p7s was altered", [1]),
    ("signatures/1.p7s", None, "signature signatures/1.p7s was removed", [1]),
    ("bagit.txt", None, "bagit.txt was removed", [2, 3]),
])
def test_a_changed_container(diskwitness, verify, stock, made, member, content, words, steps):
    members = members_of(made / "exhibit.zip") | {member: content}
    pack("changed.zip", {name: data for name, data in members.items() if data is not None})
    assert words in verify("changed.zip", code=1).stdout
    refused = diskwitness("analyze", "changed.zip", code=1)
    assert words in refused.stderr and refused.stdout == ""
    assert stock("changed.zip") == steps


@pytest.mark.parametrize("name, content, words, steps", [
    ("report.txt", "No errors.", "report.txt was altered", [2]),
    ("timeline.csv", None, "timeline.csv was removed", [2, 3]),
    (".hidden/deep", "", ".hidden/deep was added", [3]),
    ("manifest.p7s", None, "The signature was removed", [1]),
])
def test_a_changed_report(verify, stock, made, name, content, words, steps):
    report = copy_of(made / "report")
    if content is None:
        (report / name).unlink()
    else:
        (report / name).parent.mkdir(exist_ok=True)
        (report / name).write_text(content)
    assert words in verify(report, code=1).stdout
    assert stock(report) == steps


def rewrite_with_its_hash(report, name, content):
    before, after = (hashlib.sha256(data).hexdigest()
                     for data in ((report / name).read_bytes(), content))
    (report / name).write_bytes(content)
    manifest = report / "manifest-sha256.txt"
    manifest.write_text(manifest.read_text().replace(before, after))


def test_a_manifest_made_to_fit_a_changed_file_fails_its_signature(verify, stock, made):
    report = copy_of(made / "report")
    rewrite_with_its_hash(report, "report.txt", b"No errors.")
    assert "manifest-sha256.txt was altered" in verify(report, code=1).stdout
    assert stock(report) == [1]


def test_links_and_pipes_in_a_report_are_not_followed(verify, made):
    report = copy_of(made / "report")
    (report / "report.txt").unlink()
    (report / "report.txt").symlink_to(made / "report/report.txt")
    os.mkfifo(report / "manifest.tsr")
    (report / "a\x1b[2Jb").write_text("")
    said = verify(report, code=1).stdout
    assert "report.txt is a link" in said and "manifest.tsr is a link or a special file" in said
    assert "\x1b" not in said


def test_a_container_packed_again_by_zip_still_verifies(verify, tool, made):
    tool("unzip")("-q", made / "exhibit.zip", "-d", "unpacked")
    tool("zip")("-qr", "../again.zip", ".", cwd="unpacked")
    verify("again.zip")
    assert "unpacked container" in verify(*Path("unpacked").iterdir(), code=3).stderr


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize("name, kind, words", [
    ("exhibit/bagit.txt", stat.S_IFREG, "is there twice"),
    ("/absolute", stat.S_IFREG, "absolute"),
    ("exhibit/../outside", stat.S_IFREG, '".."'),
    ("exhibit\\..\\outside", stat.S_IFREG, "malformed"),
    ("exhibit/data/link", stat.S_IFLNK, "is a link"),
    ("other/file", stat.S_IFREG, "outside the container's folder"),
    ("exhibit/data/", stat.S_IFDIR, "hides data"),
    ("exhibit/a message/", stat.S_IFDIR, "is an empty folder"),
])
def test_a_member_that_no_container_has_is_refused(diskwitness, verify, made, name, kind, words):
    member = zipfile.ZipInfo(name)
    member.external_attr = (kind | 0o644) << 16
    with zipfile.ZipFile(pack("odd.zip", members_of(made / "exhibit.zip")), "a") as archive:
        archive.writestr(member, "" if "empty" in words else "target")
    assert words in verify("odd.zip", code=1).stdout
    assert words in diskwitness("analyze", "odd.zip", code=1).stderr


@pytest.mark.parametrize("as_comment", [False, True])
@pytest.mark.parametrize("with_true_offsets", [False, True])
def test_a_second_archive_in_the_file_cannot_show_unzip_other_content(
        verify, made, as_comment, with_true_offsets):
    sound = (made / "exhibit.zip").read_bytes()
    with open("two.zip", "w+b") as file:
        file.write(sound if with_true_offsets else b"")
        pack(file, {"bagit.txt": "other"})
    second = Path("two.zip").read_bytes()[len(sound) if with_true_offsets else 0:]
    Path("two.zip").write_bytes(sound[:-2] + struct.pack("<H", len(second) * as_comment) + second)
    verify("two.zip", code=1)


@pytest.mark.parametrize("stated, code, words", [
    (2**31, 3, "limit of 256 MiB"), (10, 1, "cannot be unpacked")])
def test_a_member_is_never_unpacked_past_the_limit_or_its_stated_size(
        verify, made, stated, code, words):
    bomb = Path(pack("bomb.zip", members_of(made / "exhibit.zip") | {"data/z": bytes(2**22)}))
    bomb.write_bytes(bomb.read_bytes().replace(struct.pack("<IH", 2**22, 14),
                                               struct.pack("<IH", stated, 14)))
    done = verify(bomb, code=code)
    assert words in done.stdout + done.stderr


def test_what_is_no_whole_container_is_named_for_what_it_is(verify, made):
    Path("cut.zip").write_bytes((made / "exhibit.zip").read_bytes()[:3000])
    assert "cut short" in verify("cut.zip", code=1).stdout
    Path("long.zip").write_bytes((made / "exhibit.zip").read_bytes() + b"\n")
    assert "appended" in verify("long.zip", code=1).stdout
    assert "not an evidence container" in verify(pack("a.zip", {"a": "b"}), code=3).stderr
    many = pack("many.zip", {str(number): "" for number in range(5000)})
    assert "limit of 4,096 files" in verify(many, code=3).stderr
    assert "name its folder" in verify(made / "report/report.txt", code=3).stderr
    verify("absent.zip", code=4)


def test_an_unsigned_container_has_the_same_bytes_in_every_time_zone(diskwitness, verify, example):
    for zone in ("UTC0", "JST-9"):
        diskwitness("import", example, "-o", f"{zone}.zip", "--unsigned",
                    env={"TZ": zone})
    assert Path("UTC0.zip").read_bytes() == Path("JST-9.zip").read_bytes()
    assert "unsigned" in verify("UTC0.zip", code=1).stdout


def test_a_pdf_is_signed_as_a_whole_and_carries_report_json(verify, tool, made):
    pdf = made / "report/report.pdf"
    verify(pdf)
    said = tool("pdfsig")("-nocert", pdf).stdout
    for words in ("Signature is Valid", "Total document signed", "ETSI.CAdES.detached",
                  "Test Examiner"):
        assert words in said
    tool("qpdf")("--check", pdf)
    attached = tool("qpdf")("--show-attachment=report.json", pdf, text=False).stdout
    assert attached == (made / "report/report.json").read_bytes()


@pytest.mark.parametrize("change, words", [
    (lambda pdf: pdf + b"\n", "1 byte appended"),
    (lambda pdf: pdf + pdf, "bytes appended"),
    (lambda pdf: b"\n" + pdf, "does not cover all"),
    (lambda pdf: pdf[:-1], "shorter than what was signed"),
    (lambda pdf: pdf.replace(b"%PDF", b"%XYZ", 1), "not what was signed"),
])
def test_a_changed_pdf_fails(verify, made, change, words):
    Path("changed.pdf").write_bytes(change((made / "report/report.pdf").read_bytes()))
    assert words in verify("changed.pdf", code=1).stdout


def test_a_pdf_saved_again_by_another_program_fails(verify, tool, made):
    tool("qpdf")("--linearize", made / "report/report.pdf", "saved.pdf")
    assert "saved" in verify("saved.pdf", code=1).stdout.split("Problems")[1]


@pytest.mark.parametrize("name", ["report", "report/report.pdf"])
def test_a_report_is_reproduced_from_its_evidence(verify, made, name):
    assert "byte for byte" in verify(made / name, "--reproduce", made / "exhibit.zip").stdout


def test_a_countersigned_container_still_reproduces_its_report(diskwitness, verify, made):
    diskwitness("sign", made / "exhibit.zip", "-o", "reviewed.zip")
    verify(made / "report", "--reproduce", "reviewed.zip")


def test_other_evidence_does_not_reproduce_a_report(verify, made, example):
    said = verify(made / "report", "--reproduce", example, code=1).stdout
    assert "not the evidence that it was made from" in flat(said)
    verify(made / "exhibit.zip", "--reproduce", made / "exhibit.zip", code=2)


@pytest.mark.parametrize("field, words", [("version", "made by diskwitness 0.0.1"),
                                          ("model", "differs first at line")])
def test_a_well_signed_report_that_says_something_else_is_not_reproduced(
        diskwitness, verify, made, field, words):
    report = copy_of(made / "report")
    text = (report / "report.json").read_text()
    value = (json.loads(text) | json.loads(text)["drive"])[field]
    rewrite_with_its_hash(report, "report.json", text.replace(value, "0.0.1", 1).encode())
    (report / "manifest.p7s").unlink()
    diskwitness("sign", report)
    verify(report)
    assert words in flat(verify(report, "--reproduce", made / "exhibit.zip", code=1).stdout)


def test_a_disk_image_is_told_what_it_lacks(diskwitness):
    with open("disk.img", "wb") as image:
        image.truncate(500 * 10**9)
    assert "logs are not in its image" in diskwitness("verify", "disk.img", code=3).stderr
