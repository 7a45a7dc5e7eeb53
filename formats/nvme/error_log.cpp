#include "formats/nvme/error_log.hpp"

#include <algorithm>

#include "formats/nvme/fields.hpp"

namespace dw::nvme {
namespace {

ErrorEntry decode_error_entry(ByteView entry, std::uint32_t slot) {
    const auto lba = unless_all_ones(entry.u64(16));
    return {
        .origin = entry.origin(),
        .slot = slot,
        .number = entry.u64(0),
        .queue = unless_all_ones(entry.u16(8)),
        .command_id = unless_all_ones(entry.u16(10)),
        .status = entry.u16(12),
        .parameter = unless_all_ones(entry.u16(14)),
        .lba = lba ? std::optional(Lba{*lba}) : std::nullopt,
        .namespace_id = unless_all_ones(entry.u32(24)),
        .opcode = entry.u8(63) == 1 ? std::optional(entry.u8(31)) : std::nullopt,
    };
}

}  // namespace

// Newest first, with no index and no stamps. Number 0 marks a slot that is unused or lost.
std::optional<ErrorLog> decode_error_log(const LogBytes& bytes) {
    ErrorLog log{.origin = {.offset = 0}};
    std::uint32_t slot = 0;
    for (; slot < most_error_slots; ++slot) {
        const auto entry = bytes.view(slot * error_entry_size, error_entry_size);
        if (!entry) {
            break;
        }
        if (entry->u64(0) != 0) {
            log.entries.push_back(decode_error_entry(*entry, slot));
        }
    }
    if (slot == 0) {
        return std::nullopt;
    }
    log.origin.length = static_cast<std::uint32_t>(slot * error_entry_size);
    log.slots_read = slot;
    std::reverse(log.entries.begin(), log.entries.end());
    return log;
}

}  // namespace dw::nvme
