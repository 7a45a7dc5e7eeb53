#include "formats/ata/error_log.hpp"

#include <doctest/doctest.h>

#include <array>

#include "formats/ata/decode.hpp"
#include "tests/formats/ata/decoded.hpp"

namespace dw::test {
namespace {

struct ErrorRing {
    LogId id;
    sim::Logs logs;
    std::uint32_t slots = 0;
    std::size_t index_at = 0;
};

const std::array<ErrorRing, 7> error_rings{{
    {LogId::smart(0x01), {}, 5, 1},
    {LogId::smart(0x02), {.comprehensive = 1}, 5, 1},
    {LogId::smart(0x02), {.comprehensive = 2}, 10, 1},
    {LogId::smart(0x02), {.comprehensive = 51}, 255, 1},
    {LogId::gpl(0x03), {.extended = 1}, 4, 2},
    {LogId::gpl(0x03), {.extended = 5}, 20, 2},
    {LogId::gpl(0x03), {.extended = 65}, 260, 2},
}};

template <typename Check>
void for_each_error_ring(Check check) {
    for (const ErrorRing& ring : error_rings) {
        INFO(to_string(ring.id), " with ", ring.slots, " slots");
        check(ring);
    }
}

template <typename DriveOrSectors>
ata::ErrorLog error_log(const DriveOrSectors& source, LogId id = LogId::gpl(0x03)) {
    return log_named(records_of(source).error_logs, id);
}

ata::ErrorLog after_errors(const ErrorRing& ring, std::size_t errors, std::uint64_t earlier = 0) {
    return error_log(drive_with_errors(errors, {.logs = ring.logs, .earlier_errors = earlier}),
                     ring.id);
}

}  // namespace

TEST_CASE("an empty error log has a count of 0 and no entries") {
    for_each_error_ring([](const ErrorRing& ring) {
        const ata::ErrorLog log = after_errors(ring, 0);
        CHECK(log.ring.version == 1);
        CHECK(log.ring.slots == ring.slots);
        CHECK(log.ring.index == 0);
        CHECK(log.ring.order_known);
        CHECK(log.count == 0);
        CHECK(log.entries.empty());
    });
}

TEST_CASE("a part full or exactly full error log gives every entry, oldest first") {
    for_each_error_ring([](const ErrorRing& ring) {
        for (const std::uint32_t errors : {1U, ring.slots - 1, ring.slots}) {
            const ata::ErrorLog log = after_errors(ring, errors);
            CHECK(log.count == errors);
            CHECK(log.ring.index == errors);
            REQUIRE(hours_in(log) == from_to(1, errors));
            CHECK(log.entries.front().slot == 0);
            CHECK(log.entries.front().age == errors - 1);
            CHECK(log.entries.back().age == 0);
        }
    });
}

TEST_CASE("a wrapped error log is unrolled, also where the index ends a page") {
    for_each_error_ring([](const ErrorRing& ring) {
        for (const std::uint32_t beyond : {1U, 4U, 5U, 6U, ring.slots}) {
            const ata::ErrorLog log = after_errors(ring, ring.slots + beyond);
            CHECK(log.count == ring.slots + beyond);
            CHECK(hours_in(log) == from_to(beyond + 1, ring.slots + beyond));
        }
    });
}

TEST_CASE("a saturated error log keeps its order, since the index goes on") {
    for_each_error_ring([](const ErrorRing& ring) {
        const ata::ErrorLog log = after_errors(ring, ring.slots + 2, 65'534);
        CHECK(log.count == 0xffff);
        CHECK(hours_in(log) == from_to(3, ring.slots + 2));
    });
}

TEST_CASE("a bad checksum does not stop an error log from being decoded") {
    for_each_error_ring([](const ErrorRing& ring) {
        sim::Sectors sectors = drive_with_errors(3, {.logs = ring.logs}).sectors();
        sectors.at(ring.id).at(511) ^= 0xff;
        CHECK(hours_in(error_log(sectors, ring.id)) == from_to(1, 3));
    });
}

TEST_CASE("with an index that names no slot, the entries come in slot order, age unknown") {
    for_each_error_ring([](const ErrorRing& ring) {
        for (const std::uint32_t index : {0U, ring.slots + 1}) {
            sim::Sectors sectors = drive_with_errors(ring.slots + 1, {.logs = ring.logs}).sectors();
            rewrite(sectors, ring.id, ring.index_at, ring.index_at, index);
            const ata::ErrorLog log = error_log(sectors, ring.id);
            CHECK(!log.ring.order_known);
            REQUIRE(log.entries.size() == ring.slots);
            CHECK(log.entries.front().hours == ring.slots + 1);
            CHECK(!log.entries.front().age);
        }
    });
}

TEST_CASE("an error log cut off anywhere gives its whole entries and invents no count") {
    const sim::Sectors whole = drive_with_errors(8, {.logs = {.extended = 2}}).sectors();
    const auto cut_at = [&](std::size_t size) {
        sim::Sectors sectors = whole;
        sectors.at(LogId::gpl(0x03)).resize(size);
        return error_log(sectors);
    };
    CHECK(!cut_at(3).ring.index);
    CHECK(cut_at(127).entries.empty());
    CHECK(hours_in(cut_at(128)) == Numbers{1});
    CHECK(!cut_at(501).count);
    CHECK(cut_at(512).count == 8);
    CHECK(cut_at(512).ring.slots == 8);
    CHECK(cut_at(512).entries.back().age == 4);
    CHECK(hours_in(cut_at(1011)) == from_to(1, 7));
}

TEST_CASE("a missing page takes only its own entries") {
    const Bytes whole =
        drive_with_errors(12, {.logs = {.extended = 3}}).sectors().at(LogId::gpl(0x03));
    LogBytes log;
    log.add(2 * page_size, ByteSpan(whole).last(page_size));
    ata::Records records;
    ata::decode_log(LogId::gpl(0x03), log, records);
    CHECK(hours_in(records.error_logs.at(0)) == from_to(9, 12));
    CHECK(!records.error_logs.at(0).ring.order_known);

    log.add(0, ByteSpan(whole).first(page_size));
    ata::decode_log(LogId::gpl(0x03), log, records);
    CHECK(hours_in(records.error_logs.at(0)) == Numbers{1, 2, 3, 4, 9, 10, 11, 12});
    CHECK(records.error_logs.at(0).ring.order_known);
}

TEST_CASE("empty pages after the listed size do not lengthen the ring") {
    sim::Sectors sectors = drive_with_errors(6, {.logs = {.extended = 1}}).sectors();
    sectors.at(LogId::gpl(0x03)).resize(8 * page_size);
    CHECK(error_log(sectors).ring.slots == 4);
    CHECK(error_log(sectors).entries.front().age == 3);
}

TEST_CASE("the last slot of a 16,383-page log is found") {
    const auto drive =
        drive_with_errors(2, {.logs = {.extended = 16'383}, .earlier_errors = 65'531});
    const ata::ErrorLog log = error_log(drive);
    REQUIRE(hours_in(log) == from_to(1, 2));
    CHECK(log.entries.front().origin.offset == 16'382 * page_size + 376);
    CHECK(log.entries.back().origin.offset == 4);
}

TEST_CASE("log 03h gives every register, and its LBA is interleaved") {
    const sim::Command command{0x25, 0x1122, 0x3344, 0x0a0b'0c0d'0e0f, 0x40, 0x08, Uptime{83'856}};
    const sim::Fault fault{0x40, 0x51, 0x5566, 0x0a0b'0c0d'0e10, 0x40, 0x34};
    const sim::Sectors sectors =
        sim::SimulatedDrive{}.run_until(PowerOnHours{18'983}).fail(command, fault).sectors();
    const Bytes& bytes = sectors.at(LogId::gpl(0x03));
    CHECK(Bytes(bytes.begin() + 81, bytes.begin() + 87) == Bytes{0xf, 0xc, 0xe, 0xb, 0xd, 0xa});

    const ata::ErrorEntry entry = error_log(sectors).entries.at(0);
    CHECK(entry.origin == Origin{.offset = 4, .length = 124});
    CHECK(entry.error == 0x40);
    CHECK(entry.status == 0x51);
    CHECK(entry.count == 0x5566);
    CHECK(entry.lba == 0x0a0b'0c0d'0e10);
    CHECK(entry.state == 0x34);
    CHECK(entry.hours == 18'983);
    REQUIRE(entry.commands.size() == 1);
    const ata::CommandSlot& slot = entry.commands[0];
    CHECK(slot.origin == Origin{.offset = 76, .length = 18});
    CHECK(slot.opcode == 0x25);
    CHECK(slot.features == 0x1122);
    CHECK(slot.count == 0x3344);
    CHECK(slot.lba == 0x0a0b'0c0d'0e0f);
    CHECK(slot.control == 0x08);
    CHECK(slot.uptime == Uptime{83'856});
    CHECK(ata::as_plain_lba(slot.lba) == 0x0a0d'0b0e'0c0f);
}

TEST_CASE("log 01h keeps bits 27:24 of an address in the device register") {
    const auto drive = sim::SimulatedDrive{}.fail_read(Lba{0x0234'5678}, sim::Transfer::dma28);
    const ata::ErrorEntry entry = error_log(drive, LogId::smart(0x01)).entries.at(0);
    CHECK(entry.origin == Origin{.offset = 2, .length = 90});
    CHECK(entry.lba == 0x34'5678);
    CHECK(entry.device == 0xe2);
    CHECK(entry.commands.at(0).opcode == 0xc8);
}

TEST_CASE("resets are among an entry's commands, in slot order") {
    const auto drive =
        sim::SimulatedDrive{}.write(Lba{8}).hardware_reset().software_reset().fail_read(Lba{9});
    for (const ata::ErrorLog& log : records_of(drive).error_logs) {
        Numbers controls;
        for (const ata::CommandSlot& slot : log.entries.at(0).commands) {
            controls.push_back(slot.control);
        }
        CHECK(controls == Numbers{0, 0xff, 0x04, 0});
    }
}

TEST_CASE("an index in byte 1 of log 03h is used, and the correction is kept once") {
    Evidence evidence =
        sim::evidence_of(drive_with_errors(18, {.quirks = {.error_index_in_byte_1 = true}}));
    decode_logs(evidence);
    CHECK(hours_in(log_named(evidence.ata.error_logs, LogId::gpl(0x03))) == from_to(3, 18));
    REQUIRE(evidence.ata.corrections.size() == 1);
    CHECK(evidence.ata.corrections[0].quirk == ata::Quirk::index_in_byte_1);
    CHECK(evidence.ata.corrections[0].corrected == "index 2");
}

}  // namespace dw::test
