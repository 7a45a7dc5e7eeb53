#include "analyzer/chronology/differences.hpp"

#include <algorithm>

namespace dw {
namespace {

using Change = Comparison::Change;
using ErrorCounts = Comparison::ErrorCounts;

// A damaged page would show as a change.
std::vector<Change> changes_between(const AcquisitionAnalysis& earlier,
                                    const AcquisitionAnalysis& later) {
    const auto intact = [&](const auto& before, const auto& after) {
        return !earlier.fails_checksum(before.source.log) &&
               !later.fails_checksum(after.source.log);
    };
    std::vector<Change> changes;
    // Two readings can be compared only if they come from the same counter.
    for (const Clock::Reading& reading : later.clock.readings) {
        for (const Clock::Reading& before : earlier.clock.readings) {
            const bool better = changes.empty() || reading.name == later.clock.chosen;
            if (before.name == reading.name && before.hours && reading.hours && better &&
                intact(before, reading)) {
                changes = {{"power_on_hours", "Power-on hours",
                            static_cast<std::uint64_t>(before.hours->count()),
                            static_cast<std::uint64_t>(reading.hours->count())}};
            }
        }
    }
    for (const Counter& counter : later.counters) {
        for (const Counter& before : earlier.counters) {
            if (before.key == counter.key && intact(before, counter)) {
                changes.push_back({counter.key, counter.label, before.value, counter.value});
            }
        }
    }
    return changes;
}

std::vector<ErrorCounts> error_counts(const AcquisitionAnalysis& earlier,
                                      const AcquisitionAnalysis& later) {
    std::vector<ErrorCounts> counts;
    for (const LogSummary& log : later.logs) {
        if (const auto before = lifetime_count(earlier, log.id); before && log.error_count) {
            counts.push_back({log.id, *before, *log.error_count,
                              earlier.is_sound(log.id) && later.is_sound(log.id)});
        }
    }
    return counts;
}

// A blank read also lowers a count, so a faulty log does not outweigh a sound one.
std::vector<ErrorCounts> falls_among(std::vector<ErrorCounts> counts) {
    const bool any_sound = std::ranges::any_of(
        counts, [](const ErrorCounts& count) { return count.sound && count.before > 0; });
    std::erase_if(counts, [=](const ErrorCounts& count) {
        return count.after >= count.before || (any_sound && !count.sound);
    });
    return counts;
}

std::uint64_t highest_sound_rise(const std::vector<ErrorCounts>& counts) {
    std::uint64_t most = 0;
    for (const ErrorCounts& count : counts) {
        if (count.sound && count.after > count.before) {
            most = std::max(most, count.after - count.before);
        }
    }
    return most;
}

}  // namespace

Comparison find_differences(const std::vector<AcquisitionAnalysis>& acquisitions,
                            std::uint32_t from, std::uint32_t to) {
    const AcquisitionAnalysis& earlier = acquisitions[from];
    const AcquisitionAnalysis& later = acquisitions[to];
    const std::vector<ErrorCounts> counts = error_counts(earlier, later);
    Comparison comparison{.from = from,
                          .to = to,
                          .changes = changes_between(earlier, later),
                          .falls = falls_among(counts),
                          .new_errors = highest_sound_rise(counts)};
    if (earlier.time && later.time && earlier.time->latest < later.time->earliest) {
        comparison.order = Comparison::Order::by_times;
    } else if (comparison.new_errors > 0 ||
               std::ranges::any_of(comparison.changes, &Change::rose)) {
        comparison.order = Comparison::Order::by_counts;
    } else if (!comparison.falls.empty() ||
               std::ranges::any_of(comparison.changes, &Change::fell)) {
        comparison.order = Comparison::Order::in_doubt;
    }
    return comparison;
}

std::optional<std::uint64_t> lifetime_count(const AcquisitionAnalysis& acquisition, LogId id) {
    const LogSummary* log = acquisition.summary_of(id);
    return log == nullptr || !counts_lifetime_errors(id) ? std::nullopt : log->error_count;
}

bool clock_went_back(const Clock& earlier, const Clock& later) {
    return later.hours && later.hours < earlier.floor();
}

}  // namespace dw
