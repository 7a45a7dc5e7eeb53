#pragma once

// The simulator's encoders. Each adds its logs, and the places of their entries, to a snapshot.

#include <cstddef>
#include <cstdint>
#include <vector>

#include "corpus/simulator/field_writer.hpp"
#include "corpus/simulator/state.hpp"

namespace dw::sim {

void encode_identity(const DriveState& drive, Snapshot& out);     // IDENTIFY, DCO
void encode_counters(const DriveState& drive, Snapshot& out);     // SMART data, 04h, 11h, A6h, E0h
void encode_error_logs(const DriveState& drive, Snapshot& out);   // 01h, 02h, 03h
void encode_test_logs(const DriveState& drive, Snapshot& out);    // 06h, 07h, 09h
void encode_fault_lists(const DriveState& drive, Snapshot& out);  // 0Ch, 10h, 21h, 22h
void encode_directories(const DriveState& drive, Snapshot& out);  // of the logs added so far

// Where a ring's slots lie.
struct RingLayout {
    LogId log;
    std::size_t pages = 1;
    std::size_t per_page = 0;
    std::size_t first = 0;  // offset of a page's first entry
    std::size_t entry_size = 0;

    [[nodiscard]] std::size_t slots() const { return pages * per_page; }
    // From 1, after this many entries were written; 0 for none.
    [[nodiscard]] std::size_t index(std::uint64_t written) const {
        return written == 0 ? 0 : (written - 1) % slots() + 1;
    }
};

inline Bytes& add_log(Snapshot& out, LogId log, std::size_t pages = 1) {
    return out.sectors[log] = Bytes(pages * page_size);
}

// Adds a log that holds the newest of `events`, as if `earlier` entries had gone before them.
template <typename Encode>
Bytes& add_ring(const DriveState& drive, Snapshot& out, const RingLayout& ring,
                const std::vector<std::size_t>& events, std::uint64_t earlier, Encode encode) {
    Bytes& log = add_log(out, ring.log, ring.pages);
    const std::size_t lost = events.size() > ring.slots() ? events.size() - ring.slots() : 0;
    for (std::size_t i = lost; i < events.size(); ++i) {
        const std::size_t slot = (earlier + i) % ring.slots();
        const std::size_t offset =
            slot / ring.per_page * page_size + ring.first + slot % ring.per_page * ring.entry_size;
        encode(FieldWriter(log, offset), drive.events[events[i]]);
        out.placements.push_back({events[i], ring.log, static_cast<std::uint32_t>(offset)});
    }
    return log;
}

}  // namespace dw::sim
