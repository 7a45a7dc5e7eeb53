#pragma once

#include "formats/ata/records.hpp"

namespace dw::ata {

[[nodiscard]] SmartData decode_smart_data(ByteView page);
[[nodiscard]] std::map<std::uint8_t, std::uint8_t> decode_thresholds(ByteView page);

[[nodiscard]] const Attribute* find_attribute(const Records& records, std::uint8_t id);

}  // namespace dw::ata
