#pragma once

#include <vector>

#include "analyzer/acquire/session.hpp"

namespace dw::acquire {

// Returns false if the device takes no NVMe admin commands at all.
bool acquire_nvme(Session& session);

// Everything that the procedure accounts for.
[[nodiscard]] std::vector<LogId> standard_nvme_logs();

}  // namespace dw::acquire
