#pragma once

#include <vector>

#include "analyzer/chronology/merge.hpp"

namespace dw {

// Narrows each event's hours by what the other logs and the earlier acquisitions show, then lists
// the events oldest first. Every log's own order is kept; between logs the hours decide, and
// Event::after_previous says where they do not.
void put_in_order(std::vector<Node>& nodes, const std::vector<AcquisitionAnalysis>& acquisitions);

}  // namespace dw
