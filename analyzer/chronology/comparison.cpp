#include "analyzer/chronology/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/ata/opcodes.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

using Change = Comparison::Change;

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

std::uint64_t count_new_errors(const Analysis& analysis, std::uint32_t to) {
    std::optional<std::uint64_t> by_count;
    for (const LogSummary& log : analysis.acquisitions[to].logs) {
        for (const LogSummary& before : analysis.acquisitions[to - 1].logs) {
            if (before.id == log.id && before.error_count &&
                log.error_count >= before.error_count && counts_lifetime_errors(log.id) &&
                (log.id.is_nvme() || log.error_count != 0xffffU)) {
                by_count = std::max(by_count.value_or(0), *log.error_count - *before.error_count);
            }
        }
    }
    const auto& events = analysis.chronology.events;
    return by_count.value_or(static_cast<std::uint64_t>(
        std::count_if(events.begin(), events.end(), [=](const Event& event) {
            return event.kind == EventKind::error && event.after_acquisition == to - 1;
        })));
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

bool has_erase_command(const Event& event) {
    return std::ranges::any_of(event.commands, [](const Command& command) {
        return command.slot == Command::Slot::command &&
               ata::operation_of(command.opcode, command.features, command.count).effect ==
                   ata::Effect::erases;
    });
}

// A drive that erases or fills itself counts no writes for it.
bool shows_erase(const Analysis& analysis, const Comparison& comparison) {
    const auto filled = [&](std::uint32_t side) {
        const auto& status = analysis.acquisitions[side].evidence.ata.sct_status;
        return status && status->filled_by_write_same == true;
    };
    return (filled(comparison.to) && !filled(comparison.from)) ||
           std::ranges::any_of(analysis.chronology.events, [&](const Event& event) {
               return event.after_acquisition == comparison.from && event.implausible.empty() &&
                      (event.kind == EventKind::format || event.kind == EventKind::sanitize ||
                       has_erase_command(event));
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
        return "Its logs show a command to erase or fill it, which its count of writes leaves out; "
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
    return earlier.hours && later.hours &&
           *later.hours + PowerOnHours{2} < earlier.at_least.value_or(*earlier.hours);
}

Comparison compare_acquisitions(const Analysis& analysis, std::uint32_t to) {
    Comparison comparison{.from = to - 1, .to = to, .new_errors = count_new_errors(analysis, to)};
    add_changes(comparison, analysis.acquisitions[to - 1], analysis.acquisitions[to]);
    comparison.conclusion = conclude_on_power(comparison);
    comparison.conclusion += " " + conclude_on_writing(analysis, comparison);
    if (comparison.new_errors > 0) {
        comparison.conclusion += " It logged " + counted(comparison.new_errors, "new error") + ".";
    }
    if (std::any_of(comparison.changes.begin(), comparison.changes.end(),
                    [](const Change& change) { return change.after < change.before; })) {
        comparison.conclusion += " A counter fell, so these statements are in doubt.";
        comparison.powered = comparison.powered == true ? comparison.powered : std::nullopt;
        comparison.written = comparison.written == true ? comparison.written : std::nullopt;
    }
    return comparison;
}

}  // namespace dw
