#pragma once

#include "analyzer/validate/log_check.hpp"

namespace dw {

// Checks the lengths and ranges of a log that is present. NVMe logs have no checksums.
void check_nvme_log(LogCheck& check);

// Log 0Dh's share of that.
void check_nvme_events(LogCheck& check, const nvme::EventLog& log);

// Sets a blank health log aside, so that its zeros never pass for counts.
void correct_nvme_records(nvme::Records& records);

// Adds a record for each log that an NVMe input lacks, so that it never passes for an empty one.
void add_nvme_logs_not_captured(Evidence& evidence);

}  // namespace dw
