#include "formats/ata/statistics.hpp"

#include <array>

namespace dw::ata {

std::span<const StatisticLayout> statistic_layouts() {
    static constexpr auto table = std::to_array<StatisticLayout>({
        {1, 8, 4, "power-on resets"},
        {1, 16, 4, "power-on hours"},
        {1, 24, 6, "sectors written"},
        {1, 32, 6, "write commands"},
        {1, 40, 6, "sectors read"},
        {1, 48, 6, "read commands"},
        {1, 56, 6, "date and time, in ms"},
        {1, 64, 4, "pending errors"},
        {1, 72, 2, "workload utilization"},
        {1, 80, 6, "usage rate"},
        {1, 88, 7, "resource availability"},
        {1, 96, 1, "random write resources used"},
        {2, 8, 4, "free falls"},
        {2, 16, 4, "shocks over the limit"},
        {3, 8, 4, "spindle hours"},
        {3, 16, 4, "head flying hours"},
        {3, 24, 4, "head loads"},
        {3, 32, 4, "reallocated sectors"},
        {3, 40, 4, "read recovery attempts"},
        {3, 48, 4, "start failures"},
        {3, 56, 4, "reallocation candidates"},
        {3, 64, 4, "high-priority unloads"},
        {4, 8, 4, "reported uncorrectable errors"},
        {4, 16, 4, "resets during a command"},
        {4, 24, 4, "physical element status changes"},
        {5, 8, 1, "current temperature", true},
        {5, 16, 1, "short-term average temperature", true},
        {5, 24, 1, "long-term average temperature", true},
        {5, 32, 1, "highest temperature", true},
        {5, 40, 1, "lowest temperature", true},
        {5, 48, 1, "highest short-term average", true},
        {5, 56, 1, "lowest short-term average", true},
        {5, 64, 1, "highest long-term average", true},
        {5, 72, 1, "lowest long-term average", true},
        {5, 80, 4, "minutes too hot"},
        {5, 88, 1, "rated maximum temperature", true},
        {5, 96, 4, "minutes too cold"},
        {5, 104, 1, "rated minimum temperature", true},
        {6, 8, 4, "hardware resets"},
        {6, 16, 4, "asynchronous signal recoveries"},
        {6, 24, 4, "interface CRC errors"},
        {7, 8, 1, "percent of endurance used"},
    });
    return table;
}

// Only the defined statistics are read, because some drives leave garbage after them.
Statistics decode_statistics(LogId id, const LogBytes& log) {
    Statistics statistics{.id = id};
    for (const StatisticLayout& layout : statistic_layouts()) {
        const auto header = log.view(layout.page * page_size, 8);
        const auto field = log.view(layout.page * page_size + layout.offset, 8);
        const bool page_is_there = header && header->u16(0) != 0 && header->u8(2) == layout.page;
        // Supported and valid, and a true value, not one normalized to a scale of the maker's.
        if (!page_is_there || !field || (field->u8(7) & 0xe0) != 0xc0) {
            continue;
        }
        const auto value = static_cast<std::int64_t>(field->integer(0, layout.width));
        statistics.values.push_back({
            .origin = field->origin(),
            .page = layout.page,
            .offset = layout.offset,
            .value = layout.is_signed && value >= 0x80 ? value - 0x100 : value,
        });
    }
    return statistics;
}

const Statistic* find_statistic(const Records& records, std::uint8_t page, std::uint16_t offset) {
    if (records.statistics) {
        for (const Statistic& statistic : records.statistics->values) {
            if (statistic.page == page && statistic.offset == offset) {
                return &statistic;
            }
        }
    }
    return nullptr;
}

}  // namespace dw::ata
