// Findings about the entries themselves and their hour stamps.

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analyzer/findings/rules.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

// One finding for each log that has such entries. `text` gets them, and "3 entries of the …".
void per_log(const Analysis& analysis, Findings& findings, std::string_view code,
             const std::function<bool(const Event&)>& test,
             const std::function<std::string(const EventIndexes&, const std::string&)>& text) {
    std::map<LogId, EventIndexes> by_log;
    for (const std::uint32_t i : events_where(analysis, test)) {
        by_log[analysis.chronology.events[i].sources.front().log].push_back(i);
    }
    for (const auto& [log, events] : by_log) {
        const std::string subject =
            fmt::format("{} of the {}", counted(events.size(), "entry"), title(log));
        findings.push_back(finding_on(analysis, code, text(events, subject), events));
    }
}

std::string_view why_unusable(StampReading reading) {
    switch (reading) {
        case StampReading::filler: return "the stamp is filler";
        case StampReading::stuck: return "the stamp is stuck at 65,535";
        case StampReading::out_of_order: return "the stamp does not fit its neighbours";
        case StampReading::meaningless: return "the log's stamps do not run in order";
        default: return "";
    }
}

void find_wraps(const Analysis& analysis, Findings& findings) {
    const auto& events = analysis.chronology.events;
    const auto past_16_bits = [](const Event& event) {
        return event.hours.reading == StampReading::wrapped ||
               event.hours.reading == StampReading::ambiguous;
    };
    per_log(analysis, findings, "hours-wrapped", past_16_bits,
            [&](const EventIndexes& found, const std::string& subject) {
                const Event& newest = events[found.back()];
                const bool certain = std::all_of(found.begin(), found.end(), [&](std::uint32_t i) {
                    return events[i].hours.reading == StampReading::wrapped;
                });
                return fmt::format(
                    "For {} the stamp {} the true hour. The stamp {} means hour {}{}.", subject,
                    certain ? "is not" : "may not be", hours_text(*newest.hours.recorded),
                    candidates_text(*newest.hours.candidates),
                    newest.hours.candidates->size() > 1 ? "; nothing decides which" : "");
            });
}

std::string causes_of_conflict(const Analysis& analysis) {
    const bool damaged =
        std::ranges::any_of(analysis.acquisitions, [](const AcquisitionAnalysis& one) {
            return std::ranges::any_of(one.clock.readings, [&](const Clock::Reading& reading) {
                return reading.name == one.clock.chosen && one.fails_checksum(reading.source.log);
            });
        });
    return fmt::format(
        " The clock was reset, started again by itself, or lost time{}{}; the logs do not show "
        "which.",
        damaged ? ", or its page is damaged" : "",
        std::ranges::any_of(analysis.comparisons, &Comparison::order_in_doubt)
            ? ", or the acquisitions were given in the wrong order"
            : "");
}

void find_clock_conflicts(const Analysis& analysis, Findings& findings) {
    const auto clock = analysis.acquisitions.back().clock.hours;
    per_log(
        analysis, findings, "clock-conflict",
        [](const Event& event) { return event.hours.reading == StampReading::after_clock; },
        [&](const EventIndexes& found, const std::string& subject) {
            PowerOnHours highest{};
            for (const std::uint32_t i : found) {
                highest = std::max(highest, *analysis.chronology.events[i].hours.recorded);
            }
            std::string text =
                clock >= highest
                    ? fmt::format("{} cannot be placed on the drive's present clock.", subject)
                    : fmt::format(
                          "{} cannot be placed on the drive's clock{}: the stamps reach hour {}.",
                          subject, clock ? ", which stands at " + hours_text(*clock) : "",
                          hours_text(highest));
            return text.append(causes_of_conflict(analysis))
                .append(doubt_of_bytes(analysis, found));
        });
}

}  // namespace

void find_in_entries(const Analysis& analysis, Findings& findings) {
    const auto& events = analysis.chronology.events;
    per_log(
        analysis, findings, "entry-implausible",
        [](const Event& event) { return !event.implausible.empty(); },
        [&](const EventIndexes& found, const std::string& subject) {
            return fmt::format("{} cannot be believed. Take the last: {}.", subject,
                               events[found.back()].implausible);
        });
    per_log(
        analysis, findings, "entries-repeated",
        [](const Event& event) { return event.repeat_of.has_value(); },
        [](const EventIndexes& found, const std::string& subject) {
            return fmt::format(
                "{} exactly {}.", subject,
                found.size() == 1 ? "repeats an earlier one" : "repeat earlier ones");
        });
    for (const StampReading reading : {StampReading::filler, StampReading::stuck,
                                       StampReading::out_of_order, StampReading::meaningless}) {
        per_log(
            analysis, findings, "hours-unusable",
            [=](const Event& event) {
                return event.hours.reading == reading && event.implausible.empty();
            },
            [=](const EventIndexes& /*found*/, const std::string& subject) {
                return fmt::format("No hour can be given for {}: {}.", subject,
                                   why_unusable(reading));
            });
    }
    find_wraps(analysis, findings);
    find_clock_conflicts(analysis, findings);
    if (const ErrorTally tally = tally_errors(analysis); !tally.known() && !tally.only_empty_log) {
        findings.push_back({.code = "no-error-log",
                            .text = "The input holds no error log that can be used, so what that "
                                    "log holds is not known."});
    }
}

}  // namespace dw
