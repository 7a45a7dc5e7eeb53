#pragma once

#include "formats/nvme/records.hpp"

namespace dw::nvme {

inline constexpr std::size_t error_entry_size = 64;
inline constexpr std::uint32_t most_error_slots = 256;

// Log 01h, up to its first hole. Nothing unless one whole slot was captured.
[[nodiscard]] std::optional<ErrorLog> decode_error_log(const LogBytes& bytes);

}  // namespace dw::nvme
