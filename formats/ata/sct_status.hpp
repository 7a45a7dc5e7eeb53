#pragma once

#include "formats/ata/records.hpp"

namespace dw::ata {

// Log E0h.
[[nodiscard]] SctStatus decode_sct_status(LogId id, ByteView page);

}  // namespace dw::ata
