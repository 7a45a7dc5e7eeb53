#pragma once

#include <cstdint>
#include <optional>

#include "formats/base/bytes.hpp"
#include "formats/base/log_id.hpp"

namespace dw::ata {

// Byte 511 of a page, and what it must be for the page to sum to 0.
struct PageChecksum {
    std::uint8_t stored = 0;
    std::uint8_t computed = 0;
    [[nodiscard]] bool holds() const { return stored == computed; }
};

// Nothing where this page of this log has no checksum.
[[nodiscard]] std::optional<PageChecksum> page_checksum(LogId log, std::size_t number,
                                                        ByteView page);

// Whether every page of the log has one, whatever it holds.
[[nodiscard]] bool is_checksummed(LogId log);

}  // namespace dw::ata
