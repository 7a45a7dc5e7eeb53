#include <doctest/doctest.h>

#include <algorithm>

#include "analyzer/inspect/fields.hpp"
#include "corpus/simulator/nvme/drive.hpp"

namespace dw::test {

TEST_CASE("every byte of an NVMe log is in one field, and the fields say what happened") {
    sim::SimulatedNvmeDrive drive({.vendor_bytes = 3});
    drive.set_clock().fail_read(Lba{77}).snapshot_health().commit_firmware("NEW").start_self_test();
    drive.format(sim::FormatErase::crypto).sanitize(sim::SanitizeAction::overwrite).vendor_event();
    std::vector<std::string> values;
    for (const auto& log : drive.sectors()) {
        INFO(to_string(log.first));
        std::size_t covered = 0;
        for (const Field& field :
             fields_of(log.first, LogBytes(log.second), 0, log.second.size())) {
            REQUIRE(field.offset == covered);
            covered += field.length;
            values.push_back(field.value);
        }
        CHECK(covered == log.second.size());
    }
    for (const std::string_view value :
         {"4502h: unrecovered read error", "24h: Extended, aborted by a format",
          "00000401h: cryptographic erase", "00000003h: overwrite", "\"NEW\"", "311 K, 38 Celsius",
          "2021-01-01 00:00:01 UTC, as set by a host"}) {
        INFO(value);
        CHECK(std::find(values.begin(), values.end(), value) != values.end());
    }
}

}  // namespace dw::test
