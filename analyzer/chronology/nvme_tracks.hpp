#pragma once

// Each NVMe log's entries as events.

#include <optional>
#include <string_view>

#include "analyzer/chronology/history.hpp"
#include "analyzer/model/fact_keys.hpp"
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

// Two actions of the Sanitize command only leave a state, and erase nothing.
[[nodiscard]] EventKind kind_of_sanitize(std::uint32_t command);

}  // namespace dw
