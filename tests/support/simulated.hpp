#pragma once

// Drives and sectors that several test programs need. Link dw_exhibit.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "corpus/exhibit/exhibit.hpp"

namespace dw::test {

// Error N, from 1, happened in hour N at LBA N.
inline sim::SimulatedDrive drive_with_errors(std::size_t errors, const sim::DriveSpec& spec = {}) {
    sim::SimulatedDrive drive(spec);
    for (std::size_t number = 1; number <= errors; ++number) {
        drive.run_until(PowerOnHours{number}).fail_read(Lba{number});
    }
    return drive;
}

// Changes one field of a log as firmware would, so that a checksum still holds.
inline void rewrite(sim::Sectors& sectors, LogId id, std::size_t offset, std::size_t width,
                    std::uint64_t value) {
    sim::FieldWriter(sectors.at(id)).put(offset, width, value);
    sim::fix_checksum(sectors.at(id), offset / page_size);
}

template <typename Log>
Log log_named(const std::vector<Log>& logs, LogId id) {
    const auto found = std::ranges::find(logs, id, &Log::id);
    if (found == logs.end()) {
        throw std::out_of_range(to_string(id) + " is not among the logs");
    }
    return *found;
}

}  // namespace dw::test
