#include "formats/ata/sct_status.hpp"

namespace dw::ata {
namespace {

std::optional<int> celsius(std::uint8_t byte) {
    if (byte == 0x80) {
        return std::nullopt;
    }
    return byte < 0x80 ? int{byte} : int{byte} - 0x100;
}

}  // namespace

SctStatus decode_sct_status(LogId id, ByteView page) {
    const std::uint16_t format = page.u16(0);
    if (format != 2 && format != 3) {
        return {.id = id, .origin = page.origin(), .format = format};
    }
    // Early format-2 drives keep no minimum, and leave these fields zero.
    const bool keeps_minimum =
        format == 3 || page.u8(201) != 0 || page.u8(203) != 0 || !page.sub(206, 8).all_zero();
    return {
        .id = id,
        .origin = page.origin(),
        .format = format,
        .state = page.u8(10),
        .filled_by_write_same = bit(page.u32(6), 0),
        .temperature = celsius(page.u8(200)),
        .lifetime_min = keeps_minimum ? celsius(page.u8(203)) : std::nullopt,
        .lifetime_max = celsius(page.u8(204)),
    };
}

}  // namespace dw::ata
