#pragma once

#include "formats/ata/records.hpp"

namespace dw::ata {

// Log 0Ch.
[[nodiscard]] std::optional<PendingDefects> decode_pending_defects(const LogBytes& log);

}  // namespace dw::ata
