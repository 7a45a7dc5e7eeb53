#include <doctest/doctest.h>

#include "tests/formats/ata/decoded.hpp"

namespace dw::test {
namespace {

// Error N, from 1, is at LBA N.
sim::SimulatedDrive streaming_drive(sim::Stream stream, std::uint64_t errors) {
    sim::SimulatedDrive drive({.logs = {.streams = true}});
    for (std::uint64_t number = 1; number <= errors; ++number) {
        drive.fail_stream(stream, Lba{number});
    }
    return drive;
}

Numbers lbas_in(const ata::StreamLog& log) {
    Numbers lbas;
    for (const ata::StreamEntry& entry : log.entries) {
        lbas.push_back(entry.lba.value);
    }
    return lbas;
}

}  // namespace

TEST_CASE("the stream error logs") {
    for (const sim::Stream stream : {sim::Stream::write, sim::Stream::read}) {
        const LogId id = LogId::gpl(stream == sim::Stream::write ? 0x21 : 0x22);
        const auto decoded = [&](const sim::Sectors& sectors) {
            return log_named(records_of(sectors).stream_logs, id);
        };
        const auto after = [&](std::uint64_t n) { return streaming_drive(stream, n).sectors(); };

        SUBCASE(("empty " + to_string(id)).c_str()) {
            const ata::StreamLog log = decoded(after(0));
            CHECK(log.ring.version == 2);
            CHECK(log.count == 0);
            CHECK(log.entries.empty());
        }
        SUBCASE(("part full, exactly full and wrapped " + to_string(id)).c_str()) {
            CHECK(lbas_in(decoded(after(3))) == from_to(1, 3));
            CHECK(lbas_in(decoded(after(31))) == from_to(1, 31));
            CHECK(lbas_in(decoded(after(32))) == from_to(2, 32));
            CHECK(lbas_in(decoded(after(70))) == from_to(40, 70));
            CHECK(decoded(after(70)).count == 70);
        }
        SUBCASE(("saturated " + to_string(id)).c_str()) {
            sim::Sectors sectors = after(40);
            sim::FieldWriter(sectors.at(id)).u16(2, 0xffff);
            CHECK(decoded(sectors).count == 0xffff);
            CHECK(lbas_in(decoded(sectors)) == from_to(10, 40));
        }
        SUBCASE(("damaged " + to_string(id)).c_str()) {
            sim::Sectors sectors = after(33);
            sectors.at(id).at(1) = 32;
            CHECK(!decoded(sectors).ring.order_known);
            CHECK(decoded(sectors).entries.size() == 31);
            sectors.at(id).resize(50);
            CHECK(lbas_in(decoded(sectors)) == Numbers{32, 33});
        }
    }
}

TEST_CASE("a stream entry has its status before its error, and a plain LBA") {
    const auto drive = streaming_drive(sim::Stream::read, 0)
                           .fail_stream(sim::Stream::read, Lba{0x0a0b'0c0d'0e0f}, 300);
    const auto entry = log_named(records_of(drive).stream_logs, LogId::gpl(0x22)).entries.at(0);
    CHECK(entry.origin == Origin{.offset = 16, .length = 16});
    CHECK(entry.status == 0x70);
    CHECK(entry.error == 0x40);
    CHECK(entry.lba == Lba{0x0a0b'0c0d'0e0f});
    CHECK(entry.sectors == 300);
}

}  // namespace dw::test
