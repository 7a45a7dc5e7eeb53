#pragma once

#include "formats/nvme/records.hpp"

namespace dw::nvme {

inline constexpr std::size_t sanitize_log_size = 512;

// Log 81h.
[[nodiscard]] SanitizeStatus decode_sanitize_status(ByteView page);

}  // namespace dw::nvme
