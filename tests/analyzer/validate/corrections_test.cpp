#include <doctest/doctest.h>

#include <algorithm>

#include "analyzer/validate/ata_corrections.hpp"
#include "analyzer/validate/ata_plausibility.hpp"
#include "tests/analyzer/validate/validated.hpp"

namespace dw::test {
namespace {

constexpr LogId summary_log = LogId::smart(0x01);
constexpr LogId extended_log = LogId::gpl(0x03);

bool corrected(const Validated& checked, LogId log, ata::Quirk quirk) {
    return std::ranges::any_of(checked.evidence.ata.corrections, [=](const ata::Correction& made) {
        return made.log == log && made.quirk == quirk;
    });
}

std::vector<std::string> doubts_about(const sim::Sectors& sectors) {
    const Validated checked(sectors);
    return implausible_entries(checked.errors(extended_log), checked.evidence.ata);
}

}  // namespace

TEST_CASE("a big-endian summary log is read as its twin in the standard order is") {
    const Validated checked(drive_with_errors(7, {.quirks = {.big_endian_error_log = true}}));
    CHECK(checked.findings() == "firmware-correction smart:01");
    const ata::ErrorLog log = checked.errors(summary_log);
    const ata::ErrorLog twin = checked.errors(LogId::smart(0x02));
    CHECK(log.count == 7);
    CHECK(log.entries.back().hours == 7);
    CHECK(log.entries.back().commands.back().uptime == twin.entries.back().commands.back().uptime);
}

TEST_CASE("a swapped count is corrected only where the entries or the model show it") {
    const sim::Quirks swapped{.big_endian_error_count = true};
    CHECK(Validated(drive_with_errors(3, {.quirks = swapped})).errors(summary_log).count == 3);
    CHECK(Validated(drive_with_errors(7, {.model = "SAMSUNG SP1614N", .quirks = swapped}))
              .errors(summary_log)
              .count == 7);
    CHECK(Validated(drive_with_errors(5, {.earlier_errors = 1787})).errors(summary_log).count ==
          1792);
}

TEST_CASE("an index that counts from 0 is corrected where the hours show it") {
    for (const std::size_t errors : {3U, 17U, 18U, 32U}) {
        CAPTURE(errors);
        const Validated checked(drive_with_errors(errors, {.quirks = {.zero_based_index = true}}));
        CHECK(corrected(checked, extended_log, ata::Quirk::index_zero_based));
        CHECK(checked.errors(extended_log).entries.back().hours == errors);
        CHECK(checked.errors(extended_log).entries.back().age == 0);
    }
}

TEST_CASE("plain LBA order is detected from the bytes, and never on a standard drive") {
    for (const bool plain : {false, true}) {
        for (const std::uint64_t lba : {70'000ULL, 173'394'344ULL, 3'000'000'123ULL}) {
            CAPTURE(lba);
            const Validated checked(
                sim::SimulatedDrive({.quirks = {.plain_lba_order = plain}}).fail_read(Lba{lba}));
            if (!plain || lba > 1U << 24U) {  // a small address can fit both ways
                CHECK(corrected(checked, extended_log, ata::Quirk::plain_lba_order) == plain);
            }
        }
    }
}

TEST_CASE("a garbage entry is implausible, and its neighbours are not") {
    sim::Sectors sectors = drive_with_errors(3).sectors();
    for (std::size_t i = 0; i < 124; ++i) {
        rewrite(sectors, extended_log, 128 + i, 1, i * 167 + 13);
    }
    const auto doubts = doubts_about(sectors);
    CHECK(doubts.at(0).empty());
    CHECK(!doubts.at(1).empty());
    CHECK(doubts.at(2).empty());
}

TEST_CASE("resets, refused commands and link errors are believable") {
    const auto drive = sim::SimulatedDrive{}
                           .hardware_reset()
                           .software_reset()
                           .fail_link(Lba{8})
                           .refuse({.opcode = 0xf4, .count = 1})
                           .fail_address(Lba{3'907'029'170});
    CHECK(doubts_about(drive.sectors()) == std::vector<std::string>(3));
}

TEST_CASE("a host that keeps asking for sectors far beyond the drive is believed") {
    sim::SimulatedDrive drive;
    for (std::uint64_t i = 0; i < 4; ++i) {
        drive.fail_address(Lba{0x8ec'1941'fdf0 + 8 * i});
    }
    CHECK(doubts_about(drive.sectors()) == std::vector<std::string>(4));
}

TEST_CASE("a slot is a command, a reset or a fill pattern") {
    CHECK(kind_of_slot({.control = 0x08, .opcode = 0x25}) == Command::Slot::command);
    CHECK(kind_of_slot({.control = 0xff, .uptime = Uptime{5}}) == Command::Slot::hardware_reset);
    CHECK(kind_of_slot({.control = 0x0c}) == Command::Slot::software_reset);
    CHECK(kind_of_slot(
              {{}, 0xff, 0xffff, 0xffff, 0xffff'ffff'ffff, 0xff, 0xff, Uptime{0xffff'ffff}}) ==
          Command::Slot::garbage);
}

TEST_CASE("a saturated count says nothing about where the index counts from") {
    const Validated checked(
        drive_with_errors(6, {.logs = {.extended = 1}, .earlier_errors = 65'536}));
    CHECK(checked.evidence.ata.corrections.empty());
    CHECK(checked.errors(extended_log).ring.order_known);
}

}  // namespace dw::test
