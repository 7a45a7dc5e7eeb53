#include "formats/nvme/self_test_log.hpp"

#include <algorithm>

namespace dw::nvme {
namespace {

template <typename T>
std::optional<T> only_if(bool valid, T value) {
    return valid ? std::optional(value) : std::nullopt;
}

SelfTest decode_self_test(ByteView entry) {
    const auto result = static_cast<std::uint8_t>(entry.u8(0) & 0x0f);
    const std::uint8_t valid = entry.u8(2);
    return {
        .origin = entry.origin(),
        .type = static_cast<std::uint8_t>(entry.u8(0) >> 4),
        .result = result,
        .hours = entry.u64(4),
        .segment = only_if(result == 7, entry.u8(1)),
        .namespace_id = only_if(bit(valid, 0) && entry.u32(12) != 0xffff'ffff, entry.u32(12)),
        .lba = only_if(bit(valid, 1), Lba{entry.u64(16)}),
        .status_type = only_if(bit(valid, 2), static_cast<std::uint8_t>(entry.u8(24) & 7)),
        .status_code = only_if(bit(valid, 3), entry.u8(25)),
    };
}

}  // namespace

// Twenty results, newest first. Some firmware leaves unused slots zero instead of marking them.
std::optional<SelfTestLog> decode_self_test_log(const LogBytes& bytes) {
    const auto head = bytes.view(0, 4 + self_test_entry_size);
    if (!head) {
        return std::nullopt;
    }
    SelfTestLog log{
        .origin = head->sub(0, 4).origin(),
        .running = static_cast<std::uint8_t>(head->u8(0) & 0x0f),
        .percent_done = static_cast<std::uint8_t>(head->u8(1) & 0x7f),
    };
    for (std::size_t slot = 0; slot < self_test_slots; ++slot) {
        const auto entry = bytes.view(4 + slot * self_test_entry_size, self_test_entry_size);
        if (entry && !entry->all_zero() && (entry->u8(0) & 0x0f) != self_test_unused) {
            log.entries.push_back(decode_self_test(*entry));
        }
    }
    std::reverse(log.entries.begin(), log.entries.end());
    return log;
}

}  // namespace dw::nvme
