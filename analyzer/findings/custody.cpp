// Findings about what happened to the drive while it was being examined.

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/chronology/ata_error.hpp"
#include "analyzer/chronology/comparison.hpp"
#include "analyzer/findings/rules.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

std::string_view doubt_of_order(const Comparison& comparison) {
    if (comparison.order == Comparison::Order::by_counts) {
        return " No times confirm the order of the two.";
    }
    return comparison.order_in_doubt()
               ? " The acquisitions may simply have been given in the wrong order."
               : "";
}

Finding finding_on_change(const Analysis& analysis, const Comparison& comparison,
                          std::string_view code, const std::vector<Comparison::Change>& changes) {
    Finding finding{.code = code, .acquisition = comparison.to};
    std::vector<std::string> parts;
    for (const Comparison::Change& change : changes) {
        parts.push_back(fmt::format("\"{}\" went from {} to {}", change.label,
                                    grouped(change.before), grouped(change.after)));
        for (const std::uint32_t side : {comparison.from, comparison.to}) {
            const AcquisitionAnalysis& acquisition = analysis.acquisitions[side];
            for (const Counter& counter : acquisition.counters) {
                if (counter.key == change.key) {
                    finding.sources.push_back(counter.source);
                }
            }
            for (const Clock::Reading& reading : acquisition.clock.readings) {
                if (change.key == "power_on_hours" && reading.name == acquisition.clock.chosen) {
                    finding.sources.push_back(reading.source);
                }
            }
        }
    }
    finding.text = fmt::format("Between acquisitions {} and {}, {}.{}", comparison.from + 1,
                               comparison.to + 1, listed(parts), doubt_of_order(comparison));
    return finding;
}

void examine_comparison(const Analysis& analysis, const Comparison& comparison,
                        Findings& findings) {
    std::vector<Comparison::Change> ran;
    std::vector<Comparison::Change> wrote;
    std::vector<Comparison::Change> fell;
    for (const Comparison::Change& change : comparison.changes) {
        if (change.fell()) {
            fell.push_back(change);
        } else if (change.rose() && counts_writing(change.key)) {
            wrote.push_back(change);
        } else if (change.key.starts_with("power_") && comparison.powered == true) {
            ran.push_back(change);
        }
    }
    for (const auto& [code, changes] : {std::pair{"powered-between", &ran},
                                        {"written-between", &wrote},
                                        {"counter-went-back", &fell}}) {
        if (!changes->empty()) {
            findings.push_back(finding_on_change(analysis, comparison, code, *changes));
        }
    }
}

void find_cleared_logs(const Comparison& comparison, Findings& findings) {
    for (const Comparison::ErrorCounts& fall : comparison.falls) {
        findings.push_back(finding_at(
            {comparison.to, fall.log, {}}, "logs-cleared",
            fmt::format(
                "Between acquisitions {} and {}, the count of the {} fell from {} to {}.{}{}",
                comparison.from + 1, comparison.to + 1, title(fall.log), grouped(fall.before),
                grouped(fall.after),
                fall.sound ? "" : " The log is faulty, and a bad read would look the same.",
                doubt_of_order(comparison))));
    }
    if (comparison.falls.empty()) {
        findings.push_back({.code = "logs-cleared",
                            .text = fmt::format("Acquisition {} holds new errors under numbers "
                                                "that acquisition {} had already counted.{}",
                                                comparison.to + 1, comparison.from + 1,
                                                doubt_of_order(comparison)),
                            .acquisition = comparison.to});
    }
}

// An imager reads the drive from end to end, each read starting where the last one stopped.
bool reads_in_sequence(const Event& event) {
    std::size_t steps = 0;
    for (std::size_t i = 1; i < event.commands.size(); ++i) {
        const Command& before = event.commands[i - 1];
        const Command& next = event.commands[i];
        const bool follows = before.lba && before.sectors && next.opcode == before.opcode &&
                             operation_in(next).reads_medium() &&
                             next.lba == Lba{before.lba->value + *before.sectors};
        steps += follows ? 1U : 0U;
    }
    return steps >= 3;
}

void find_errors_of_examination(const Analysis& analysis, Findings& findings) {
    const auto clock = analysis.acquisitions.front().clock.hours;
    EventIndexes events = events_where(analysis, [&](const Event& event) {
        if (event.kind != EventKind::error || event.error_class != ErrorClass::medium) {
            return false;
        }
        const PowerOnHours window{reads_in_sequence(event) ? 48 : 1};
        return event.after_acquisition ||
               (clock && is_placed(event) && event.hours.candidates->front() + window >= *clock);
    });
    if (events.empty()) {
        return;
    }
    const auto& all = analysis.chronology.events;
    const bool between = std::any_of(events.begin(), events.end(), [&](std::uint32_t i) {
        return all[i].after_acquisition ||
               (clock && is_placed(all[i]) &&
                all[i].hours.candidates->front() > *clock + PowerOnHours{1});
    });
    const bool sequence = std::any_of(events.begin(), events.end(),
                                      [&](std::uint32_t i) { return reads_in_sequence(all[i]); });
    std::string text = fmt::format(
        "The drive logged at least {} {}, {}.{} These may date from the examination, not from "
        "earlier use.",
        counted(events.size(),
                analysis.drive.protocol == Protocol::ata ? "read error" : "media error"),
        between ? "around or between the acquisitions"
                : "in the last hours before its logs were read",
        when(analysis, events),
        sequence ? " It was being read in sequence, as an imaging tool does." : "");
    text += doubt_of_bytes(analysis, events);
    findings.push_back(
        finding_on(analysis, "errors-during-examination", std::move(text), std::move(events)));
    findings.back().beyond_samples = between && analysis.acquisitions.size() > 1;
}

}  // namespace

void find_in_custody(const Analysis& analysis, Findings& findings) {
    for (const Comparison& comparison : analysis.comparisons) {
        examine_comparison(analysis, comparison, findings);
        if (comparison.count_restarted) {
            find_cleared_logs(comparison, findings);
        }
    }
    find_errors_of_examination(analysis, findings);
}

}  // namespace dw
