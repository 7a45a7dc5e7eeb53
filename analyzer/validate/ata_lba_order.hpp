#pragma once

#include <cstdint>

#include "analyzer/model/analysis.hpp"

namespace dw {

// Decides once for log 03h in which order its address bytes lie, and notes any but the standard
// one in the corrections. The records stay as they are, since events show both readings.
void detect_lba_order(const ata::ErrorLog& log, Basis basis, ata::Records& records);

// The order is the firmware's habit, so what one acquisition's bytes show holds for the others'.
void share_lba_order(std::vector<AcquisitionAnalysis>& acquisitions);

// Turns the LBA registers of a log, as recorded, into their true value.
using LbaOrder = std::uint64_t (*)(std::uint64_t);
[[nodiscard]] LbaOrder lba_order_of(const ata::Records& records, LogId log);

}  // namespace dw
