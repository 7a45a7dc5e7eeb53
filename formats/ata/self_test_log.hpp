#pragma once

#include <string_view>

#include "formats/ata/records.hpp"

namespace dw::ata {

// Logs 06h and 07h. The arguments are as for decode_error_log.
[[nodiscard]] SelfTestLog decode_self_test_log(LogId id, const LogBytes& log,
                                               std::optional<std::uint16_t> listed,
                                               std::vector<Correction>& corrections);

// Log 09h.
[[nodiscard]] SelectiveLog decode_selective_log(ByteView page);

enum class TestResult : std::uint8_t { passed, stopped, failed, running, unknown };

[[nodiscard]] TestResult self_test_result(std::uint8_t status);
[[nodiscard]] std::string_view self_test_name(std::uint8_t type);       // "short self-test"
[[nodiscard]] std::string_view self_test_outcome(std::uint8_t status);  // "passed"

[[nodiscard]] bool is_reserved_test_type(std::uint8_t type);

}  // namespace dw::ata
