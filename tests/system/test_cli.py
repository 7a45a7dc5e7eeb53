"""What every command has in common: help, settings, diagnostics, and what is installed with it."""

import gzip
import os
import re
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def commands(diskwitness):
    listing = diskwitness("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    return re.findall(r"^  ([a-z]+) ", listing, re.MULTILINE)


@pytest.fixture(scope="module")
def manual(diskwitness):
    return diskwitness.path.parents[1] / "manual"


def test_every_help_has_an_example(diskwitness, built, commands):
    for program in (diskwitness, built("diskwitness-simulate")):
        assert "diskwitness" in program("--help").stdout.split("Example")[1]
    assert {"acquire", "import", "analyze", "batch", "merge", "verify", "inspect",
            "keygen"} <= set(commands)
    for command in commands:
        assert f"diskwitness {command}" in diskwitness(command, "--help").stdout.split("Example")[1]


def test_the_version_names_the_commit_and_the_libraries(diskwitness):
    assert re.match(r"diskwitness \d+\.\d+\.\d+\ncommit ([0-9a-f]{12}|unknown).*  openssl 3\.",
                    diskwitness("--version").stdout, re.DOTALL)


@pytest.mark.parametrize("words", [(), ("anlyze",), ("analyze",), ("analyze", "x", "--js"),
                                   ("--quiet", "analyze")])
def test_wrong_usage_is_exit_2(diskwitness, words):
    done = diskwitness(*words, code=2)
    assert done.stdout == "" and "diskwitness: error: " in done.stderr


def test_a_message_cannot_disturb_the_terminal(diskwitness):
    message = diskwitness("analyze", "a\x1b[2J\nb", code=4).stderr
    assert "\x1b" not in message and message.count("\n") == 1


def test_a_failed_write_to_standard_output_is_exit_4(diskwitness, example):
    with open("/dev/full", "w") as full:
        done = diskwitness("analyze", example, "--json", stdout=full,
                           code=4)
    assert "standard output: No space left" in done.stderr


def test_a_closed_pipe_is_exit_4_without_a_message(diskwitness):
    reading, writing = os.pipe()
    os.close(reading)
    assert diskwitness("--help", stdout=writing, code=4).stderr == ""
    os.close(writing)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_settings_come_in_layers_however_they_were_saved(
        diskwitness, example, config_home, encoding):
    (config_home / "diskwitness").mkdir()
    (config_home / "diskwitness/config").write_text(
        "examiner = Tëst Examiner\ncase = personal\n", encoding, newline="\r\n")
    Path("case.conf").write_text("case = named\nitem = filed\n")
    report = str(diskwitness.json("analyze", example, "--json",
                                  "--config", "case.conf", "--item", "typed"))
    assert all(f"'{word}'" in report for word in ("Tëst Examiner", "named", "typed"))
    assert "'personal'" not in report and "'filed'" not in report


def test_a_key_given_as_the_config_file_is_not_echoed(diskwitness):
    diskwitness("keygen", "--name", "Example Lab", "-o", "lab")
    message = diskwitness("verify", "lab", "--config", "lab/key.pem", code=2).stderr
    assert not any(line[:12].lower() in message.lower()
                   for line in Path("lab/key.pem").read_text().splitlines())


def test_the_man_page_is_sound_and_complete(tool, manual, commands):
    done = tool("man")("--warnings", "-l", manual / "diskwitness.1.gz", env={"MANWIDTH": "200"})
    assert done.stderr == ""
    source = gzip.decompress((manual / "diskwitness.1.gz").read_bytes()).decode()
    assert re.findall(r"^\.SS (.*)", source, re.MULTILINE) == commands


@pytest.mark.parametrize("line, offered", [
    ("ba", "batch"), ("batch --sh", "--shard"), ("batch -o a", "a-folder"),
    ("analyze a-fi", "a-file"), ("batch --jobs a", ""), ("help mer", "merge")])
def test_bash_completes(tool, manual, line, offered):
    Path("a-folder").mkdir()
    Path("a-file").touch()
    script = """source "$0"; COMP_WORDS=(diskwitness "$@"); COMP_CWORD=$#
                _diskwitness diskwitness "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
                echo "${COMPREPLY[*]}" """
    done = tool("bash")("-c", script, manual / "diskwitness", *line.split())
    assert done.stdout.strip() == offered


def test_zsh_completes(tool, manual):
    script = """zmodload zsh/zpty; zpty shell zsh -f -i
        zpty -w shell "fpath+=$0; autoload compinit; compinit -u -D"
        zpty -w shell 'diskwitness() print -r got:$*'
        zpty -w shell $'diskwitness bat\\t--sha\\t1/2 --unsig\\t'
        zpty -r shell seen '*got:batch*\n'; print -r $seen"""
    done = tool("zsh")("-fc", script, manual, timeout=60, stderr=subprocess.STDOUT)
    assert "got:batch --shard=1/2 --unsigned" in done.stdout


def test_an_installed_program_does_the_main_job(tool, diskwitness, root, example, tmp_path):
    tool("cmake")("--install", diskwitness.path.parents[1], "--prefix", tmp_path / "prefix")
    done = tool("bash")(root / "tests/install/main_job.sh", example,
                        env={"PATH": f"{tmp_path}/prefix/bin:/usr/bin:/bin"})
    assert done.stdout.count("VERIFIED") == 4
