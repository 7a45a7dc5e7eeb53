#include "formats/ata/pass_through.hpp"

#include <algorithm>

namespace dw::ata {
namespace {

std::uint64_t three_bytes_from(ByteView view, std::size_t at, std::size_t step) {
    return std::uint64_t{view.u8(at)} | std::uint64_t{view.u8(at + step)} << 8 |
           std::uint64_t{view.u8(at + 2 * step)} << 16;
}

Registers status_return_descriptor(ByteView descriptor) {
    const bool extended = bit(descriptor.u8(2), 0);
    const std::uint64_t upper = extended ? three_bytes_from(descriptor, 6, 2) : 0;
    return {
        .error = descriptor.u8(3),
        .status = descriptor.u8(13),
        .device = descriptor.u8(12),
        .lba = upper << 24 | three_bytes_from(descriptor, 7, 2),
        .lba_is_48_bit = extended,
    };
}

Sense descriptor_sense(ByteView view) {
    Sense sense{
        .key = static_cast<std::uint8_t>(view.u8(1) & 0x0f), .asc = view.u8(2), .ascq = view.u8(3)};
    const std::size_t end = std::min(view.size(), std::size_t{8} + view.u8(7));
    for (std::size_t at = 8; at + 14 <= end; at += std::size_t{2} + view.u8(at + 1)) {
        if (view.u8(at) == 0x09 && view.u8(at + 1) >= 0x0c) {
            sense.registers = status_return_descriptor(view.sub(at, 14));
            break;
        }
    }
    return sense;
}

// Ready, not busy, and reporting an error: what tells a status register from other sense bytes.
bool is_error_status(std::uint8_t status) {
    return (status & 0xc1) == 0x41;
}

Sense fixed_sense(ByteView view) {
    Sense sense{
        .key = static_cast<std::uint8_t>(view.u8(2) & 0x0f),
        .asc = view.u8(12),
        .ascq = view.u8(13),
    };
    const bool announced = sense.asc == 0x00 && sense.ascq == 0x1d;
    if (view.sub(3, 4).all_zero()) {
        if (is_error_status(view.u8(9))) {
            sense.registers = {.error = view.u8(8), .status = view.u8(9), .device = view.u8(10)};
        }
    } else if (announced || is_error_status(view.u8(4))) {
        const std::uint8_t flags = view.u8(8);
        sense.registers = {
            .error = view.u8(3),
            .status = view.u8(4),
            .device = view.u8(5),
            .lba = three_bytes_from(view, 9, 1),
            .lba_is_48_bit = bit(flags, 7) && !bit(flags, 5),  // bit 5: upper bytes were cut off
        };
    }
    return sense;
}

// Some USB bridges return only the first byte of the two.
std::optional<bool> health_verdict(std::uint64_t lba) {
    switch (lba >> 8 & 0xffff) {
        case 0xc24f:
        case 0x004f: return true;
        case 0x2cf4:
        case 0x00f4: return false;
        default: return std::nullopt;
    }
}

std::optional<std::uint64_t> native_last_lba(std::uint8_t opcode, const Registers& registers) {
    if ((opcode == 0x27 || opcode == 0x78) && registers.lba_is_48_bit) {
        return registers.lba;
    }
    if (opcode == 0xf8 && registers.lba) {
        constexpr std::uint64_t capped = 0x0ffffffe;
        const std::uint64_t last = (registers.device & 0x0fU) << 24 | (*registers.lba & 0xffffff);
        return last < capped ? std::optional(last) : std::nullopt;
    }
    return std::nullopt;
}

}  // namespace

std::optional<Sense> decode_sense(ByteSpan bytes) {
    const ByteView view(bytes);
    const unsigned format = bytes.empty() ? 0 : bytes[0] & 0x7fU;
    if (format == 0x72 && bytes.size() >= 8) {
        return descriptor_sense(view);
    }
    if (format == 0x70 && bytes.size() >= 14) {
        return fixed_sense(view);
    }
    return std::nullopt;
}

void decode_register_reply(ByteSpan cdb, ByteSpan sense, Records& records) {
    const bool wide = cdb.size() == 16 && cdb[0] == 0x85;
    if (!wide && !(cdb.size() == 12 && cdb[0] == 0xa1)) {
        return;
    }
    const auto decoded = decode_sense(sense);
    if (!decoded || !decoded->registers || decoded->registers->failed()) {
        return;
    }
    const Registers& registers = *decoded->registers;
    const std::uint8_t opcode = cdb[wide ? 14 : 9];
    if (opcode == 0xb0 && cdb[wide ? 4 : 3] == 0xda && registers.lba) {
        records.smart_healthy = health_verdict(*registers.lba);
    } else if (const auto last = native_last_lba(opcode, registers)) {
        // Less than the accessible size is impossible: a bridge has lost some of the registers.
        const std::uint64_t accessible =
            records.identify ? records.identify->sectors.value_or(0) : 0;
        if (*last != 0 && *last + 1 >= accessible) {
            records.native_max = Lba{*last};
        }
    }
}

}  // namespace dw::ata
