#include "formats/ata/ncq_error.hpp"

namespace dw::ata {

std::optional<NcqError> decode_ncq_error(ByteView page) {
    const ByteView record = page.sub(0, 23);
    if (!bit(record.u8(2), 0) && record.u8(3) == 0) {
        return std::nullopt;
    }
    const auto tag = static_cast<std::uint8_t>(record.u8(0) & 0x1f);
    return NcqError{
        .origin = record.origin(),
        .tag = bit(record.u8(0), 7) ? std::nullopt : std::optional(tag),
        .status = record.u8(2),
        .error = record.u8(3),
        .lba = Lba{record.integer(4, 3) | record.integer(8, 3) << 24},  // byte 7 is the device
        .count = record.u16(12),
        .sense_key = record.u8(14),
        .asc = record.u8(15),
        .ascq = record.u8(16),
    };
}

}  // namespace dw::ata
