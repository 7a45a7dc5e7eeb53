#pragma once

// The answers that an ATA drive gives in its registers, which reach us inside SCSI sense data.

#include <cstdint>
#include <optional>

#include "formats/ata/records.hpp"

namespace dw::ata {

struct Registers {
    std::uint8_t error = 0;
    std::uint8_t status = 0;
    std::uint8_t device = 0;
    std::optional<std::uint64_t> lba;  // as many bits as the sense data carries
    bool lba_is_48_bit = false;

    [[nodiscard]] bool failed() const { return bit(status, 0) || bit(status, 5); }
};

struct Sense {
    std::uint8_t key = 0;
    std::uint8_t asc = 0;
    std::uint8_t ascq = 0;
    std::optional<Registers> registers;
};

// Reads descriptor format, fixed format, and the fixed format of Linux 6.1, which has the
// registers at the wrong offsets. Nothing for any other bytes.
[[nodiscard]] std::optional<Sense> decode_sense(ByteSpan bytes);

// Takes the health verdict or the native size from the reply to the ATA PASS-THROUGH command that
// asked for it. Other commands, and replies that do not show the answer, change nothing.
void decode_register_reply(ByteSpan cdb, ByteSpan sense, Records& records);

}  // namespace dw::ata
