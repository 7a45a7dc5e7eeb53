#include "formats/nvme/firmware_log.hpp"

#include <utility>

#include "formats/nvme/fields.hpp"

namespace dw::nvme {

FirmwareLog decode_firmware_log(ByteView page) {
    FirmwareLog log = firmware_log_of(page.origin(), page.u8(0));
    for (std::uint8_t slot = 1; slot <= firmware_slots; ++slot) {
        const ByteView field = page.sub(std::size_t{8} * slot, 8);
        if (std::string revision = text_at(field, 0, 8); !revision.empty()) {
            log.slots.push_back({field.origin(), slot, std::move(revision)});
        }
    }
    return log;
}

FirmwareLog firmware_log_of(Origin origin, std::uint8_t active_info) {
    return {
        .origin = origin,
        .active = static_cast<std::uint8_t>(active_info & 7),
        .next = static_cast<std::uint8_t>(active_info >> 4 & 7),
    };
}

}  // namespace dw::nvme
