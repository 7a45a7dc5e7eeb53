#pragma once

// The rows of smartctl's NVMe sections. Each function gives nothing, or false, for any other line.

#include <optional>

#include "formats/dumps/nvme/nvme_capture.hpp"

namespace dw::dumps {

bool read_nvme_identity_row(const Line& line, NvmeCapture& capture);

// A line that has a counter's label and no readable number is noted as unread, and gives true.
bool read_nvme_health_row(const Line& line, nvme::Health& health, NvmeCapture& capture);

[[nodiscard]] std::optional<nvme::ErrorEntry> nvme_error_row(const Line& line);
[[nodiscard]] std::optional<nvme::SelfTest> nvme_self_test_row(const Line& line);

// "Self-test status: Extended self-test in progress (12% completed)".
bool read_nvme_test_status(const Line& line, nvme::SelfTestLog& log);

}  // namespace dw::dumps
