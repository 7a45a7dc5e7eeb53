#include <algorithm>

#include "analyzer/model/analysis.hpp"

namespace dw {

bool counts_lifetime_errors(LogId log) {
    return !log.is_ata_log(0x21) && !log.is_ata_log(0x22);
}

ErrorTally tally_errors(const Analysis& analysis) {
    ErrorTally tally;
    for (const AcquisitionAnalysis& acquisition : analysis.acquisitions) {
        for (const LogSummary& log : acquisition.logs) {
            if (log.error_count && counts_lifetime_errors(log.id)) {
                tally.known = true;
                tally.counted = std::max(tally.counted, *log.error_count);
                tally.at_least |= !log.id.is_nvme() && log.error_count == 0xffffU;
            }
            tally.only_empty_log |= log.id == LogId::nvme(0x01) && log.entries == 0U;
        }
    }
    for (const Event& event : analysis.chronology.events) {
        if (event.kind == EventKind::error) {
            tally.known = true;
            ++tally.shown;
            tally.implausible += event.implausible.empty() ? 0U : 1U;
        }
    }
    tally.only_empty_log &= !tally.known;
    return tally;
}

}  // namespace dw
