#pragma once

// What an entry shows of an erase, apart from the records of formats and sanitizes themselves.

#include "analyzer/model/event.hpp"

namespace dw {

// For NVMe. `erase` is EventKind::format or EventKind::sanitize.
[[nodiscard]] bool is_aborted_by(const Event& event, EventKind erase);
// An error entry's status says that the drive was busy with one, or that one had failed.
[[nodiscard]] bool was_refused_for(const Event& event, EventKind erase);

[[nodiscard]] bool shows_an_erase(const Event& event);

}  // namespace dw
