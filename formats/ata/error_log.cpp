#include "formats/ata/error_log.hpp"

#include <algorithm>
#include <array>

#include "formats/ata/quirks.hpp"
#include "formats/ata/ring.hpp"

namespace dw::ata {
namespace {

// Log 03h stores LBA 0A0B0C0D0E0Fh as 0F 0C 0E 0B 0D 0A. These are the places of those bytes.
constexpr std::array<unsigned, 6> interleaving{0, 24, 8, 32, 16, 40};

CommandSlot decode_command_28(ByteView command) {
    return {
        .origin = command.origin(),
        .control = command.u8(0),
        .features = command.u8(1),
        .count = command.u8(2),
        .lba = command.integer(3, 3),
        .device = command.u8(6),
        .opcode = command.u8(7),
        .uptime = Uptime{command.u32(8)},
    };
}

CommandSlot decode_command_48(ByteView command) {
    return {
        .origin = command.origin(),
        .control = command.u8(0),
        .features = command.u16(1),
        .count = command.u16(3),
        .lba = interleaved_lba(command, 5),
        .device = command.u8(11),
        .opcode = command.u8(12),
        .uptime = Uptime{command.u32(14)},
    };
}

std::vector<CommandSlot> used_commands(ByteView entry, std::size_t size,
                                       CommandSlot (*decode)(ByteView)) {
    std::vector<CommandSlot> commands;
    commands.reserve(5);
    for (std::size_t slot = 0; slot < 5; ++slot) {
        if (const ByteView command = entry.sub(slot * size, size); !command.all_zero()) {
            commands.push_back(decode(command));
        }
    }
    return commands;
}

ErrorEntry decode_error_28(const RingSlot& place) {
    const ByteView result = place.bytes.sub(60, 30);
    return {
        .origin = place.bytes.origin(),
        .slot = place.slot,
        .age = place.age,
        .commands = used_commands(place.bytes, 12, decode_command_28),
        .error = result.u8(1),
        .status = result.u8(7),
        .count = result.u8(2),
        .lba = result.integer(3, 3),
        .device = result.u8(6),
        .state = result.u8(27),
        .hours = result.u16(28),
    };
}

ErrorEntry decode_error_48(const RingSlot& place) {
    const ByteView result = place.bytes.sub(90, 34);
    return {
        .origin = place.bytes.origin(),
        .slot = place.slot,
        .age = place.age,
        .commands = used_commands(place.bytes, 18, decode_command_48),
        .error = result.u8(1),
        .status = result.u8(11),
        .count = result.u16(2),
        .lba = interleaved_lba(result, 4),
        .device = result.u8(10),
        .state = result.u8(31),
        .hours = result.u16(32),
    };
}

// A dump without a directory may hold only the first pages. An index beyond them shows that, if it
// fits the count; otherwise the pages held are taken for the whole ring.
void allow_for_longer_ring(Ring& ring, std::uint16_t count, std::uint32_t per_page,
                           std::uint32_t most_pages) {
    const std::uint32_t held = *ring.slots;
    if (count <= held || ring.index == 0U) {
        return;
    }
    const std::uint32_t longest = std::min<std::uint32_t>(most_pages * per_page, count + per_page);
    for (std::uint32_t slots = held + per_page; slots <= longest; slots += per_page) {
        if (index_after(count, slots) == ring.index ||
            (count == saturated_count && ring.index <= held)) {
            ring.size_in_doubt = true;
            ring.slots = ring.index > held ? slots : held;
            return;
        }
    }
}

}  // namespace

ErrorLog decode_error_log(LogId id, const LogBytes& log, std::optional<std::uint16_t> listed,
                          std::vector<Correction>& corrections) {
    ErrorLog decoded{.id = id};
    const bool extended = is_extended(decoded);
    const RingLayout layout = ring_layout(decoded.id);
    const std::uint32_t most_pages = extended ? 0xffff : id.address == 0x02 ? 51 : 1;
    decoded.ring.slots = layout.per_page * std::min(ring_pages(log, listed), most_pages);

    if (const auto count = log.view(extended ? 500 : 452, 2)) {
        decoded.count = count->u16(0);
    }
    if (const auto header = log.view(0, 4)) {
        decoded.ring.version = header->u8(0);
        decoded.ring.index = extended ? header->u16(2) : header->u8(1);
        if (extended && decoded.count.value_or(0) != 0) {
            take_index_from_byte_1(id, *header, decoded.ring, corrections);
        }
    }
    if (!listed && decoded.count) {
        allow_for_longer_ring(decoded.ring, *decoded.count, layout.per_page, most_pages);
    }
    for (const RingSlot& place : walk_ring(log, layout, decoded.ring)) {
        decoded.entries.push_back(extended ? decode_error_48(place) : decode_error_28(place));
    }
    return decoded;
}

std::uint64_t interleaved_lba(ByteView entry, std::size_t at) {
    std::uint64_t lba = 0;
    for (std::size_t i = 0; i < interleaving.size(); ++i) {
        lba |= std::uint64_t{entry.u8(at + i)} << interleaving[i];
    }
    return lba;
}

std::uint64_t as_plain_lba(std::uint64_t interleaved) {
    std::uint64_t plain = 0;
    for (std::size_t i = 0; i < interleaving.size(); ++i) {
        plain |= (interleaved >> interleaving[i] & 0xff) << (8 * i);
    }
    return plain;
}

std::uint64_t as_interleaved_lba(std::uint64_t plain) {
    std::uint64_t lba = 0;
    for (std::size_t i = 0; i < interleaving.size(); ++i) {
        lba |= (plain >> (8 * i) & 0xff) << interleaving[i];
    }
    return lba;
}

std::string_view state_name(std::uint8_t state) {
    constexpr std::array<std::string_view, 5> names{"unknown", "sleeping", "in standby",
                                                    "active or idle", "running a self-test"};
    const unsigned code = state & 15U;
    return code < names.size() ? names.at(code) : code <= 10 ? "reserved" : "manufacturer's own";
}

}  // namespace dw::ata
