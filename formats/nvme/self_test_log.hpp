#pragma once

#include "formats/nvme/records.hpp"

namespace dw::nvme {

inline constexpr std::size_t self_test_log_size = 564;
inline constexpr std::size_t self_test_entry_size = 28;
inline constexpr std::size_t self_test_slots = 20;
inline constexpr std::uint8_t self_test_unused = 0x0f;

// Log 06h, as far as it was captured. Nothing unless one whole slot was.
[[nodiscard]] std::optional<SelfTestLog> decode_self_test_log(const LogBytes& bytes);

}  // namespace dw::nvme
