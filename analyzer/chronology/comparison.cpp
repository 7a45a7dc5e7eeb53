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

void add_changes(Comparison& comparison, const AcquisitionAnalysis& earlier,
                 const AcquisitionAnalysis& later) {
    // Two readings can be compared only if they come from the same counter.
    for (const Clock::Reading& reading : later.clock.readings) {
        for (const Clock::Reading& before : earlier.clock.readings) {
            const bool better = comparison.changes.empty() || reading.name == later.clock.chosen;
            if (before.name == reading.name && before.hours && reading.hours && better) {
                comparison.changes = {{"power_on_hours", "Power-on hours",
                                       static_cast<std::uint64_t>(before.hours->count()),
                                       static_cast<std::uint64_t>(reading.hours->count())}};
            }
        }
    }
    for (const Counter& counter : later.counters) {
        for (const Counter& before : earlier.counters) {
            if (before.key == counter.key) {
                comparison.changes.push_back(
                    {counter.key, counter.label, before.value, counter.value});
            }
        }
    }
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

// Two readings in the wrong order look like a drive that was reset between them.
bool could_be_reversed(const Analysis& analysis, const Comparison& comparison) {
    const auto& earlier = analysis.acquisitions[comparison.from].time;
    const auto& later = analysis.acquisitions[comparison.to].time;
    const bool dated = earlier && later && earlier->latest < later->earliest;
    return !dated && std::ranges::none_of(comparison.changes, rose) &&
           (!comparison.falls.empty() || std::ranges::any_of(comparison.changes, fell));
}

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

// A drive that erases or fills itself counts no writes for it.
bool shows_erase(const Analysis& analysis, const Comparison& comparison) {
    const auto filled = [&](std::uint32_t side) {
        const auto& status = analysis.acquisitions[side].evidence.ata.sct_status;
        return status && status->filled_by_write_same == true;
    };
    return (filled(comparison.to) && !filled(comparison.from)) ||
           std::ranges::any_of(analysis.chronology.events, [&](const Event& event) {
               return event.after_acquisition == comparison.from && shows_an_erase(event);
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
    if (shows_erase(analysis, comparison)) {
        return "What it logged since shows a command to erase or fill it. That may have come in "
               "between, and its count of writes leaves it out; "
               "see the findings.";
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

Comparison compare_acquisitions(const Analysis& analysis, std::uint32_t to) {
    const AcquisitionAnalysis& earlier = analysis.acquisitions[to - 1];
    const AcquisitionAnalysis& later = analysis.acquisitions[to];
    const std::vector<ErrorCounts> counts = error_counts(earlier, later);
    Comparison comparison{.from = to - 1, .to = to, .falls = falls_among(counts)};
    comparison.new_errors = count_new_errors(analysis, comparison, counts);
    comparison.count_restarted = !comparison.falls.empty() || reuses_a_number(analysis, comparison);
    add_changes(comparison, earlier, later);
    comparison.order_in_doubt = could_be_reversed(analysis, comparison);
    if (comparison.order_in_doubt) {
        comparison.conclusion =
            "These two readings may have been given in the wrong order: no times show which came "
            "first, and every counter that differs is lower in the second. The report takes them "
            "as given. ";
    }
    comparison.conclusion += conclude_on_power(comparison);
    comparison.conclusion += " " + conclude_on_writing(analysis, comparison);
    if (comparison.new_errors > 0) {
        comparison.conclusion +=
            " It logged at least " + counted(comparison.new_errors, "new error") + ".";
    }
    if (std::ranges::any_of(comparison.changes, fell)) {
        comparison.conclusion += " A counter fell, so these statements are in doubt.";
        comparison.powered = comparison.powered == true ? comparison.powered : std::nullopt;
        comparison.written = comparison.written == true ? comparison.written : std::nullopt;
    }
    return comparison;
}

}  // namespace dw
