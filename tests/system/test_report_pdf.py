"""The PDF report, as stock PDF tools see it."""

import itertools
import json
import re
import struct
import zlib
from xml.etree import ElementTree

import pytest

from report_folders import EXAMPLE_TIME, words


@pytest.fixture(scope="module")
def pdf(example_report):
    return example_report / "report.pdf"


@pytest.fixture
def pages(tool):
    """The words of each page of a PDF."""
    def read(path):
        text = tool("pdftotext")("-layout", path, "-").stdout
        return [words(page) for page in text.split("\f")[:-1]]
    return read


def png(width, height):
    def chunk(kind, body):
        check = struct.pack(">I", zlib.crc32(kind + body))
        return struct.pack(">I", len(body)) + kind + body + check
    return (b"\x89PNG\r\n\x1a\n"
            + chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
            + chunk(b"IDAT", zlib.compress((b"\0" + b"\x1d\x3c\x63" * width) * height))
            + chunk(b"IEND", b""))


def test_it_is_sound_and_wholly_signed(pdf, tool):
    tool("qpdf")("--check", pdf)
    verdict = tool("pdfsig")("-nocert", pdf).stdout
    assert "Signature is Valid" in verdict and "Total document signed" in verdict


def test_page_one_holds_the_whole_summary(pdf, pages, example_report):
    report = json.loads((example_report / "report.json").read_text())
    first, second = pages(pdf)[:2]
    for fact in (report["drive"]["model"], report["drive"]["serial"], "2024-117", "Test Examiner",
                 f"{report['acquisitions'][0]['power_on_hours']:,}", "no later than",
                 "Who did anything, or why.", "nobody vouches"):
        assert fact in first
    assert "Contents" in second and "Who signed" not in second


def test_every_event_and_finding_can_be_found(pdf, pages, example_report):
    report = json.loads((example_report / "report.json").read_text())
    text = " ".join(pages(pdf))
    assert report["events"] and report["findings"]
    for event in report["events"]:
        source = event["sources"][0]
        assert f"{source['log']}, byte {source['offset']}" in text
        assert event["lba"] is None or f"{event['lba']:,}" in text
    for finding in report["findings"]:
        assert f"[{finding['code']}]" in text.replace("- ", "-")


def test_every_page_has_the_report_id_and_its_number(pdf, pages, example_report):
    identity = re.search(r"End of report (\S+)", (example_report / "report.txt").read_text())[1]
    found = pages(pdf)
    for number, page in enumerate(found, 1):
        assert page.endswith(f"Report {identity} Page {number} of {len(found)}")


def test_bookmarks_and_contents_lead_to_their_sections(pdf, pages, tool):
    found = pages(pdf)
    outlines = tool("qpdf").json("--json", "--json-key=outlines", pdf)["outlines"]
    assert len(outlines) >= 12
    for outline in outlines[1:]:
        page = outline["destpageposfrom1"]
        assert outline["title"] in found[page - 1]
        assert f"{outline['title']} {page}" in found[1]


def test_fonts_are_embedded_and_report_json_is_attached(pdf, tool, example_report):
    fonts = tool("pdffonts")(pdf).stdout.splitlines()[2:]
    assert fonts and all(font.split()[-5:-2] == ["yes"] * 3 for font in fonts)
    attached = tool("qpdf")("--show-attachment=report.json", pdf, text=False).stdout
    assert attached == (example_report / "report.json").read_bytes()


@pytest.mark.parametrize("name", ["example_report", "crowded_report", "hostile_report"])
def test_no_word_overlaps_another_or_leaves_the_margins(name, request, tool):
    markup = tool("pdftotext")("-bbox", request.getfixturevalue(name) / "report.pdf", "-").stdout
    for page in ElementTree.fromstring(markup).iterfind(".//{*}page"):
        boxes = []
        for word in page:
            left, top, right, bottom = (float(word.get(k)) for k in "xMin yMin xMax yMax".split())
            assert 60 < left and right < float(page.get("width")) - 60, word.text
            assert 25 < top and bottom < float(page.get("height")) - 25, word.text
            # A font's box is much taller than its letters.
            boxes.append(((top + bottom) / 2, left, right, word.text))
        boxes.sort()
        for i, (middle, left, right, text) in enumerate(boxes):
            for other in itertools.takewhile(lambda box: box[0] - middle < 6, boxes[i + 1:]):
                assert min(right, other[2]) - max(left, other[1]) < 1, (text, other[3])


def test_thousands_of_errors_give_a_short_report_with_repeated_heads(crowded_report, pages):
    found = pages(crowded_report / "report.pdf")
    assert len(found) < 20
    assert "The full list is in report.json and in timeline.csv" in " ".join(found)
    timeline = [page for page in found if "are not listed here" in page]
    assert len(timeline) > 1 and all("What happened Source" in page for page in timeline)


def test_the_config_file_sets_the_lab_its_logo_its_wording_and_its_paper(
        diskwitness, example, config_home, tool, pages, tmp_path):
    folder = config_home / "diskwitness"
    folder.mkdir()
    (folder / "logo.png").write_bytes(png(90, 30))
    (folder / "oath.txt").write_text("Je déclare\r\nceci.\r\n\r\nEt cela.\r\n", encoding="utf-16")
    (folder / "config").write_text("lab = Example Lab\nlogo = logo.png\nexaminer = Test Examiner\n"
                                   "declaration = oath.txt\npaper = letter\n")
    cases = ["Υπόθεση", "Дело", "事件番号", "사건", "قضية", "תיק", "मामला"]
    diskwitness("analyze", example, "--acquired-at", EXAMPLE_TIME,
                "--case", " ".join(cases), "--item", "\U0010fffd", "-o", "out",
                env={"LSAN_OPTIONS": "detect_leaks=0"})  # cairo 1.16 loses 3 kB over a picture
    pdf = tmp_path / "out/report.pdf"
    text = " ".join(pages(pdf))
    for fact in ("Example Lab", "Test Examiner", "Je déclare ceci. Et cela.", "<U+10FFFD>", *cases):
        assert fact in text
    assert "I have read this report" not in text
    assert "(letter)" in tool("pdfinfo")(pdf).stdout
    assert re.search(r"image +90 +30", tool("pdfimages")("-list", pdf).stdout)
    assert "data:image/png;base64,iVBOR" in (tmp_path / "out/report.html").read_text()
    assert "  Je déclare ceci.\n\n  Et cela.\n" in (tmp_path / "out/report.txt").read_text()


@pytest.mark.parametrize("option, content, code, cause", [
    ("--logo", b"\xff\xd8\xff\xe0", 2, "not a whole PNG"),
    ("--logo", None, 4, "No such file"),
    ("--declaration", b"\n", 2, "is empty"),
    ("--declaration", "d\xe9clare".encode("latin-1"), 2, "UTF-8"),
])
def test_an_unfit_setting_is_refused_before_anything_is_written(
        diskwitness, example, tmp_path, option, content, code, cause):
    if content:
        (tmp_path / "given").write_bytes(content)
    message = diskwitness("analyze", example, "-o", "out", option, "given",
                          code=code).stderr
    assert option in message and "given" in message and cause in message
    assert not (tmp_path / "out").exists()
