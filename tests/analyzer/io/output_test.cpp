#include "analyzer/io/output.hpp"

#include <doctest/doctest.h>
#include <sys/resource.h>

#include <csignal>

#include "formats/base/text.hpp"
#include "tests/support/failure_of.hpp"
#include "tests/support/temp_folder.hpp"

namespace dw::test {
namespace {

namespace fs = std::filesystem;
using Names = std::vector<std::string>;

std::vector<OutputFile> report_of(const Names& names, const std::string& content) {
    std::vector<OutputFile> files;
    std::string manifest;
    for (const std::string& name : names) {
        files.push_back({name, content});
        manifest += std::string(64, '0') + "  " + name + '\n';
    }
    files.push_back({"manifest-sha256.txt", manifest});
    return files;
}

// While this lives, no file can grow past 1,000 bytes.
class NearlyFullDisk {
public:
    NearlyFullDisk() {
        std::signal(SIGXFSZ, SIG_IGN);
        ::getrlimit(RLIMIT_FSIZE, &before_);
        const rlimit tight{1000, before_.rlim_max};
        ::setrlimit(RLIMIT_FSIZE, &tight);
    }
    ~NearlyFullDisk() { ::setrlimit(RLIMIT_FSIZE, &before_); }

private:
    rlimit before_{};
};

}  // namespace

TEST_CASE("a file is replaced only by force") {
    const TempFolder folder;
    write_file(folder / "new/file", "first");
    CHECK(contains(failure_of(FailureKind::io, [&] { write_file(folder / "new/file", "second"); }),
                   "--force"));
    CHECK(folder.read("new/file") == "first");
    write_file(folder / "new/file", "second", {.force = true});
    CHECK(folder.read("new/file") == "second");
    CHECK(folder.files() == Names{"new/file"});
}

TEST_CASE("force never replaces an input, by whatever name") {
    const TempFolder folder;
    const auto input = folder.write("out/report.json", "evidence");
    fs::create_symlink(input, folder / "link");
    const WriteOptions options{.force = true, .inputs = {folder / "link"}};
    CHECK(contains(failure_of(FailureKind::io, [&] { write_file(input, "", options); }),
                   "the input"));
    CHECK(contains(failure_of(FailureKind::io,
                              [&] {
                                  write_folder(folder / "out", {{"report.json", ""}}, options);
                              }),
                   "the input"));
    CHECK(contains(
        failure_of(FailureKind::io,
                   [&] { write_file(input, "", {.force = true, .inputs = {folder / "out"}}); }),
        "the input"));
    CHECK(folder.read("out/report.json") == "evidence");
}

TEST_CASE("force replaces an earlier report whole, leaving none of its other formats") {
    const TempFolder folder;
    write_folder(folder / "out/", report_of({"report.json", "report.pdf"}, "old"));
    CHECK(contains(
        failure_of(FailureKind::io,
                   [&] { write_folder(folder / "out", report_of({"report.json"}, "new")); }),
        "--force"));
    write_folder(folder / "out", report_of({"report.json"}, "new"),
                 {.force = true, .earlier_names = {"report.pdf"}});
    CHECK(folder.files() == Names{"out/manifest-sha256.txt", "out/report.json"});
    CHECK(folder.read("out/report.json") == "new");
}

TEST_CASE("force leaves alone a folder that holds anything else") {
    const TempFolder folder;
    SUBCASE("a report with the examiner's notes") {
        write_folder(folder / "out", report_of({"report.json"}, "old"));
        folder.write("out/mine.txt", "kept");
    }
    SUBCASE("somebody else's files, with a manifest of their own") {
        write_folder(folder / "out", report_of({"mine.txt"}, "kept"));
    }
    const Names before = folder.files();
    CHECK(contains(failure_of(FailureKind::io,
                              [&] {
                                  write_folder(folder / "out", report_of({"report.json"}, "new"),
                                               {.force = true});
                              }),
                   "mine.txt"));
    CHECK(folder.files() == before);
}

TEST_CASE("an empty folder is filled without force, and keeps its permissions") {
    const TempFolder folder;
    fs::create_directory(folder / "out");
    fs::permissions(folder / "out", fs::perms::owner_all);
    write_folder(folder / "out", {{"a/b", "text"}});
    CHECK(folder.read("out/a/b") == "text");
    CHECK(fs::status(folder / "out").permissions() == fs::perms::owner_all);
}

TEST_CASE("the working folder is filled where it is") {
    const TempFolder folder;
    const fs::path before = fs::current_path();
    fs::current_path(folder.path());
    write_folder(".", report_of({"report.json", "report.txt"}, "old"));
    write_folder(".", report_of({"report.json"}, "new"),
                 {.force = true, .earlier_names = {"report.txt"}});
    CHECK(fs::exists("report.json"));
    fs::current_path(before);
    CHECK(folder.files() == Names{"manifest-sha256.txt", "report.json"});
}

TEST_CASE("a secret is for its owner alone") {
    const TempFolder folder;
    write_folder(folder / "id", {{.name = "key.pem", .secret = true}}, {.secret = true});
    CHECK(fs::status(folder / "id").permissions() == fs::perms::owner_all);
    CHECK(fs::status(folder / "id/key.pem").permissions() ==
          (fs::perms::owner_read | fs::perms::owner_write));
}

TEST_CASE("a write that fails midway leaves nothing, and harms nothing") {
    const TempFolder folder;
    write_file(folder / "file", "old");
    write_folder(folder / "out", report_of({"report.json"}, "old"));
    const std::string large(2000, 'x');
    {
        const NearlyFullDisk full;
        for (const char* name : {"file", "other"}) {
            failure_of(FailureKind::io, [&] { write_file(folder / name, large, {.force = true}); });
        }
        for (const char* name : {"out", "other"}) {
            failure_of(FailureKind::io, [&] {
                write_folder(folder / name, report_of({"report.json"}, large), {.force = true});
            });
        }
    }
    CHECK(folder.files() == Names{"file", "out/manifest-sha256.txt", "out/report.json"});
    CHECK(folder.read("file") == "old");
    CHECK(folder.read("out/report.json") == "old");
}

TEST_CASE("a file and a folder do not take each other's place") {
    const TempFolder folder;
    const auto file = folder.write("file", "");
    CHECK(contains(
        failure_of(FailureKind::io, [&] { write_file(folder.path(), "", {.force = true}); }),
        "is a folder"));
    CHECK(contains(failure_of(FailureKind::io, [&] { write_folder(file, {}, {.force = true}); }),
                   "not a folder"));
    CHECK(contains(failure_of(FailureKind::io, [&] { check_output_file(file / "below"); }),
                   "Not a directory"));
}

}  // namespace dw::test
