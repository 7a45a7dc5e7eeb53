#pragma once

#include "formats/nvme/records.hpp"

namespace dw::nvme {

inline constexpr std::size_t event_log_header_size = 512;
inline constexpr std::size_t event_header_size = 24;

// The header of log 0Dh alone, without events. Its lengths are as stated, and unchecked.
[[nodiscard]] EventLog decode_event_log_header(ByteView header);

// Log 0Dh. Nothing unless its header was captured. Only an event's lengths lead to the next, so
// reading stops at one that points outside the log, and `faults` says why.
[[nodiscard]] std::optional<EventLog> decode_event_log(const LogBytes& bytes);

}  // namespace dw::nvme
