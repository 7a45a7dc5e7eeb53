#pragma once

// The words of a scenario that begins with "protocol nvme". docs/nvme.md explains each.

#include "corpus/scenario/step.hpp"
#include "corpus/simulator/nvme/drive.hpp"

namespace dw::sim {

// Each returns false for a verb that is not one of its own.
[[nodiscard]] bool apply_nvme_setting(Step& step, NvmeSpec& spec);
[[nodiscard]] bool apply_nvme_action(Step& step, SimulatedNvmeDrive& drive);

}  // namespace dw::sim
