#pragma once

// The words of the scenario language. docs/simulator.md explains each.

#include "corpus/scenario/step.hpp"
#include "corpus/simulator/drive.hpp"

namespace dw::sim {

// Each returns false for a verb that is not one of its own.
bool apply_setting(Step& step, DriveSpec& spec);
bool apply_action(Step& step, SimulatedDrive& drive);

}  // namespace dw::sim
