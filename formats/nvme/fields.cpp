#include "formats/nvme/fields.hpp"

#include "formats/base/text.hpp"

namespace dw::nvme {

std::string text_at(ByteView view, std::size_t at, std::size_t size) {
    return std::string(trim(as_text(view.sub(at, size).bytes())));
}

Count count_at(ByteView view, std::size_t at) {
    const ByteView field = view.sub(at, 16);
    const bool oversized = field.u64(8) != 0;
    return {
        .origin = field.origin(), .value = oversized ? 0 : field.u64(0), .oversized = oversized};
}

Timestamp timestamp_at(ByteView view, std::size_t at) {
    const std::uint8_t flags = view.u8(at + 6);
    return {
        .value = std::chrono::milliseconds(static_cast<std::int64_t>(view.u48(at))),
        .set_by_host = (flags >> 1 & 7) == 1,
        .may_have_paused = bit(flags, 0),
    };
}

std::optional<int> celsius(std::uint16_t kelvin) {
    return kelvin == 0 ? std::nullopt : std::optional(kelvin - 273);
}

}  // namespace dw::nvme
