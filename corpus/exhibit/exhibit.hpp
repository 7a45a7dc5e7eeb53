#pragma once

// Simulated sectors as evidence, without a file in between.

#include "corpus/simulator/drive.hpp"
#include "formats/evidence/evidence.hpp"

namespace dw::sim {

// Decoded, as a sector folder would be: with no time.
[[nodiscard]] Evidence evidence_of(const Sectors& sectors);

// Decoded, as an acquisition would be: with its time in UTC and the native size.
[[nodiscard]] Evidence evidence_of(const Snapshot& snapshot);
[[nodiscard]] Evidence evidence_of(const SimulatedDrive& drive);

}  // namespace dw::sim
