#pragma once

#include "formats/ata/records.hpp"

namespace dw::ata {

// Logs 21h and 22h.
[[nodiscard]] StreamLog decode_stream_log(LogId id, const LogBytes& log);

}  // namespace dw::ata
