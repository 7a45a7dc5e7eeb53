#pragma once

#include <span>
#include <string_view>

#include "formats/ata/records.hpp"

namespace dw::ata {

struct StatisticLayout {
    std::uint8_t page = 0;
    std::uint16_t offset = 0;
    std::uint8_t width = 0;  // bytes
    std::string_view name;
    bool is_signed = false;
};

// The statistics that the standard defines.
[[nodiscard]] std::span<const StatisticLayout> statistic_layouts();

// Log 04h.
[[nodiscard]] Statistics decode_statistics(LogId id, const LogBytes& log);

[[nodiscard]] const Statistic* find_statistic(const Records& records, std::uint8_t page,
                                              std::uint16_t offset);

}  // namespace dw::ata
