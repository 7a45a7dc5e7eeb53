#include "formats/ata/self_test_log.hpp"

#include <doctest/doctest.h>

#include "tests/formats/ata/decoded.hpp"

namespace dw::test {
namespace {

// Test N, from 1, ran in hour N.
sim::SimulatedDrive tested_drive(std::uint32_t tests, const sim::DriveSpec& spec = {}) {
    sim::SimulatedDrive drive(spec);
    for (std::uint32_t number = 1; number <= tests; ++number) {
        drive.run_until(PowerOnHours{number}).self_test();
    }
    return drive;
}

}  // namespace

TEST_CASE("a self-test log is unrolled when empty, part full, exactly full and wrapped") {
    for (const std::uint16_t pages : {std::uint16_t{1}, std::uint16_t{2}}) {
        for (const std::uint32_t tests : {0U, 1U, 19U, 20U, 21U, 22U, 38U, 39U, 57U}) {
            INFO(tests, " tests, ", pages, " pages");
            const auto logs =
                records_of(tested_drive(tests, {.logs = {.extended_self_test = pages}}))
                    .self_test_logs;
            const auto newest = [&](std::uint32_t slots) {
                return from_to(tests - std::min(tests, slots) + 1, tests);
            };
            CHECK(hours_in(log_named(logs, LogId::smart(0x06))) == newest(21));
            CHECK(hours_in(log_named(logs, LogId::gpl(0x07))) == newest(19U * pages));
        }
    }
}

TEST_CASE("a damaged self-test log still gives its whole descriptors") {
    sim::Sectors sectors = tested_drive(4).sectors();
    rewrite(sectors, LogId::gpl(0x07), 2, 2, 20);
    sectors.at(LogId::smart(0x06)).resize(2 + 3 * 24 + 5);
    const auto logs = records_of(sectors).self_test_logs;
    CHECK(hours_in(log_named(logs, LogId::gpl(0x07))) == from_to(1, 4));
    CHECK(hours_in(log_named(logs, LogId::smart(0x06))) == from_to(1, 3));
    for (const ata::SelfTestLog& log : logs) {
        CHECK(!log.ring.order_known);
    }
}

TEST_CASE("only a failed self-test has an LBA, and all ones is none") {
    const auto drive = sim::SimulatedDrive{}
                           .self_test({.lba = Lba{77}})
                           .self_test({.status = 0x79})
                           .fail_self_test(Lba{3'000'000'123});
    for (const ata::SelfTestLog& log : records_of(drive).self_test_logs) {
        REQUIRE(log.entries.size() == 3);
        CHECK(!log.entries[0].lba);
        CHECK(!log.entries[1].lba);
        CHECK(log.entries[2].lba == Lba{3'000'000'123});
        CHECK(log.entries[2].type == 0x02);
        CHECK(log.entries[2].status == 0x79);
    }
}

TEST_CASE("misplaced self-test indexes and swapped descriptors are put right, by name") {
    const ata::Records records = records_of(tested_drive(
        23, {.quirks = {.swapped_self_test_log = true, .self_test_index_in_byte_1 = true}}));
    const ata::SelfTestLog log = log_named(records.self_test_logs, LogId::smart(0x06));
    CHECK(hours_in(log) == from_to(3, 23));
    CHECK(log.entries.back().type == 0x01);
    CHECK(log.entries.back().status == 0x00);
    CHECK(hours_in(log_named(records.self_test_logs, LogId::gpl(0x07))) == from_to(5, 23));
    REQUIRE(records.corrections.size() == 2);
    CHECK(records.corrections[0].quirk == ata::Quirk::swapped_self_test_log);
    CHECK(records.corrections[1].quirk == ata::Quirk::index_in_byte_1);
}

TEST_CASE("a self-test's result is in the high nibble of its status") {
    CHECK(ata::self_test_result(0x00) == ata::TestResult::passed);
    CHECK(ata::self_test_result(0x19) == ata::TestResult::stopped);
    CHECK(ata::self_test_result(0x24) == ata::TestResult::stopped);
    CHECK(ata::self_test_result(0x70) == ata::TestResult::failed);
    CHECK(ata::self_test_result(0xa0) == ata::TestResult::unknown);
    CHECK(ata::self_test_result(0xf9) == ata::TestResult::running);
}

TEST_CASE("the selective log gives the spans in use") {
    CHECK(records_of(sim::SimulatedDrive{}).selective->spans.empty());
    const auto log =
        records_of(sim::SimulatedDrive{}.select_span(Lba{0}, Lba{1ULL << 33U})).selective;
    REQUIRE(log->spans.size() == 1);
    CHECK(log->spans[0].first == Lba{0});
    CHECK(log->spans[0].last == Lba{1ULL << 33U});
}

}  // namespace dw::test
