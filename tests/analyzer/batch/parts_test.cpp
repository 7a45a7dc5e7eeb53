#include <doctest/doctest.h>

#include <atomic>
#include <stdexcept>

#include "analyzer/batch/folder.hpp"
#include "analyzer/batch/inputs.hpp"
#include "analyzer/batch/parallel.hpp"
#include "analyzer/batch/progress.hpp"
#include "tests/support/temp_folder.hpp"

namespace dw::batch {
namespace {

std::vector<std::string> names_of(const Inputs& inputs) {
    std::vector<std::string> names;
    for (const Input& input : inputs.all) {
        names.push_back(input.same_as.empty() ? input.name : input.name + " = " + input.same_as);
    }
    return names;
}

}  // namespace

TEST_CASE("a walk finds files and sector folders, ends loops, and leaves out the output") {
    const test::TempFolder folder;
    for (const char* name : {"z/dump", "z/.hidden", "drive/identify.bin", "drive/gpl-03.bin",
                             "drive/more/dump", "out/index.csv"}) {
        folder.write(name, "");
    }
    std::filesystem::create_directory_symlink("..", folder / "z/loop");
    std::filesystem::create_directory_symlink("z", folder / "a");
    std::filesystem::create_symlink("nowhere", folder / "broken");
    CHECK(names_of(find_inputs({folder.path()}, folder / "out")) ==
          std::vector<std::string>{"a = z", "broken", "drive", "drive/more/dump", "z/.hidden",
                                   "z/dump", "z/loop = ."});
}

TEST_CASE("a path that is named twice is one input") {
    const test::TempFolder folder;
    const auto dump = folder.write("z/dump", "");
    CHECK(names_of(find_inputs({folder / "z/", dump, folder / "z/./dump", folder / "z"}, "")) ==
          std::vector<std::string>{dump});
}

TEST_CASE("a list of paths reads the same however it was saved") {
    using namespace std::string_view_literals;
    for (const std::string_view list : {"a b\nc\n"sv,
                                        "\xef\xbb\xbf"
                                        "a b\r\n\r\nc"sv,
                                        "a b\0c\0"sv,
                                        "\xff\xfe"
                                        "a\0 \0b\0\r\0\n\0c\0"sv}) {
        CHECK(parse_path_list(as_bytes(list), "list") ==
              std::vector<std::filesystem::path>{"a b", "c"});
    }
}

TEST_CASE("a report's folder is safely named, whatever its input is called") {
    CHECK(report_folder_name("case 7/sda.txt", 1, 0) == "sda_txt-0000000000000001");
    CHECK(report_folder_name("-rf <b>\n", 255, 1) == "_-rf__b__-00000000000000ff-2");
    CHECK(report_folder_name("..", 1, 0) == "__-0000000000000001");
    CHECK(report_folder_name(std::string(255, 'x'), 1, 0).size() == 65);
}

TEST_CASE("an entry is read back, unless any byte of it or the options changed") {
    const Plan plan{.options = "these"};
    const Entry entry{.id = 7,
                      .input = "a\nb",
                      .drives = {{.folder = "f", .serial = "S", .errors = 0, .notes = {"n"}}}};
    const std::string line = entry_line(entry, plan);
    CHECK(entry_line(parse_entry(line, plan).value_or(Entry{}), plan) == line);
    CHECK_FALSE(parse_entry(line, {.options = "those"}));
    for (std::size_t at = 0; at < line.size(); ++at) {
        std::string damaged = line;
        damaged[at] ^= 1;
        CHECK_FALSE(parse_entry(damaged, plan));
        CHECK_FALSE(parse_entry(line.substr(0, at), plan));
    }
}

TEST_CASE("shards count from 1") {
    CHECK(parse_shard("3/3") == Shard{.number = 3, .of = 3});
    for (const char* wrong : {"0/3", "4/3", "1/0", "1", "/3", "1/2/3", "-1/3", "1/1000000"}) {
        CHECK_FALSE(parse_shard(wrong));
    }
}

TEST_CASE("parallel work does each item once, and passes on a failure") {
    std::vector<int> visits(1000);
    for_each_in_parallel(visits.size(), 4, [&](std::size_t item) { ++visits[item]; });
    CHECK(visits == std::vector<int>(1000, 1));
    CHECK_THROWS_WITH(
        for_each_in_parallel(1000, 4, [](std::size_t) { throw std::runtime_error("full"); }),
        "full");
}

TEST_CASE("progress gives the recent rate and the time left") {
    using namespace std::chrono_literals;
    CHECK(progress_line({.total = 22'761, .done = 1200, .refused = 3}, 1480) ==
          "1,200 of 22,761 inputs (5%), 3 refused, 1,480 a second, 15 s left");
    CHECK(progress_line({.total = 40'000, .done = 400}, 8) ==
          "400 of 40,000 inputs (1%), 8.0 a second, 1 h 23 min left");
    RateMeter meter;
    CHECK(meter.update(10'000, 5s) == 2000);
    CHECK(meter.update(10'050, 10s) == 10);
}

}  // namespace dw::batch
