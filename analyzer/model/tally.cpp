#include <algorithm>
#include <tuple>

#include "analyzer/model/analysis.hpp"

namespace dw {
namespace {

// The log with the highest count, where a damaged count yields to a sound one that is in use. A
// faulty log's 0 is no count: a blank read gives that, and so does firmware that keeps no log.
const LogSummary* counting_log(const AcquisitionAnalysis& acquisition) {
    const auto rank = [](const LogSummary& log) {
        return std::tuple(log.error_count > 0U, !log.header_damaged, log.error_count);
    };
    const LogSummary* best = nullptr;
    for (const LogSummary& log : acquisition.logs) {
        const bool counts = log.error_count && counts_lifetime_errors(log.id) &&
                            (log.error_count > 0U || log.status != LogStatus::faulty);
        if (counts && (best == nullptr || rank(log) > rank(*best))) {
            best = &log;
        }
    }
    return best;
}

}  // namespace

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
    for (std::uint32_t i = 0; i < analysis.acquisitions.size(); ++i) {
        const AcquisitionAnalysis& acquisition = analysis.acquisitions[i];
        if (const LogSummary* log = counting_log(acquisition)) {
            tally.counted = std::max(tally.counted, log->error_count);
            tally.at_least |= !log->id.is_nvme() && log->error_count == ata::saturated_count;
            tally.as_of = i + 1 < analysis.acquisitions.size() ? std::optional(i) : std::nullopt;
        }
        for (const LogSummary& log : acquisition.logs) {
            tally.only_empty_log |= log.id == LogId::nvme(0x01) && log.entries == 0U;
        }
    }
    for (const Event& event : analysis.chronology.events) {
        if (event.kind == EventKind::error) {
            ++tally.shown;
            tally.implausible += event.implausible.empty() ? 0U : 1U;
        }
    }
    tally.only_empty_log &= !tally.known();
    tally.restarted = std::ranges::any_of(analysis.comparisons, &Comparison::count_restarted);
    tally.at_least |= tally.restarted;
    return tally;
}

std::uint64_t count_undated(const Analysis& analysis) {
    return static_cast<std::uint64_t>(std::ranges::count_if(
        analysis.chronology.events,
        [](const Event& event) { return !event.calendar.latest && !event.calendar.earliest; }));
}

}  // namespace dw
