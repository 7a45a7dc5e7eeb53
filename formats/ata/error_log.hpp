#pragma once

#include "formats/ata/records.hpp"
#include "formats/ata/ring.hpp"

namespace dw::ata {

// Logs 01h, 02h and 03h. `listed` is the size that the directory gives. A misplaced index is
// put right, and added to `corrections`.
[[nodiscard]] ErrorLog decode_error_log(LogId id, const LogBytes& log,
                                        std::optional<std::uint16_t> listed,
                                        std::vector<Correction>& corrections);

// Whether the log holds 48-bit registers.
[[nodiscard]] constexpr bool is_extended(const ErrorLog& log) {
    return log.id.address == 0x03;
}

// What the drive was doing when it met an error: "active or idle".
[[nodiscard]] std::string_view state_name(std::uint8_t state);

// The six LBA bytes of log 03h, which are not in plain order.
[[nodiscard]] std::uint64_t interleaved_lba(ByteView entry, std::size_t at);

// What an interleaved 48-bit LBA would be if its six bytes were plain little-endian.
[[nodiscard]] std::uint64_t as_plain_lba(std::uint64_t interleaved);

// The reverse: what an LBA that was taken as plain little-endian is by the standard.
[[nodiscard]] std::uint64_t as_interleaved_lba(std::uint64_t plain);

}  // namespace dw::ata
