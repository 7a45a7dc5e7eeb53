#pragma once

#include "formats/dumps/smartctl/ata_capture.hpp"

namespace dw::dumps {

// The directories, error logs and self-test logs of one document of `smartctl --json`.
void read_json_logs(JsonValue root, AtaCapture& capture);

}  // namespace dw::dumps
