"""The checkout itself: the direction of its includes, its build flags, and its manual."""

import re

import pytest

SOURCE_FOLDERS = ("formats", "analyzer", "corpus")


def libraries(root):
    """For each library's folder, the folders of all that it links."""
    folders, links = {}, {}
    for lists in (path for top in SOURCE_FOLDERS for path in (root / top).glob("*/CMakeLists.txt")):
        if stated := re.search(r"diskwitness_library\((\w+)([^)]*)\)", lists.read_text()):
            folders[stated[1]] = lists.parent.relative_to(root).as_posix()
            links[stated[1]] = re.findall(r"\bdw_(\w+)", stated[2])

    def reach(name):  # a cycle ends in a RecursionError
        return {folders[name]}.union(*map(reach, links[name]))

    return {folder: reach(name) for name, folder in folders.items()}


def test_a_library_includes_only_what_it_links(root):
    allowed = libraries(root)
    assert "formats/base" in allowed["analyzer/cli"]
    assert all(other.startswith("formats/") for other in allowed["formats/dumps"])
    assert allowed["corpus/simulator"] == {"corpus/simulator", "formats/base"}
    wrong = [(str(path.relative_to(root)), included)
             for folder, reachable in allowed.items() for path in (root / folder).rglob("*.[ch]pp")
             for included in re.findall(r'^#include "(\w+/\w+)/', path.read_text(), re.M)
             if included not in reachable]
    assert wrong == []


def test_only_one_file_can_talk_to_a_drive(root):
    sources = [*(root / "analyzer").rglob("*.?pp"), *(root / "formats").rglob("*.?pp")]
    users = [file.name for file in sources if re.search(r"scsi/sg\.h|nvme_ioctl", file.read_text())]
    assert users == ["linux_device.cpp"]


def test_the_program_is_hardened(diskwitness, tool, sanitized):
    if sanitized:
        pytest.skip("only a build that can be shipped is hardened")
    elf = tool("readelf")("-W", "--dynamic", "--segments", "--dyn-syms", diskwitness).stdout
    for sign in (r"FLAGS_1.*NOW.*PIE", "GNU_RELRO", r"GNU_STACK.* RW  ", "__stack_chk_fail",
                 "__glibcxx_assert_fail"):
        assert re.search(sign, elf), sign


def test_the_page_of_findings_is_current(root, diskwitness):
    made = diskwitness.path.parents[1] / "manual" / "findings.md"
    assert (root / "docs/findings.md").read_text() == made.read_text(), 'run "./run prevalence"'


def test_every_link_in_the_manual_leads_somewhere(root):
    pages = [root / "README.md", *(root / "docs").glob("*.md")]
    links = [(page, target) for page in pages
             for target in re.findall(r"\]\((?!https:|#)([^)#]+)", page.read_text())]
    assert len(links) > len(pages)
    assert [link for link in links if not (link[0].parent / link[1]).exists()] == []
