#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/base/bytes.hpp"
#include "formats/base/log_id.hpp"

namespace dw {

// Some bytes of a log, read by the standard layout: no firmware correction is applied.
struct Field {
    enum class Kind : std::uint8_t {
        data,
        checksum,
        reserved,  // should be zero
        vendor,    // the manufacturer's own
        unused,    // an empty slot
        unread,    // we know no layout for these bytes
    };
    std::uint32_t offset = 0;  // from the start of the log
    std::uint32_t length = 0;
    std::string section;  // "slot 3, command 5"; may be empty
    std::string name;     // "opcode"
    std::string value;    // "25h, READ DMA EXT"; already printable
    Kind kind = Kind::data;
    bool amiss = false;  // a wrong checksum, or reserved bytes that are not zero
};

// The fields that touch a range, ascending. Each captured byte of the range is in exactly one.
[[nodiscard]] std::vector<Field> fields_of(LogId log, const LogBytes& bytes, std::size_t offset,
                                           std::size_t length);

}  // namespace dw
