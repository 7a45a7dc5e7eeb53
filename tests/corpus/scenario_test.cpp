#include "corpus/scenario/scenario.hpp"

#include <doctest/doctest.h>

#include <filesystem>

#include "analyzer/io/read.hpp"
#include "corpus/scenario/random_history.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/sha256.hpp"

using namespace std::chrono_literals;

namespace dw::sim {
namespace {

const std::filesystem::path corpus = std::filesystem::path(DISKWITNESS_SOURCE_DIR) / "corpus";

History played(const std::string& steps) {
    return play_scenario("scenario 1\n" + steps, "test");
}

}  // namespace

TEST_CASE("the example exhibit is what its scenario gives") {
    const History history =
        play_scenario(read_text_file(corpus / "scenarios/example.scenario"), "example");
    Sectors stored;
    for (const auto& file : std::filesystem::directory_iterator(corpus / "example/sectors")) {
        stored[log_of_file_name(file.path().filename().string()).value()] = read_file(file);
    }
    CHECK(stored == history.drive.sectors());
    CHECK(read_text_file(corpus / "example/truth.json") == truth_json(history));
}

TEST_CASE("an option may stand before a value") {
    CHECK(played("command features=1 0xef; fail-read via=dma48 900").drive.sectors() ==
          played("command 0xef features=1; fail-read 900 via=dma48").drive.sectors());
}

TEST_CASE("every scenario of the corpus plays") {
    std::size_t scenarios = 0;
    for (const auto& file : std::filesystem::directory_iterator(corpus / "scenarios")) {
        const History history = play_scenario(read_text_file(file), file.path().string());
        CHECK((history.nvme ? history.nvme->truth().size() : history.drive.truth().size()) > 0);
        ++scenarios;
    }
    CHECK(scenarios >= 8);
}

TEST_CASE("a scenario says the same as the calls") {
    const History history = played(
        "log 0x03 1\r\nrun-until 1,200h  # a comment\r\n\r\n"
        "repeat 2: fail-read 900+16 via=dma28; power-off 2d\r\n");
    const auto drive = SimulatedDrive({.logs = {.extended = 1}})
                           .run_until(1200h)
                           .fail_read(Lba{900}, Transfer::dma28)
                           .power_cycle(48h)
                           .fail_read(Lba{916}, Transfer::dma28)
                           .power_cycle(48h);
    CHECK(history.drive.sectors() == drive.sectors());
    CHECK(history.drive.now() == drive.now());
}

TEST_CASE("a faulty scenario is refused with its line and the cause") {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"fly 3", "test, line 2: \"fly\" is not a step."},
        {"run 3", "needs a unit"},
        {"fail-read", "lacks a value"},
        {"fail-read 9 via=usb", "is not dma28, dma48 or queued"},
        {"fail-read 9 10", "does not take \"10\""},
        {"command 256", "goes above 255"},
        {"run 5h\nrun-until 2h", "line 3: the drive's clock is already past"},
        {"run 5h\nlog 3 1", "must come before the history"},
        {"log 2 52", "at most 51 pages"},
        {"acquire ../up", "a name of its own"},
        {"repeat 2 run 1h", "repeat 3: STEP"},
    };
    for (const auto& wrong : cases) {
        CHECK_THROWS_WITH_AS(played(wrong.first), doctest::Contains(wrong.second.c_str()), Failure);
    }
    CHECK_THROWS_WITH_AS((void)play_scenario("run 1h", "old"), doctest::Contains("scenario 1"),
                         Failure);
}

TEST_CASE("the truth keeps what the stamps lose") {
    const auto drive = SimulatedDrive{}
                           .run_until(66'000h)
                           .power_cycle(1000h)
                           .run_for(781h)
                           .fail_queued_read(Lba{900}, 2)
                           .fail_queued_read(Lba{900}, 5);
    const TrueEvent& first = drive.truth().at(0);
    CHECK(first.hour == 66'781h);
    CHECK(first.stamp == 1245);
    CHECK(first.session == 2);
    CHECK(std::chrono::floor<std::chrono::hours>(first.time - drive.spec().first_power_on) ==
          67'781h);
    CHECK(first.failing_command == 0);
    CHECK(drive.truth().at(1).number == 2);
    CHECK(!drive.truth().at(1).failing_command);
}

// The figures in the docs name seeds, so a seed's history must not depend on the compiler.
TEST_CASE("a seed always gives the same history") {
    std::string all;
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
        all += truth_json(random_history(seed)) + truth_json(random_history(seed, Firmware::odd));
    }
    CHECK(sha256_hex(as_bytes(all)).substr(0, 16) == "4f132745a7ff695e");
}

}  // namespace dw::sim
