#pragma once

#include "corpus/simulator/field_writer.hpp"
#include "corpus/simulator/nvme/state.hpp"

namespace dw::sim {

// Both Identify structures, and logs 01h, 02h, 03h, 06h and 81h.
void encode_nvme_logs(const NvmeState& state, Snapshot& snapshot);

// Log 0Dh.
void encode_nvme_events(const NvmeState& state, Snapshot& snapshot);

// The 512 bytes of log 02h.
void encode_nvme_health(const NvmeCounters& counters, FieldWriter page);

}  // namespace dw::sim
