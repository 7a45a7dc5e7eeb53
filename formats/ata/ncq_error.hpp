#pragma once

#include "formats/ata/records.hpp"

namespace dw::ata {

// Log 10h. Nothing if it holds no error.
[[nodiscard]] std::optional<NcqError> decode_ncq_error(ByteView page);

}  // namespace dw::ata
