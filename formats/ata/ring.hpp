#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "formats/ata/records.hpp"

namespace dw::ata {

// Where a ring's entries lie. Every page repeats the layout of the first.
struct RingLayout {
    std::size_t first_offset = 0;
    std::size_t entry_size = 0;
    std::uint32_t per_page = 0;
};

// Of the error logs 01h to 03h, and the self-test logs 06h and 07h.
[[nodiscard]] constexpr RingLayout ring_layout(LogId log) {
    switch (log.address) {
        case 0x03: return {4, 124, 4};
        case 0x06: return {2, 24, 21};
        case 0x07: return {4, 26, 19};
        default: return {2, 90, 5};
    }
}

// Nothing where the log may be of any length, and its `pages` are not known.
[[nodiscard]] constexpr std::optional<std::uint32_t> ring_slots(
    LogId log, std::optional<std::uint16_t> pages) {
    const bool one_page = log.address == 0x01 || log.address == 0x06;
    return pages || one_page ? std::optional(ring_layout(log).per_page * pages.value_or(1))
                             : std::nullopt;
}

struct RingSlot {
    ByteView bytes;
    std::uint32_t slot = 0;
    std::optional<std::uint32_t> age;
};

// Nothing if the slot was not captured.
[[nodiscard]] std::optional<ByteView> slot_bytes(const LogBytes& log, RingLayout layout,
                                                 std::uint32_t slot);

// The slots that were captured and are not all zero, oldest first. If the index names no slot
// they come in slot order, and `ring.order_known` is cleared.
[[nodiscard]] std::vector<RingSlot> walk_ring(const LogBytes& log, RingLayout layout, Ring& ring);

// How many pages the ring spans. That is more than were captured if the dump is cut off, and
// fewer if it was padded with empty pages.
[[nodiscard]] std::uint32_t ring_pages(const LogBytes& log, std::optional<std::uint16_t> listed);

// The index that `count` errors leave in a ring that began at its first slot.
[[nodiscard]] std::uint32_t index_after(std::uint32_t count, std::uint32_t slots);

}  // namespace dw::ata
