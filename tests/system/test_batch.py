"""batch, merge, and verify of a batch."""

import hashlib
import os
import random
import re
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

from batches import (LONG_NAME, content, disk_full_at, make_archive, narrow_pipe, rows,
                     shown_on_terminal)

OUT = Path("out")


@pytest.fixture
def archive(built):
    return make_archive(built, Path("in"), 4)


@pytest.fixture
def batch(diskwitness, archive):
    return lambda *words, out=OUT, **options: diskwitness("batch", archive, "-o", out, *words,
                                                          **options)


def report_of(name):
    return (OUT / rows(OUT)[name]["report"]).parent


def signatures():
    return {name: (report_of(name) / "manifest.p7s").read_bytes() for name in rows(OUT)}


def test_every_input_is_accounted_for(diskwitness, batch, archive):
    diskwitness("import", archive / "drive-0", "-o", archive / "a/exhibit.zip")
    diskwitness("import", archive / "drive-1", "-o", archive / "b/exhibit.zip")
    (archive / "empty").touch()
    (archive / "random").write_bytes(random.Random(1).randbytes(3000))
    (archive / "broken").symlink_to("nowhere")
    (archive / "a/loop").symlink_to("..")
    os.mkfifo(archive / "pipe")
    with open(archive / "disk.img", "wb") as image:
        image.truncate(500 * 10**9)

    done = batch(code=1)
    assert "12 inputs: 6 drives reported, 5 inputs refused, 1 repeated folder" in done.stdout
    index = rows(OUT)
    assert {name for name, row in index.items() if row["outcome"] == "refused"} == {
        "empty", "random", "broken", "pipe", "disk.img"}
    assert all(bool(row["reason"]) != bool(row["report"]) for row in index.values())
    assert (index["empty"]["errors"], index["empty"]["errors_basis"]) == ("", "unknown")
    for name in ("a/exhibit.zip", "random"):
        assert index[name]["sha256"] == hashlib.sha256((archive / name).read_bytes()).hexdigest()
    assert [index[name]["inputs_with_serial"] for name in ("a/exhibit.zip", "drive-0", "drive-2")
            ] == ["2", "2", "1"]
    diskwitness("verify", OUT)


def test_a_report_stands_alone_and_is_what_analyze_gives(diskwitness, batch, archive):
    batch()
    alone = shutil.copytree(report_of("drive-0"), Path("handed-over"))
    diskwitness("verify", alone, "--reproduce", archive / "drive-0")
    report = diskwitness.json("analyze", archive / "drive-0", "--json")
    row = rows(OUT)["drive-0"]
    assert row["serial"] == report["drive"]["serial"]
    assert row["power_on_hours"] == str(report["acquisitions"][0]["power_on_hours"])
    assert set(row["findings"].split()) == {finding["code"] for finding in report["findings"]}
    assert sorted(path.name for path in alone.glob("report.*")) == ["report.json", "report.txt"]


def test_an_altered_container_comes_first(diskwitness, batch, archive, tool):
    diskwitness("import", archive / "drive-0", "-o", archive / "z.zip")
    tool("zip")("-d", archive / "z.zip", "*/identify.bin")
    batch(code=1)
    assert rows(OUT)["z.zip"]["outcome"] == "altered"
    assert "z.zip" in re.search("<tr><td>.*", (OUT / "index.html").read_text())[0]


def test_blanked_serials_never_match(diskwitness, shared):
    diskwitness("batch", shared / "samples/cases", "-o", OUT, "--format", "json", code=None)
    reported = [row for row in rows(OUT).values() if row["outcome"] == "reported"]
    assert len(reported) > 10
    assert {row["inputs_with_serial"] for row in reported} == {""}


def test_hostile_names_stay_text(diskwitness, batch, archive):
    names = ["=cmd|x", "<script>alert(1)", "a\nb\x1b[2J", os.fsdecode(b"caf\xe9"), "caf\\xe9"]
    for name in names:
        shutil.copytree(archive / "drive-0", archive / name)
    (archive / "<!--\x1b]0;x\a").touch()
    assert "\x1b" not in batch("--verbose", code=1).stderr
    assert len(list((OUT / "reports").iterdir())) == 9
    assert "'=cmd|x" in rows(OUT)
    page = (OUT / "index.html").read_text()
    assert "<script>alert" not in page and "<!--" not in page
    assert "9 inputs were checked and kept" in batch(code=1).stderr
    diskwitness("verify", OUT)


def test_a_list_of_paths(diskwitness, archive):
    diskwitness("batch", "--list", "-", "-o", OUT, input="in/drive-1\r\nin/gone\r\n", code=1)
    assert {name: row["outcome"] for name, row in rows(OUT).items()} == {
        "in/drive-1": "reported", "in/gone": "refused"}


def test_the_output_may_lie_in_the_archive_and_the_archive_may_move(diskwitness, batch, archive):
    (archive / "junk").write_text("junk")
    batch(out=archive / "out", code=1)
    before = content(archive / "out")
    moved = archive.rename("moved").resolve()
    assert "kept" in diskwitness("batch", moved, "-o", moved / "out", code=1).stderr
    assert content(moved / "out") == before


def test_a_finished_batch_is_left_as_it_is(batch):
    batch()
    before = signatures(), (OUT / "manifest.p7s").read_bytes()
    batch()
    assert (signatures(), (OUT / "manifest.p7s").read_bytes()) == before


def change_input():
    shutil.copy("in/drive-0/smart-data.bin", "in/drive-1")


def falsify_index():
    ledger = OUT / "index.jsonl"
    ledger.write_text(re.sub(r'(drive-1".*"power_on_hours":)', r"\g<1>9", ledger.read_text()))


HARMS = {
    "report altered": lambda: (report_of("drive-1") / "report.txt").write_text("innocent"),
    "report removed": lambda: shutil.rmtree(report_of("drive-1")),
    "manifest emptied": lambda: (report_of("drive-1") / "manifest-sha256.txt").write_text(""),
    "signature removed": lambda: (report_of("drive-1") / "manifest.p7s").unlink(),
    "signature cut": lambda: os.truncate(report_of("drive-1") / "manifest.p7s", 100),
    "index falsified": falsify_index,
    "input changed": change_input,
}


@pytest.mark.parametrize("harm", HARMS)
def test_only_what_was_harmed_is_redone(diskwitness, batch, harm):
    batch()
    before = signatures()
    HARMS[harm]()
    if harm != "input changed":
        named = "index.jsonl" if harm == "index falsified" else "reports/drive-1-"
        assert named in diskwitness("verify", OUT, code=1).stdout
    batch()
    assert [name for name, now in signatures().items() if now != before[name]] == ["drive-1"]
    batch(out="fresh")
    assert content(OUT) == content(Path("fresh"))
    diskwitness("verify", OUT)


@pytest.mark.parametrize("change", [("--format", "json"), ("--case", "7"), ("--unsigned",),
                                    ("--key", "other/key.pem", "--cert", "other/cert.pem")])
def test_other_options_redo_everything(diskwitness, batch, change):
    diskwitness("keygen", "--name", "Example Lab", "-o", "other")
    batch()
    assert "kept" not in batch(*change).stderr
    batch(*change, out="fresh")
    assert content(OUT) == content(Path("fresh"))


def test_verify_wants_the_index_signed_and_every_signer_trusted(diskwitness, batch):
    diskwitness("keygen", "--name", "Example Lab", "-o", "other")
    batch("--shard", "1/1", "--key", "other/key.pem", "--cert", "other/cert.pem")
    assert "unfinished" in diskwitness("verify", OUT, code=1).stdout
    diskwitness("merge", OUT)
    diskwitness("verify", OUT, code=5)
    diskwitness("verify", OUT, "--trust", "other/cert.pem")
    (OUT / "manifest.p7s").unlink()
    diskwitness("verify", OUT, "--trust", "other/cert.pem", code=1)


def test_nothing_is_removed_unasked(diskwitness, batch, archive):
    batch()
    before = content(OUT)
    shutil.rmtree(archive / "drive-3")
    assert "drive-3-" in batch(code=4).stderr
    assert content(OUT) == before
    batch("--force")
    assert len(rows(OUT)) == 3
    diskwitness("verify", OUT)

    notes = report_of("drive-0") / "notes.txt"
    notes.write_text("mine")
    assert "notes.txt" in batch("--force", code=4).stderr
    assert notes.exists()


@pytest.mark.parametrize("name", ["thesis.odt", "index.html", "reports/annual/2024.pdf"])
def test_somebody_elses_folder_is_refused(batch, name):
    (OUT / name).parent.mkdir(parents=True)
    (OUT / name).write_text("mine")
    assert "no part of a batch" in batch("--force", code=4).stderr
    assert content(OUT) == {name: b"mine"}


def test_no_inputs_make_no_batch(diskwitness):
    Path("empty").mkdir()
    diskwitness("batch", "empty", "-o", OUT, code=3)
    diskwitness("batch", "mistyped", "-o", OUT, code=4)
    diskwitness("batch", "empty", "-o", OUT, "--shard", "0/3", code=2)
    assert not OUT.exists()
    diskwitness("merge", "empty", code=3)


def test_merge_refuses_shards_that_do_not_belong_together(diskwitness, batch, archive):
    batch("--shard", "1/2")
    batch("--shard", "2/2", "--case", "7")
    assert "different options" in diskwitness("merge", OUT, code=1).stderr
    shutil.copytree(archive / "drive-0", archive / "late")
    batch("--shard", "2/2")
    assert "different inputs" in diskwitness("merge", OUT, code=1).stderr
    batch("--shard", "1/2")
    next(OUT.glob("reports/late-*/report.json")).unlink()
    assert "missing or damaged" in diskwitness("merge", OUT, code=1).stderr
    assert not (OUT / "index.csv").exists()
    for number in range(1, 8):
        batch("--shard", f"{number}/7")
    diskwitness("merge", OUT)
    diskwitness("merge", OUT)
    batch(out="whole")
    assert content(OUT) == content(Path("whole"))


def test_a_full_disk_at_any_stage_is_resumed(diskwitness, batch, archive):
    for number in range(300):
        (archive / f"junk-{number}-{LONG_NAME}").touch()
    batch("--format", "json", out="whole", code=1)
    sizes = {path.stat().st_size for path in Path("whole").rglob("*.*")}
    for size in (100, *sorted(sizes)[-4:]):
        done = batch("--format", "json", preexec_fn=disk_full_at(size - 1), code=4)
        assert "File too large" in done.stderr
        assert not (OUT / "manifest-sha256.txt").exists()
    batch("--format", "json", code=1)
    assert content(OUT) == content(Path("whole"))


def test_kills_at_random_points_then_a_resume_equal_an_unbroken_run(diskwitness, built):
    archive = make_archive(built, Path("in"), 40, LONG_NAME)
    command = ["batch", archive, "--format", "json", "--verbose", "-o"]
    diskwitness(*command, "whole")
    whole = content(Path("whole"))
    chance = random.Random(7)
    # The later points fall in the writing of the index.
    for lines in (*sorted(chance.sample(range(1, 40), 6)), 40, 40, 40, 40):
        messages, sink = narrow_pipe()
        with messages, sink, subprocess.Popen([diskwitness, *command, OUT], stderr=sink,
                                              stdout=subprocess.DEVNULL) as process:
            sink.close()
            for _ in range(lines):
                messages.readline()
            time.sleep(chance.random() * (0.03 if lines == 40 else 0.002))
            process.kill()
        assert lines > 10 or process.returncode == -signal.SIGKILL
        now = content(OUT)
        for report in (OUT / "reports").glob("[!.]*"):
            name = str(report.relative_to(OUT))
            assert all(now.get(file) == whole[file] for file in whole if file.startswith(name))
        assert "manifest-sha256.txt" not in now or whole.items() <= now.items()
    diskwitness(*command, OUT)
    assert content(OUT) == whole
    diskwitness("verify", OUT)


def test_ctrl_c_says_how_to_go_on(diskwitness, built):
    command = ["batch", make_archive(built, Path("in"), 40, LONG_NAME), "-j2", "-v", "-o", OUT]
    messages, sink = narrow_pipe()
    with messages, sink, subprocess.Popen(
            [diskwitness, *command], stderr=sink,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
        sink.close()
        while b": reported" not in (messages.readline() or b": reported"):
            pass
        process.send_signal(signal.SIGINT)
        stopped = re.search(rb"stopped after (\d+) of 40 inputs", messages.read())
    assert process.returncode == -signal.SIGINT
    assert f"reports of {int(stopped[1])} input" in diskwitness(*command).stderr


def test_progress_is_redrawn_on_a_terminal_only(batch):
    plain = batch().stderr
    assert "4 of 4 inputs (100%)\n" in plain and "\x1b" not in plain
    assert batch("--quiet").stderr == ""
    shown = shown_on_terminal(lambda to: batch(out="other", stderr=to, env={"TERM": "xterm"}))
    assert "\r4 of 4 inputs (100%)\x1b[K" in shown


@pytest.mark.parametrize("sealed", [lambda: OUT, lambda: report_of("drive-1")])
def test_a_countersignature_is_not_lost_unasked(diskwitness, batch, sealed):
    batch()
    diskwitness("keygen", "--name", "Test Reviewer", "-o", "reviewer")
    countersignature = sealed() / "manifest.2.p7s"
    diskwitness("sign", sealed(), "--key", "reviewer/key.pem", "--cert", "reviewer/cert.pem")
    batch()
    assert str(countersignature) in batch("--format", "json", code=4).stderr
    assert (countersignature.parent / "manifest.p7s").exists() and countersignature.exists()
    batch("--format", "json", "--force")
    assert not countersignature.exists()


def test_the_output_cannot_be_the_archive(batch, archive):
    assert "both an input and the output" in batch(out=archive, code=2).stderr


def test_many_jobs_under_a_cap_on_memory(batch, sanitized):
    if sanitized:
        pytest.skip("a sanitizer cannot run under the cap")
    batch("--jobs", 64, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)))
    assert len(rows(OUT)) == 4


def test_a_report_outlives_damage_to_its_input(diskwitness, batch, archive):
    exhibit = archive / "exhibit.zip"
    diskwitness("import", archive / "drive-0", "-o", exhibit)
    batch()
    before = content(OUT)
    exhibit.write_bytes(exhibit.read_bytes()[:900])
    assert "exhibit_zip-" in batch(code=4).stderr
    assert content(OUT) == before
    batch("--force", code=1)
    assert rows(OUT)["exhibit.zip"]["report"] == ""


@pytest.mark.parametrize("other", [[], ["--unsigned"]])
def test_merge_keeps_the_signature_of_a_finished_batch(diskwitness, batch, other):
    diskwitness("keygen", "--name", "Test Lab", "-o", "lab")
    lab = "--key", "lab/key.pem", "--cert", "lab/cert.pem"
    batch(*lab)
    before = content(OUT), (OUT / "manifest.p7s").read_bytes()
    assert "--force" in diskwitness("merge", OUT, *other, code=4).stderr
    batch(*lab, "--shard", "1/1")
    assert "--force" in diskwitness("merge", OUT, *other, code=4).stderr
    diskwitness("merge", OUT, *lab)
    assert (content(OUT), (OUT / "manifest.p7s").read_bytes()) == before
    diskwitness("merge", OUT, *other, "--force")
    assert diskwitness("verify", OUT, "--trust", "lab/cert.pem", code=None).returncode == (
        1 if other else 0)
    assert [file.read_bytes() for file in OUT.glob("manifest.p7s")] != [before[1]]
