#pragma once

#include <string_view>
#include <vector>

#include "analyzer/acquire/session.hpp"

namespace dw::acquire {

// The note on a clearing log that the drive has, and that the examiner did not choose to read.
// Journals store it and are searched for it, so its words must stay.
inline constexpr std::string_view left_by_choice =
    "Reading it would change the drive, and the examiner did not choose to.";

// Returns false if the device takes no SG_IO at all.
bool acquire_ata(Session& session, bool may_be_optical);

// Everything that the procedure accounts for without being asked.
[[nodiscard]] std::vector<LogId> standard_ata_logs();

// Samsung HD155UI and HD204UI, which drop cached writes when they get IDENTIFY DEVICE.
[[nodiscard]] bool loses_writes_on_identify(std::string_view model);

}  // namespace dw::acquire
