#include <doctest/doctest.h>

#include <array>

#include "analyzer/validate/ata_checks.hpp"
#include "tests/analyzer/validate/validated.hpp"

namespace dw::test {
namespace {

struct CountedRing {
    LogId id;
    std::uint32_t slots = 0;
    std::size_t index_at = 0;  // which is also its width
    std::size_t count_at = 0;
};

constexpr std::array<CountedRing, 5> counted_rings{{
    {LogId::smart(0x01), 5, 1, 452},
    {LogId::smart(0x02), 15, 1, 452},
    {LogId::gpl(0x03), 16, 2, 500},
    {LogId::gpl(0x21), 31, 1, 2},
    {LogId::gpl(0x22), 31, 1, 2},
}};

// As many errors in each of the five logs.
sim::Sectors after_errors_everywhere(std::uint32_t errors) {
    auto drive = drive_with_errors(errors, {.logs = {.comprehensive = 3, .streams = true}});
    for (std::uint32_t i = 0; i < errors; ++i) {
        drive.fail_stream(sim::Stream::read, Lba{i}).fail_stream(sim::Stream::write, Lba{i});
    }
    return drive.sectors();
}

Validated with_field(std::uint32_t errors, LogId id, std::size_t offset, std::size_t width,
                     std::uint64_t value) {
    sim::Sectors sectors = after_errors_everywhere(errors);
    if (id.address < 0x21) {
        rewrite(sectors, id, offset, width, value);
    } else {
        sim::FieldWriter(sectors.at(id)).put(offset, width, value);
    }
    return Validated(sectors);
}

std::string on_page_0(std::string_view code, LogId id) {
    return std::string(code) + " " + to_string(id) + "/0";
}

}  // namespace

TEST_CASE("empty, part full, exactly full and wrapped logs are all valid") {
    for (const std::uint32_t errors : {0U, 1U, 4U, 5U, 6U, 15U, 16U, 17U, 31U, 32U, 256U}) {
        CAPTURE(errors);
        const Validated checked(after_errors_everywhere(errors));
        CHECK(checked.findings() == "");
        for (const LogSummary& log : checked.result.logs) {
            CHECK(log.status == LogStatus::valid);
        }
        for (const CountedRing& ring : counted_rings) {
            CHECK(checked.log(ring.id).error_count == errors);
            CHECK(checked.log(ring.id).entries == std::min(errors, ring.slots));
        }
    }
}

TEST_CASE("a saturated count is remarked on, is no fault, and numbers nothing") {
    for (const CountedRing& ring : counted_rings) {
        const Validated checked = with_field(40, ring.id, ring.count_at, 2, 0xffff);
        CHECK(checked.findings() == on_page_0("count-saturated", ring.id));
        CHECK(checked.log(ring.id).status == LogStatus::valid);
    }
    const LogId id = LogId::gpl(0x03);
    CHECK(can_be_numbered(Validated(drive_with_errors(20, {.earlier_errors = 65'514})).errors(id)));
    CHECK(
        !can_be_numbered(Validated(drive_with_errors(20, {.earlier_errors = 65'515})).errors(id)));
}

TEST_CASE("a wrong version is a fault, and the entries are still given") {
    for (const CountedRing& ring : counted_rings) {
        const Validated checked = with_field(3, ring.id, 0, 1, 9);
        CHECK(checked.findings() == on_page_0("version-unexpected", ring.id));
        CHECK(checked.log(ring.id).version == 9);
        CHECK(checked.log(ring.id).entries == 3);
    }
}

TEST_CASE("an index past the ring, or of 0 beside entries, is out of range") {
    for (const CountedRing& ring : counted_rings) {
        for (const std::uint32_t index : {0U, ring.slots + 1}) {
            const Validated checked = with_field(3, ring.id, ring.index_at, ring.index_at, index);
            CHECK(checked.findings() == on_page_0("index-out-of-range", ring.id));
            CHECK(checked.log(ring.id).status == LogStatus::faulty);
            CHECK(checked.log(ring.id).entries == 3);
        }
    }
}

TEST_CASE("a count that does not fit the index, or is below the entries, is a mismatch") {
    for (const CountedRing& ring : counted_rings) {
        for (const std::uint32_t count : {42U, 40 % ring.slots}) {
            CHECK(with_field(40, ring.id, ring.count_at, 2, count).findings() ==
                  on_page_0("count-index-mismatch", ring.id));
        }
    }
    const LogId id = LogId::gpl(0x03);
    CHECK(!can_be_numbered(with_field(40, id, 500, 2, 42).errors(id)));
}

TEST_CASE("a count without entries is remarked on, and is no fault") {
    const Validated checked(drive_with_errors(7, {.logs = {.summary = false, .comprehensive = 0},
                                                  .quirks = {.count_without_entries = true}}));
    CHECK(checked.findings() == "count-without-entries gpl:03/0");
    CHECK(checked.log(LogId::gpl(0x03)).status == LogStatus::valid);
    CHECK(checked.log(LogId::gpl(0x03)).error_count == 7);
}

TEST_CASE("a self-test log's version and index are checked") {
    sim::Sectors sectors = sim::SimulatedDrive{}.self_test().self_test().sectors();
    rewrite(sectors, LogId::smart(0x06), 508, 1, 22);
    rewrite(sectors, LogId::gpl(0x07), 0, 1, 2);
    CHECK(Validated(sectors).findings() ==
          "index-out-of-range smart:06/0; version-unexpected gpl:07/0");
}

TEST_CASE("a count of more pending defects than are listed is reported") {
    sim::Sectors sectors = sim::SimulatedDrive{}.mark_pending(Lba{5}).sectors();
    sectors.at(LogId::gpl(0x0c)).at(0) = 200;
    CHECK(Validated(sectors).findings() == "log-truncated gpl:0c/0");
}

}  // namespace dw::test
