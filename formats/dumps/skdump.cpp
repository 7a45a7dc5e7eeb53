// `skdump --save`: blocks of a four-letter tag, a big-endian length and that many bytes.

#include <fmt/core.h>

#include <algorithm>

#include "formats/dumps/kind.hpp"

namespace dw::dumps {
namespace {

constexpr std::size_t block_header = 8;

std::optional<LogId> log_of_tag(std::string_view tag) {
    if (tag == "IDFY") {
        return LogId::identify();
    }
    if (tag == "SMDT") {
        return LogId::smart_data();
    }
    return tag == "SMTH" ? std::optional(LogId::smart_thresholds()) : std::nullopt;
}

std::size_t big_endian_32(ByteSpan bytes) {
    std::size_t value = 0;
    for (const std::uint8_t byte : bytes.first(4)) {
        value = value << 8U | byte;
    }
    return value;
}

}  // namespace

std::vector<Part> read_skdump(const Input& input) {
    if (!as_text(input.bytes).starts_with({"IDFY\0\0\2\0", block_header})) {
        return {};
    }
    Part part{.tool = "skdump"};
    ByteSpan rest = input.bytes;
    bool whole = true;
    while (whole && rest.size() > block_header) {
        const std::string_view tag = as_text(rest.first(4));
        const std::size_t stated = big_endian_32(rest.subspan(4));
        const ByteSpan data =
            rest.subspan(block_header, std::min(stated, rest.size() - block_header));
        const auto log = log_of_tag(tag);
        if (log && stated == page_size && find_log(part.evidence, *log) == nullptr) {
            add_bytes(part, *log, LogBytes(Bytes(data.begin(), data.end())));
        } else if (tag == "SMST" && data.size() == 4) {
            part.evidence.ata.smart_healthy = big_endian_32(data) != 0;
        } else {
            break;
        }
        whole = data.size() == stated;
        rest = rest.subspan(block_header + data.size());
    }
    if (!rest.empty()) {
        part.evidence.notices.push_back(
            {.kind = rest.size() <= block_header + 4 ? Notice::Kind::log_truncated
                                                     : Notice::Kind::layout_unread,
             .text = fmt::format("The file holds no whole block of a known kind from byte {} on.",
                                 input.bytes.size() - rest.size())});
    }
    return {std::move(part)};
}

}  // namespace dw::dumps
