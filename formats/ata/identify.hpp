#pragma once

#include "formats/ata/records.hpp"

namespace dw::ata {

// The drive's size, where it was captured.
[[nodiscard]] inline std::optional<std::uint64_t> sectors_of(const Records& records) {
    return records.identify ? records.identify->sectors : std::nullopt;
}

[[nodiscard]] Identify decode_identify(ByteView page);

// Some drivers hand IDENTIFY over with its strings already in reading order.
[[nodiscard]] bool strings_look_unswapped(ByteView page);

// A space-padded string with the two bytes of each word exchanged.
[[nodiscard]] std::string ata_string(ByteView field);

// The last LBA of a DEVICE CONFIGURATION IDENTIFY page.
[[nodiscard]] std::optional<Lba> decode_dco_max(ByteView page);

}  // namespace dw::ata
