#pragma once

// Each NVMe log's entries as events.

#include <optional>
#include <string_view>

#include "analyzer/chronology/history.hpp"
#include "formats/nvme/records.hpp"

namespace dw {

[[nodiscard]] Track nvme_error_track(const nvme::ErrorLog& log, const nvme::Records& records,
                                     std::uint32_t acquisition);
[[nodiscard]] Track nvme_self_test_track(const nvme::SelfTestLog& log, std::uint32_t acquisition);

// `clock` bounds the newest events, which have no stamped one after them.
[[nodiscard]] Track nvme_event_track(const nvme::EventLog& log, std::optional<PowerOnHours> clock,
                                     std::uint32_t acquisition);

// The latest sanitize becomes a source of its persistent event, or else an event of its own.
[[nodiscard]] Track nvme_sanitize_track(const nvme::SanitizeStatus& status, Track* persistent,
                                        std::uint32_t acquisition);

// The kind, words and facts of one persistent event. `start` is the event that began the format
// or sanitize which it ends, and `running` the firmware before it, where those are known.
[[nodiscard]] Event describe_persistent_event(const nvme::PersistentEvent& entry,
                                              const nvme::PersistentEvent* start,
                                              std::string_view running);

// Keys of the facts from which findings are drawn.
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

}  // namespace dw
