#pragma once

#include "formats/nvme/records.hpp"

namespace dw::nvme {

inline constexpr std::size_t health_log_size = 512;
inline constexpr std::uint64_t bytes_per_data_unit = 512'000;

// Log 02h, or the copy of it in a persistent event.
[[nodiscard]] Health decode_health(ByteView page);

}  // namespace dw::nvme
