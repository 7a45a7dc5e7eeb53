#pragma once

#include <cstddef>
#include <optional>

#include "formats/dumps/text/lines.hpp"

namespace dw::dumps {

struct HexBlock {
    LogBytes bytes;  // each row at its offset, so that lost rows leave a hole
    std::size_t lines = 0;
    bool words = false;
    bool offsets = false;
};

// The hex dump that begins at the first line. Rows are bytes or 16-bit words, bare or after an
// offset in hex, octal or decimal that counts bytes or words; the layout is the one under which
// the offsets add up. Words are little-endian values, except in xxd's layout. With `repeats`, a
// "*" stands for more of the row before. A dump ends at the size of the largest log.
[[nodiscard]] std::optional<HexBlock> read_hex_block(Lines lines, bool repeats = false);

// Reads the block that follows the heading at `at`, if any, and claims its lines.
[[nodiscard]] LogBytes take_hex_after(Lines lines, std::size_t at);

}  // namespace dw::dumps
