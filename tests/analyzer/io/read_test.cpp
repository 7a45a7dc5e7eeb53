#include "analyzer/io/read.hpp"

#include <doctest/doctest.h>
#include <sys/stat.h>

#include <cstdlib>
#include <fstream>
#include <thread>

#include "analyzer/io/clock.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"
#include "tests/support/failure_of.hpp"
#include "tests/support/temp_folder.hpp"

namespace dw::test {

TEST_CASE("a file is read up to the limit, and refused one byte past it") {
    const TempFolder folder;
    const auto path = folder.write("file", "12345");
    CHECK(read_text_file(path, 5) == "12345");
    CHECK(contains(failure_of(FailureKind::unusable, [&] { return read_file(path, 4); }),
                   "limit of 4 bytes"));
    CHECK(as_text(read_start(path, 3)) == "123");
    CHECK(as_text(MappedFile{path}.bytes()) == "12345");
}

TEST_CASE("an empty file is empty however it is read") {
    const TempFolder folder;
    const auto path = folder.write("file", "");
    CHECK(read_file(path).empty());
    CHECK(read_start(path, 10).empty());
    CHECK(MappedFile{path}.bytes().empty());
}

TEST_CASE("a file hashes the same in pieces as whole") {
    const TempFolder folder;
    for (const std::size_t size : {std::size_t{0}, limits::mebibyte, 2 * limits::mebibyte + 1}) {
        const std::string content(size, 'x');
        CHECK(sha256_of_file(folder.write("file", content)) == sha256_hex(as_bytes(content)));
    }
}

TEST_CASE("a pipe, which states no size, is read to its end") {
    const TempFolder folder;
    REQUIRE(::mkfifo((folder / "pipe").c_str(), 0600) == 0);
    const std::string sent(200'000, 'x');
    const std::jthread writer{[&] { std::ofstream{folder / "pipe"} << sent; }};
    CHECK(read_text_file(folder / "pipe") == sent);
}

TEST_CASE("what is no file is named for what it is") {
    const TempFolder folder;
    CHECK(contains(failure_of(FailureKind::unusable, [&] { return read_file(folder.path()); }),
                   "a folder"));
    CHECK(contains(failure_of(FailureKind::unusable, [&] { return read_file("/dev/null"); }),
                   "a device"));
    CHECK(contains(failure_of(FailureKind::io, [&] { return read_file(folder / "gone"); }),
                   "gone: No such file"));
}

TEST_CASE("SOURCE_DATE_EPOCH pins the clock, and nonsense in it is refused") {
    ::setenv("SOURCE_DATE_EPOCH", "1744342785", 1);
    CHECK(to_iso8601(now()) == "2025-04-11T03:39:45Z");
    ::setenv("SOURCE_DATE_EPOCH", "yesterday", 1);
    CHECK(contains(failure_of(FailureKind::usage, now), "yesterday"));
    ::unsetenv("SOURCE_DATE_EPOCH");
    CHECK_FALSE(clock_is_pinned());
}

}  // namespace dw::test
