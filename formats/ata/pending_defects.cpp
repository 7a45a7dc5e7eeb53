#include "formats/ata/pending_defects.hpp"

#include <algorithm>

namespace dw::ata {

// A count, then 16-byte descriptors that run on across pages. No checksum.
std::optional<PendingDefects> decode_pending_defects(const LogBytes& log) {
    const auto header = log.view(0, 16);
    if (!header) {
        return std::nullopt;
    }
    PendingDefects defects{.count = header->u32(0)};
    const std::size_t held = std::min<std::size_t>(defects.count, log.end() / 16 - 1);
    for (std::size_t i = 1; i <= held; ++i) {
        const auto descriptor = log.view(16 * i, 16);
        if (!descriptor || descriptor->all_zero()) {
            continue;
        }
        PendingDefect defect{.origin = descriptor->origin(), .lba = Lba{descriptor->u64(8)}};
        if (const std::uint32_t hours = descriptor->u32(0); hours != 0xffff'ffff) {
            defect.hours = PowerOnHours{hours};
        }
        defects.entries.push_back(defect);
    }
    return defects;
}

}  // namespace dw::ata
