#pragma once

// Some USB bridges report success and hand back zeros, or an earlier reply. Such bytes must never
// pass for an empty log.

#include <optional>

#include "analyzer/acquire/journal.hpp"

namespace dw::acquire {

// The log read earlier whose first page came back as this one's.
[[nodiscard]] std::optional<LogId> echoed_log(const Journal& journal, LogId log);

// Makes the ATA logs that are not the drive's own unreadable, with their bytes kept as other
// reads, and adds a notice for each fault.
void mark_bridge_faults(const Journal& journal, Evidence& evidence);

}  // namespace dw::acquire
