#include "analyzer/chronology/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/chronology/erases.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

using Change = Comparison::Change;
using ErrorCounts = Comparison::ErrorCounts;

const Change* change_of(const Comparison& comparison, std::string_view key) {
    const auto found = std::find_if(comparison.changes.begin(), comparison.changes.end(),
                                    [=](const Change& change) { return change.key == key; });
    return found == comparison.changes.end() ? nullptr : &*found;
}

// How far the counter rose; nothing if it is missing or fell.
std::optional<std::uint64_t> rise_of(const Change* change) {
    return change != nullptr && change->after >= change->before
               ? std::optional(change->after - change->before)
               : std::nullopt;
}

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

std::optional<std::uint64_t> count_of(const AcquisitionAnalysis& acquisition, LogId id) {
    const LogSummary* log = acquisition.summary_of(id);
    return log == nullptr || !counts_lifetime_errors(id) ? std::nullopt : log->error_count;
}

std::vector<ErrorCounts> error_counts(const AcquisitionAnalysis& earlier,
                                      const AcquisitionAnalysis& later) {
    std::vector<ErrorCounts> counts;
    for (const LogSummary& log : later.logs) {
        if (const auto before = count_of(earlier, log.id); before && log.error_count) {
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

bool reuses_a_number(const Analysis& analysis, const Comparison& comparison) {
    std::optional<std::uint64_t> highest_old;
    std::optional<std::uint64_t> lowest_new;
    for (const Event& event : analysis.chronology.events) {
        const LogId log = event.sources.front().log;
        // The logs of one drive may count differently.
        if (!event.number || !event.is_sound() || event.kind != EventKind::error ||
            event.number > count_of(analysis.acquisitions[comparison.from], log)) {
            continue;
        }
        if (event.is_held_by(comparison.from)) {
            highest_old = std::max(highest_old, event.number);
        } else if (event.after_acquisition == comparison.from && event.is_held_by(comparison.to)) {
            lowest_new = std::min(lowest_new.value_or(*event.number), *event.number);
        }
    }
    return lowest_new && lowest_new <= highest_old;
}

// It is given as a lower bound, so nothing in doubt may raise it.
std::uint64_t count_new_errors(const Analysis& analysis, const Comparison& comparison,
                               const std::vector<ErrorCounts>& counts) {
    auto most = static_cast<std::uint64_t>(
        std::ranges::count_if(analysis.chronology.events, [&](const Event& event) {
            return event.kind == EventKind::error && event.is_sound() &&
                   event.after_acquisition == comparison.from &&
                   event.first_acquisition() == comparison.to;
        }));
    for (const ErrorCounts& count : counts) {
        if (count.sound && count.after > count.before) {
            most = std::max(most, count.after - count.before);
        }
    }
    return most;
}

constexpr auto fell = [](const auto& count) { return count.after < count.before; };
constexpr auto rose = [](const auto& count) { return count.after > count.before; };

std::string conclude_on_power(Comparison& comparison) {
    const auto hours = rise_of(change_of(comparison, "power_on_hours"));
    const Change* cycles = change_of(comparison, "power_cycles");
    const auto starts =
        rise_of(cycles != nullptr ? cycles : change_of(comparison, "power_on_resets"));
    if (!hours && !starts) {
        return "Whether the drive ran in between cannot be known.";
    }
    std::vector<std::string> parts;
    if (hours) {
        parts.push_back("its clock advanced by " + counted(*hours, "hour"));
    }
    if (starts) {
        parts.push_back("it counted " + counted(*starts, "power-on"));
    }
    // Reading a drive takes one power-on, during which the hour may turn.
    if (hours > 1U || starts > 1U) {
        comparison.powered = true;
        return fmt::format("The drive ran in between: {}.", listed(parts));
    }
    if (!hours || !starts) {
        return fmt::format(
            "In between, {}; without the other counter, a short run cannot be "
            "ruled out.",
            listed(parts));
    }
    comparison.powered = false;
    return fmt::format("The counters show no more than the second reading needed: {}.",
                       listed(parts));
}

// A drive that erases or fills itself counts no writes for it. This stands in the way of a "no", so
// it also counts an erase that may be an old one, or that only the first acquisition holds.
bool may_be_erased(const Analysis& analysis, const Comparison& comparison) {
    const auto filled = [&](std::uint32_t side) {
        const auto& status = analysis.acquisitions[side].evidence.ata.sct_status;
        return status && status->filled_by_write_same == true;
    };
    const bool in_order = order_is_shown(analysis.acquisitions[comparison.from],
                                         analysis.acquisitions[comparison.to]);
    const auto may_be_new = [&](bool in_first, bool in_second) {
        return in_first != in_second && (in_second || !in_order);
    };
    return may_be_new(filled(comparison.from), filled(comparison.to)) ||
           std::ranges::any_of(analysis.chronology.events, [&](const Event& event) {
               return shows_an_erase(event) && (event.after_acquisition == comparison.from ||
                                                may_be_new(event.is_held_by(comparison.from),
                                                           event.is_held_by(comparison.to)));
           });
}

std::string conclude_on_writing(const Analysis& analysis, Comparison& comparison) {
    for (const Change& change : comparison.changes) {
        if (counts_writing(change.key) && change.after > change.before) {
            comparison.written = true;
            return fmt::format("It was written to: the counter \"{}\" rose by {}.", change.label,
                               grouped(change.after - change.before));
        }
    }
    if (may_be_erased(analysis, comparison)) {
        return "The logs show a command to erase or fill it that may have come in between. Its "
               "count of writes leaves that out; see the findings.";
    }
    // Only these count every write; the others move in steps of up to a gigabyte.
    for (const std::string_view key : {"sectors_written", "write_commands"}) {
        const Change* change = change_of(comparison, key);
        if (change != nullptr && change->after == change->before && change->after != 0) {
            comparison.written = false;
            return "Its count of writes did not change. That count leaves out TRIM and erasing.";
        }
    }
    return "Whether it was written to cannot be known from its counters.";
}

}  // namespace

bool counts_writing(std::string_view key) {
    return key == "sectors_written" || key == "write_commands" || key == "attribute_241" ||
           key == "data_units_written";
}

bool clock_went_back(const Clock& earlier, const Clock& later) {
    return later.hours && later.hours < earlier.floor();
}

bool order_is_shown(const AcquisitionAnalysis& earlier, const AcquisitionAnalysis& later) {
    return (earlier.time && later.time && earlier.time->latest < later.time->earliest) ||
           std::ranges::any_of(changes_between(earlier, later), rose) ||
           std::ranges::any_of(error_counts(earlier, later),
                               [](const ErrorCounts& count) { return count.sound && rose(count); });
}

Comparison compare_acquisitions(const Analysis& analysis, std::uint32_t to) {
    const AcquisitionAnalysis& earlier = analysis.acquisitions[to - 1];
    const AcquisitionAnalysis& later = analysis.acquisitions[to];
    const std::vector<ErrorCounts> counts = error_counts(earlier, later);
    Comparison comparison{.from = to - 1,
                          .to = to,
                          .changes = changes_between(earlier, later),
                          .falls = falls_among(counts)};
    comparison.new_errors = count_new_errors(analysis, comparison, counts);
    comparison.count_restarted = !comparison.falls.empty() || reuses_a_number(analysis, comparison);
    const bool counter_fell = std::ranges::any_of(comparison.changes, fell);
    // Two readings in the wrong order look like a drive that was reset between them.
    comparison.order_in_doubt =
        (counter_fell || !comparison.falls.empty()) && !order_is_shown(earlier, later);
    if (comparison.order_in_doubt) {
        comparison.conclusion =
            "These two readings may have been given in the wrong order: no times confirm the "
            "order, and "
            "every counter that differs is lower in the second. The report takes them as given. ";
    }
    comparison.conclusion += conclude_on_power(comparison);
    comparison.conclusion += " " + conclude_on_writing(analysis, comparison);
    if (comparison.new_errors > 0) {
        comparison.conclusion +=
            " It logged at least " + counted(comparison.new_errors, "new error") + ".";
    }
    if (counter_fell) {
        comparison.conclusion += " A counter fell, so these statements are in doubt.";
        comparison.powered = comparison.powered == true ? comparison.powered : std::nullopt;
        comparison.written = comparison.written == true ? comparison.written : std::nullopt;
    }
    return comparison;
}

}  // namespace dw
