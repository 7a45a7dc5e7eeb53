#include "formats/nvme/event_details.hpp"

#include <array>

#include "formats/nvme/fields.hpp"
#include "formats/nvme/health_log.hpp"

namespace dw::nvme {
namespace {

PersistentEvent::FirmwareCommit decode_firmware_commit(ByteView data) {
    return {
        .old_revision = text_at(data, 0, 8),
        .new_revision = text_at(data, 8, 8),
        .action = data.u8(16),
        .slot = data.u8(17),
        .status_type = data.u8(18),
        .status_code = data.u8(19),
    };
}

// One descriptor follows for each controller. They share a supply, so the first one serves.
PersistentEvent::PowerOn decode_power_on(ByteView data) {
    const ByteView controller = data.sub(8, 36);
    return {.firmware = text_at(data, 0, 8),
            .power_cycle = controller.u32(16),
            .powered_for = controller.u64(20)};
}

}  // namespace

std::size_t least_data_size(std::uint8_t type) {
    constexpr std::array<std::size_t, 11> sizes{0, health_log_size, 20, 16, 44, 2, 48, 12, 6, 8, 4};
    return type < sizes.size() ? sizes.at(type) : 0;
}

PersistentEvent::Detail decode_event_detail(std::uint8_t type, ByteView data) {
    using Event = PersistentEvent;
    switch (type) {
        case 0x01: return decode_health(data.sub(0, health_log_size));
        case 0x02: return decode_firmware_commit(data);
        case 0x03: return Event::ClockChange{timestamp_at(data, 0)};
        case 0x04: return decode_power_on(data);
        case 0x05: return Event::HardwareError{data.u16(0)};
        case 0x06: return Event::NamespaceChange{data.u32(0), data.u64(8), data.u32(44)};
        case 0x07: return Event::FormatStart{data.u32(0), data.u8(4), data.u32(8)};
        case 0x08: return Event::FormatEnd{data.u32(0), data.u8(5)};
        case 0x09: return Event::SanitizeStart{data.u32(4)};
        case 0x0a: return Event::SanitizeEnd{data.u16(2)};
        default: return {};
    }
}

}  // namespace dw::nvme
