#pragma once

#include "formats/nvme/records.hpp"

namespace dw::nvme {

inline constexpr std::size_t firmware_log_size = 512;
inline constexpr std::uint8_t firmware_slots = 7;

// Log 03h.
[[nodiscard]] FirmwareLog decode_firmware_log(ByteView page);

// The log without its slots, from its "active firmware info" byte.
[[nodiscard]] FirmwareLog firmware_log_of(Origin origin, std::uint8_t active_info);

}  // namespace dw::nvme
