#pragma once

#include "formats/nvme/records.hpp"

namespace dw::nvme {

inline constexpr std::size_t health_log_size = 512;

// Log 02h, or the copy of it in a persistent event.
[[nodiscard]] Health decode_health(ByteView page);

}  // namespace dw::nvme
