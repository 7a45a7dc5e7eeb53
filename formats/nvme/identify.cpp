#include "formats/nvme/identify.hpp"

#include <limits>

#include "formats/nvme/fields.hpp"

namespace dw::nvme {
namespace {

std::optional<std::uint64_t> capacity_at(ByteView page, std::size_t at) {
    const Count bytes = count_at(page, at);
    return bytes.value == 0 ? std::nullopt : std::optional(bytes.value);
}

}  // namespace

Controller decode_controller(ByteView page) {
    return {
        .origin = page.origin(),
        .model = text_at(page, 24, 40),
        .serial = text_at(page, 4, 20),
        .firmware = text_at(page, 64, 8),
        .version = page.u32(80),
        .max_transfer = page.u8(77),
        .admin_commands = page.u16(256),
        .log_attributes = page.u8(261),
        .error_slots = page.u8(262) + 1U,
        .total_capacity = capacity_at(page, 280),
        .unallocated_capacity = capacity_at(page, 296),
        .sanitize_kinds = page.u32(328),
        .event_log_limit = std::uint64_t{page.u32(352)} << 16,
        .namespaces = page.u32(516),
    };
}

std::optional<Namespace> decode_namespace(ByteView page) {
    if (page.u64(0) == 0) {
        return std::nullopt;
    }
    const ByteView format = page.sub(128 + 4 * format_in_use(page.u8(26)), 4);
    return namespace_of(page.origin(), page.u64(0), format.u8(2));
}

Namespace namespace_of(Origin origin, std::uint64_t size, std::uint64_t sector_bits) {
    if (sector_bits < 9 || sector_bits > 30) {
        return {.origin = origin};
    }
    const bool fits = size <= std::numeric_limits<std::uint64_t>::max() >> sector_bits;
    return {
        .origin = origin,
        .size = fits ? std::optional(size << sector_bits) : std::nullopt,
        .sector_size = 1U << sector_bits,
    };
}

std::size_t format_in_use(std::uint8_t flbas) {
    return (flbas & 0x0fU) | (flbas & 0x60U) >> 1;
}

std::optional<bool> keeps_log(const Controller& controller, LogId id) {
    const auto any_of_bits = [](const auto& field, unsigned mask) {
        return field ? std::optional((*field & mask) != 0) : std::nullopt;
    };
    if (id == self_test_log_id) {
        return any_of_bits(controller.admin_commands, 0x10);
    }
    if (id == event_log_id) {
        return any_of_bits(controller.log_attributes, 0x10);
    }
    if (id == sanitize_log_id) {
        return any_of_bits(controller.sanitize_kinds, 0x07);
    }
    const bool mandatory = id == error_log_id || id == health_log_id || id == firmware_log_id;
    return mandatory ? std::optional(true) : std::nullopt;
}

bool reads_log_parts(const Controller& controller) {
    return bit(controller.log_attributes.value_or(0), 2);
}

bool retains_events(const Controller& controller) {
    return controller.version.value_or(0) >= 0x00010300;
}

}  // namespace dw::nvme
