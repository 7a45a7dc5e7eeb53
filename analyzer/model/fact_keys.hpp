#pragma once

// The facts that one stage writes and a later one reads.

#include <string_view>

namespace dw {

// Of NVMe events.
namespace nvme_fact {
inline constexpr std::string_view phase = "phase";
inline constexpr std::string_view erase_kind = "erase_kind";
inline constexpr std::string_view outcome = "outcome";
inline constexpr std::string_view host_time = "host_time";
inline constexpr std::string_view set_back = "set_back_seconds";
inline constexpr std::string_view old_firmware = "old_firmware";
inline constexpr std::string_view new_firmware = "new_firmware";
inline constexpr std::string_view namespace_change = "namespace_change";  // "created", "deleted"
inline constexpr std::string_view command = "command";
inline constexpr std::string_view status_type = "status_type";
inline constexpr std::string_view status_code = "status_code";
}  // namespace nvme_fact

// Values of nvme_fact::phase.
namespace erase_phase {
inline constexpr std::string_view started = "started";
inline constexpr std::string_view ended = "ended";
inline constexpr std::string_view latest = "latest";  // the sanitize status, which has no time
}  // namespace erase_phase

// Of a finding about an ATA command.
namespace attempt_fact {
inline constexpr std::string_view command = "command";
inline constexpr std::string_view refused = "refused";
inline constexpr std::string_view first_step_only = "first_step_only";
}  // namespace attempt_fact

}  // namespace dw
