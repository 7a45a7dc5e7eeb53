"""Fixtures for the tests that drive the built programs, as a user would.

To run one file: /usr/bin/python3 -m pytest tests/system/test_cli.py
DISKWITNESS_BIN names the folder of the programs, if it is not build/bin.
"""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("DISKWITNESS_BIN", ROOT / "build" / "bin")).resolve()

pytest_plugins = ["histories", "report_folders"]


class Program:
    """Runs a program, and fails the test unless it exits with `code` (None accepts any)."""

    def __init__(self, path):
        self.path = Path(path)

    def __fspath__(self):
        return str(self.path)

    __str__ = __fspath__

    def __call__(self, *words, code=0, env=None, **options):
        """`env` adds to the environment. The other options go to subprocess.run."""
        defaults = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 300}
        if options.get("text", True):
            defaults |= {"encoding": "utf-8", "errors": "surrogateescape"}
        if "input" not in options:
            defaults["stdin"] = subprocess.DEVNULL
        command = [str(word) for word in (self.path, *words)]
        done = subprocess.run(command, env=os.environ | (env or {}), **(defaults | options))
        assert code is None or done.returncode == code, (
            f"{' '.join(command)} gave exit {done.returncode}\n{done.stdout}\n{done.stderr}")
        return done

    def json(self, *words, **options):
        return json.loads(self(*words, **options).stdout)


@pytest.fixture(scope="session", autouse=True)
def session_environment(tmp_path_factory):
    """Keeps fixtures of any scope away from the user's own settings and key."""
    os.environ["XDG_CONFIG_HOME"] = str(tmp_path_factory.mktemp("config"))
    os.environ.pop("SOURCE_DATE_EPOCH", None)
    # A sanitizer's report must not pass for exit 1, and its runtime must allow LD_PRELOAD.
    os.environ["ASAN_OPTIONS"] = "exitcode=99:verify_asan_link_order=0"
    os.environ["UBSAN_OPTIONS"] = "exitcode=99:print_stacktrace=1"


@pytest.fixture(autouse=True)
def config_home(tmp_path, tmp_path_factory, monkeypatch):
    """Each test has its own XDG_CONFIG_HOME, and runs in its own empty tmp_path."""
    folder = tmp_path_factory.mktemp("config")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(folder))
    monkeypatch.chdir(tmp_path)
    return folder


@pytest.fixture(scope="session")
def root():
    """The checkout."""
    return ROOT


@pytest.fixture(scope="session")
def example():
    """The sector folder of the example exhibit."""
    return ROOT / "corpus" / "example" / "sectors"


@pytest.fixture
def sample(root):
    return lambda name: (root / "tests/fuzz/dumps" / name).read_text()


@pytest.fixture
def analyze(diskwitness):
    return lambda *words: diskwitness.json("analyze", *words, "--json")


@pytest.fixture
def play(built):
    """play("run 5h; fail-read 900") makes the folder "sectors", and one for each `acquire`."""
    def play_here(steps):
        Path("scenario").write_text(f"scenario 1\n{steps}\n")
        built("diskwitness-simulate")("scenario", "-o", "played")
        for made in Path("played").iterdir():
            made.rename(made.name)
    return play_here


@pytest.fixture(scope="session")
def built():
    """built("name") is another program of this build."""
    return lambda name: Program(BIN / name)


@pytest.fixture(scope="session")
def diskwitness(built):
    return built("diskwitness")


@pytest.fixture(scope="session")
def tool():
    """tool("smartctl") is a stock program. The test is skipped where that is not installed."""
    def find(name):
        path = shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin:/sbin")
        return Program(path) if path else pytest.skip(f"{name} is not installed")
    return find


@pytest.fixture(scope="session")
def sanitized(diskwitness):
    """Whether the build has a sanitizer, which cannot run under a cap on address space."""
    content = diskwitness.path.read_bytes()
    return b"__asan_init" in content or b"__tsan_init" in content


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    return folder if folder.is_dir() else pytest.skip("../shared is absent")


@pytest.fixture(scope="session")
def fakedrive(shared, tool, tmp_path_factory):
    """The library for LD_PRELOAD that serves the sector folder FAKEDRIVE_DIR over SG_IO."""
    library = tmp_path_factory.mktemp("fakedrive") / "fakedrive.so"
    tool("cc")("-O1", "-shared", "-fPIC", "-o", library, shared / "check" / "fakedrive.c")
    return library
