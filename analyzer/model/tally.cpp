#include <algorithm>

#include "analyzer/model/analysis.hpp"

namespace dw {

bool counts_lifetime_errors(LogId log) {
    return !log.is_ata_log(0x21) && !log.is_ata_log(0x22);
}

std::span<const Gap> gaps_before(const Chronology& chronology, std::size_t first,
                                 std::size_t last) {
    const auto place = [&](const Gap& gap) -> std::size_t {
        return gap.before_event.value_or(chronology.events.size());
    };
    return {std::ranges::lower_bound(chronology.gaps, first, {}, place),
            std::ranges::upper_bound(chronology.gaps, last, {}, place)};
}

ErrorTally tally_errors(const Analysis& analysis) {
    ErrorTally tally;
    for (const AcquisitionAnalysis& acquisition : analysis.acquisitions) {
        for (const LogSummary& log : acquisition.logs) {
            if (log.error_count && counts_lifetime_errors(log.id)) {
                tally.known = true;
                tally.counted = std::max(tally.counted, *log.error_count);
                tally.at_least |= !log.id.is_nvme() && log.error_count == ata::saturated_count;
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
    tally.restarted = std::ranges::any_of(analysis.comparisons, &Comparison::count_restarted);
    tally.at_least |= tally.restarted;
    return tally;
}

}  // namespace dw
