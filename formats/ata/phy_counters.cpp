#include "formats/ata/phy_counters.hpp"

namespace dw::ata {

// From byte 4: an identifier that carries the value's length in words, then the value.
std::vector<PhyCounter> decode_phy_counters(ByteView page) {
    constexpr std::size_t checksum_at = 511;
    std::vector<PhyCounter> counters;
    for (std::size_t at = 4; at + 2 <= checksum_at;) {
        const std::uint16_t identifier = page.u16(at);
        const std::size_t width = std::size_t{2} * (identifier >> 12U & 7U);
        const auto id = static_cast<std::uint16_t>(identifier & 0x8fff);
        if (id == 0 || width == 0 || width > 8 || at + 2 + width > checksum_at) {
            break;
        }
        const ByteView value = page.sub(at + 2, width);
        counters.push_back({
            .origin = page.sub(at, 2 + width).origin(),
            .id = id,
            .value = value.integer(0, width),
            .saturated = value.filled_with(0xff),
        });
        at += 2 + width;
    }
    return counters;
}

std::string_view phy_counter_name(std::uint16_t id) {
    switch (id) {
        case 0x001: return "commands failed with a link CRC error";
        case 0x002: return "data frames rejected";
        case 0x003: return "data frames from the drive rejected";
        case 0x004: return "data frames to the drive rejected";
        case 0x005: return "other frames rejected";
        case 0x006: return "other frames from the drive rejected";
        case 0x007: return "other frames to the drive rejected";
        case 0x008: return "other frames sent again";
        case 0x009: return "link drops";
        case 0x00a: return "link resets answered";
        case 0x00b: return "CRC errors in received frames";
        case 0x00d: return "other errors in received frames";
        case 0x00f: return "data frames to the drive rejected for CRC";
        case 0x010: return "data frames to the drive rejected otherwise";
        case 0x012: return "other frames to the drive rejected for CRC";
        case 0x013: return "other frames to the drive rejected otherwise";
        default: return bit(id, 15) ? "manufacturer's own counter" : "unknown counter";
    }
}

}  // namespace dw::ata
