#pragma once

#include "formats/ata/records.hpp"

namespace dw::ata {

// Log A6h. Nothing without the FARM signature, since other makers use the address too, and
// nothing for the copy that was saved at the factory.
[[nodiscard]] std::optional<Farm> decode_farm(const LogBytes& log);

}  // namespace dw::ata
