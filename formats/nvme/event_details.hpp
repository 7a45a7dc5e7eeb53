#pragma once

#include "formats/nvme/records.hpp"

namespace dw::nvme {

// How many bytes of data an event of this type needs; 0 for a type that we do not read.
[[nodiscard]] std::size_t least_data_size(std::uint8_t type);

// The data of a persistent event, which must be at least that long.
[[nodiscard]] PersistentEvent::Detail decode_event_detail(std::uint8_t type, ByteView data);

}  // namespace dw::nvme
