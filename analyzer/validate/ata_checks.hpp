#pragma once

#include "analyzer/validate/log_check.hpp"
#include "formats/ata/records.hpp"

namespace dw {

// Checks the length, checksums and header of a log that is present.
void check_ata_log(LogCheck& check);

// Adds a record for each error and self-test log that the input lacks and a directory speaks of,
// so that a missing file never passes for an empty log.
void add_ata_logs_not_captured(Evidence& evidence);

// Whether the count, the index and the entries agree, so that the errors can be numbered.
[[nodiscard]] bool can_be_numbered(const ata::ErrorLog& log);

// Whether the slot of the error that is `age` entries old was captured, be it empty or not.
[[nodiscard]] bool slot_was_captured(const Evidence& evidence, const ata::ErrorLog& log,
                                     std::uint32_t age);

}  // namespace dw
