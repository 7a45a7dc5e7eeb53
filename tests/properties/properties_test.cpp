// RC_PARAMS="seed=7 max_success=10000" tries other cases than the fixed ones, and more of them.

#include <doctest/doctest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <cstdlib>

#include "analyzer/validate/validate.hpp"
#include "corpus/scenario/random_history.hpp"
#include "formats/ata/checksum.hpp"
#include "tests/support/simulated.hpp"

namespace dw::test {
namespace {

template <typename Property>
bool holds(Property property) {
    ::setenv("RC_PARAMS", "seed=1 max_success=200", 0);
    return rc::check(property);
}

// From 0 to below `limit`, over the whole range however early the case.
std::uint64_t any_below(std::uint64_t limit) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::uint64_t>(0, limit));
}

template <typename T>
T any_value() {
    return static_cast<T>(any_below(std::uint64_t{1} << (8 * sizeof(T))));
}

sim::Command any_wide_command() {
    return {.opcode = 0x25,
            .features = any_value<std::uint16_t>(),
            .count = any_value<std::uint16_t>(),
            .lba = any_below(1ULL << 48U),
            .device = any_value<std::uint8_t>(),
            .control = any_value<std::uint8_t>(),
            .uptime = Uptime{any_below(1ULL << 40U)}};
}

// The offsets of a log's entries, oldest first, as the simulator placed them.
std::vector<std::uint32_t> placed_in(const sim::Snapshot& snapshot, LogId log) {
    std::vector<std::uint32_t> offsets;
    for (const sim::Placement& entry : snapshot.placements) {
        if (entry.log == log) {
            offsets.push_back(entry.offset);
        }
    }
    return offsets;
}

template <typename Log>
bool are_where_placed(const std::vector<Log>& logs, const sim::Snapshot& snapshot) {
    return std::ranges::all_of(logs, [&](const Log& log) {
        return std::ranges::equal(log.entries, placed_in(snapshot, log.id), {},
                                  [](const auto& entry) { return entry.origin.offset; });
    });
}

}  // namespace

TEST_CASE("any registers that the simulator encodes decode back") {
    CHECK(holds([] {
        std::vector<sim::Command> commands(1 + any_below(5));
        std::ranges::generate(commands, any_wide_command);
        const sim::Fault fault{any_value<std::uint8_t>(),  any_value<std::uint8_t>(),
                               any_value<std::uint16_t>(), any_below(1ULL << 48U),
                               any_value<std::uint8_t>(),  any_value<std::uint8_t>()};
        const PowerOnHours hour{any_below(200'000)};
        const Evidence evidence =
            sim::evidence_of(sim::SimulatedDrive{}.run_until(hour).log_entry(commands, fault));

        RC_ASSERT(evidence.ata.error_logs.size() == 3U);
        for (const ata::ErrorLog& log : evidence.ata.error_logs) {
            const bool wide = log.id.address == 0x03;
            const std::uint64_t word = wide ? 0xffff : 0xff;
            const std::uint64_t address = wide ? 0xffff'ffff'ffff : 0xff'ffff;
            const auto same_command = [&](const ata::CommandSlot& slot, const sim::Command& sent) {
                return slot.opcode == sent.opcode && slot.features == (sent.features & word) &&
                       slot.count == (sent.count & word) && slot.lba == (sent.lba & address) &&
                       slot.device == sent.device && slot.control == sent.control &&
                       slot.uptime == *sent.uptime % (1LL << 32U);
            };
            const ata::ErrorEntry& entry = log.entries.at(0);
            const bool same_commands = std::ranges::equal(entry.commands, commands, same_command);
            const bool same_result = entry.error == fault.error && entry.status == fault.status &&
                                     entry.count == (fault.count & word) &&
                                     entry.lba == (fault.lba & address) &&
                                     entry.device == fault.device && entry.state == fault.state &&
                                     entry.hours == hour.count() % 65'536;
            RC_ASSERT(same_commands);
            RC_ASSERT(same_result);
        }
    }));
}

TEST_CASE("after any history, every ring decodes to its surviving entries, oldest first") {
    CHECK(holds([](std::uint64_t seed) {
        const sim::Snapshot snapshot = sim::random_history(seed).readings.back().snapshot;
        const ata::Records records = sim::evidence_of(snapshot).ata;
        RC_ASSERT(!records.error_logs.empty());
        RC_ASSERT(are_where_placed(records.error_logs, snapshot));
        RC_ASSERT(are_where_placed(records.self_test_logs, snapshot));
        RC_ASSERT(are_where_placed(records.stream_logs, snapshot));
    }));
}

TEST_CASE("any one changed byte of a checksummed page is reported, with its log and page") {
    CHECK(holds([](std::uint64_t seed) {
        sim::Sectors sectors = sim::random_history(seed).drive.sectors();
        std::vector<LogId> guarded{LogId::identify()};
        for (const auto& entry : sectors) {
            if (ata::is_checksummed(entry.first)) {
                guarded.push_back(entry.first);
            }
        }
        const LogId id = guarded.at(any_below(guarded.size()));
        const std::size_t offset = any_below(sectors.at(id).size());
        // Without A5h in this byte, IDENTIFY has no checksum.
        RC_PRE(id != LogId::identify() || offset != 510);
        sectors.at(id).at(offset) ^= static_cast<std::uint8_t>(1 + any_below(255));

        Evidence evidence = sim::evidence_of(sectors);
        correct(evidence);
        const bool reported =
            std::ranges::any_of(validate(evidence).findings, [&](const Finding& f) {
                return f.code == "checksum-mismatch" && f.log == id && f.page == offset / page_size;
            });
        RC_ASSERT(reported);
    }));
}

}  // namespace dw::test
