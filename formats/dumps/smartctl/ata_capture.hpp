#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/dumps/capture.hpp"

namespace dw::dumps {

// Adds what is ATA's own in smartctl's account of the logs, in text or in JSON.
class AtaCapture : public Capture {
public:
    using Capture::Capture;

    [[nodiscard]] ata::Records& records() { return evidence().ata; }

    // Takes note of one of smartctl's warnings and refusals, if the text is one.
    enum class Message : std::uint8_t { none, warning, refusal };
    Message read_message(std::string_view text, std::uint32_t line);

    // Drops the health verdict if the text says that it is smartctl's opinion, not the drive's.
    bool read_doubt_of_health(std::string_view text);

    // Nothing if the run said nothing of an ATA drive.
    [[nodiscard]] std::optional<Part> finish() &&;

private:
    void doubt_unsupported_logs();
    void list_unprinted_logs();
    void explain_short_tables();
};

}  // namespace dw::dumps
