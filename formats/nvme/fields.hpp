#pragma once

// Field types that several NVMe structures share.

#include <concepts>
#include <limits>
#include <optional>
#include <string>

#include "formats/nvme/records.hpp"

namespace dw::nvme {

// Space-padded ASCII, without ATA's byte swap.
[[nodiscard]] std::string text_at(ByteView view, std::size_t at, std::size_t size);

[[nodiscard]] Count count_at(ByteView view, std::size_t at);
[[nodiscard]] Timestamp timestamp_at(ByteView view, std::size_t at);

// Nothing for 0, which reports no temperature.
[[nodiscard]] std::optional<int> celsius(std::uint16_t kelvin);

// A field of all ones does not apply.
template <std::unsigned_integral T>
[[nodiscard]] std::optional<T> unless_all_ones(T value) {
    return value == std::numeric_limits<T>::max() ? std::nullopt : std::optional(value);
}

}  // namespace dw::nvme
