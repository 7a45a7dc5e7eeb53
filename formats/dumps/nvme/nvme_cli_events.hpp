#pragma once

#include "formats/dumps/nvme/nvme_capture.hpp"

namespace dw::dumps {

// `nvme smart-log -o json`, whose members a health snapshot event has too. Returns whether every
// counter could be read.
bool read_nvme_cli_health(JsonValue log, nvme::Health& health);

// "2314903183438989651 (SIM2.0..)": the eight bytes as a number, then as text with dots for blanks.
[[nodiscard]] std::string nvme_cli_revision(JsonValue value);

// `nvme persistent-event-log -o json`.
void read_nvme_cli_events(JsonValue root, NvmeCapture& capture);

}  // namespace dw::dumps
