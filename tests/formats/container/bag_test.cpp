#include "formats/container/bag.hpp"

#include <doctest/doctest.h>

#include <tuple>

#include "formats/base/failure.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/manifest.hpp"
#include "formats/base/text.hpp"
#include "formats/container/layout.hpp"

namespace dw {
namespace {

Archive small_bag() {
    return make_bag({{"data/acquisition.json", to_bytes("{}")}, {"data/empty", {}}}, "test", true);
}

TEST_CASE("a bag has the tag files of BagIt 1.0, and survives its ZIP") {
    const Archive bag = small_bag();
    CHECK(as_text(bag.members.at("bagit.txt")) ==
          "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n");
    CHECK(contains(as_text(bag.members.at("bag-info.txt")), "Payload-Oxum: 2.2\n"));
    CHECK(
        as_text(bag.members.at("manifest-sha256.txt"))
            .ends_with(
                "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855  data/empty\n"));
    CHECK(bag_problems(bag.members).empty());

    const Bytes zip = write_archive(bag);
    CHECK(looks_like_zip(zip));
    CHECK(zip == write_archive(small_bag()));
    const Archive back = read_archive(zip, "a.zip");
    CHECK(back.top == bag.top);
    CHECK(back.members == bag.members);
}

TEST_CASE("a bag's problems name the file and what happened to it") {
    Members bag = small_bag().members;
    const std::string identity = bag_identity(bag);
    bag["signatures/1.p7s"] = {1};
    CHECK(bag_problems(bag).empty());
    CHECK(bag_identity(bag) == identity);

    bag["signatures/notes.txt"] = {};
    bag["data/acquisition.json"].push_back(' ');
    bag.erase("data/empty");
    bag["data/new"] = {};
    CHECK(bag_problems(bag) ==
          std::vector<std::string>{
              "signatures/notes.txt was added: no manifest lists it.",
              "data/acquisition.json was altered: it does not have its listed hash.",
              "data/empty was removed: it is listed, but missing.",
              "data/new was added: no manifest lists it."});
}

TEST_CASE("nothing is packed that could not be read again") {
    Archive archive = small_bag();
    for (std::size_t count = 0; count < limits::members; ++count) {
        archive.members["data/" + std::to_string(count)];
    }
    CHECK_THROWS_AS(std::ignore = write_archive(archive), Failure);
}

TEST_CASE("a manifest takes only whole lines with safe paths, each once") {
    const std::string hash(64, 'a');
    CHECK(parse_manifest(hash + "  a b/ü\n", "m") == Manifest{{"a b/ü", hash}});
    for (const char* rest : {"", " ", "  ", " *a", "  /a", "  ../a", "  a/../b", "  a//b", "  a/",
                             "  ./a", "  a\\b", "  a\r", "a  b", "  a\n\n"}) {
        CAPTURE(rest);
        CHECK_THROWS_AS(std::ignore = parse_manifest(hash + rest, "m"), Failure);
    }
    CHECK_THROWS_WITH(std::ignore = parse_manifest(hash + "  a\n" + hash + "  a\n", "m"),
                      "m was altered: line 2 lists a file again.");
}

TEST_CASE("each signature has exactly one name") {
    CHECK(container_layout.number_of("signatures/12.p7s") == 12);
    CHECK(container_layout.number_of("signatures/1.tsr") == 1);
    CHECK(folder_layout.number_of("manifest.p7s") == 1);
    CHECK(folder_layout.number_of("manifest.2.tsr") == 2);
    for (const char* path : {"signatures/01.p7s", "signatures/0.p7s", "signatures/100.p7s", "1.p7s",
                             "manifest.1.p7s", "a/manifest.p7s", ".p7s", "manifest.x.p7s"}) {
        CHECK_FALSE(container_layout.number_of(path));
        CHECK_FALSE(folder_layout.number_of(path));
    }
}

}  // namespace
}  // namespace dw
