#pragma once

#include <string>
#include <vector>

#include "analyzer/model/event.hpp"
#include "formats/ata/records.hpp"

namespace dw {

// Whether a slot holds a command, a reset, or a fill pattern.
[[nodiscard]] Command::Slot kind_of_slot(const ata::CommandSlot& slot);

// For each entry of the log, why it is not believable; empty where it is.
[[nodiscard]] std::vector<std::string> implausible_entries(const ata::ErrorLog& log,
                                                           const ata::Records& records);
[[nodiscard]] std::vector<std::string> implausible_entries(const ata::SelfTestLog& log);

// EEEEh, ABCDh and FFFFh, which firmware writes in place of an hour.
[[nodiscard]] bool is_filler_pattern(PowerOnHours stamp);

}  // namespace dw
