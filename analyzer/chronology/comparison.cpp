#include "analyzer/chronology/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/chronology/differences.hpp"
#include "analyzer/chronology/erases.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

const Comparison::Change* change_of(const Comparison& comparison, std::string_view key) {
    const auto found = std::ranges::find(comparison.changes, key, &Comparison::Change::key);
    return found == comparison.changes.end() ? nullptr : &*found;
}

// How far the counter rose; nothing if it is missing or fell.
std::optional<std::uint64_t> rise_of(const Comparison::Change* change) {
    return change != nullptr && !change->fell() ? std::optional(change->after - change->before)
                                                : std::nullopt;
}

bool reuses_a_number(const Analysis& analysis, const Comparison& comparison) {
    std::optional<std::uint64_t> highest_old;
    std::optional<std::uint64_t> lowest_new;
    for (const Event& event : analysis.chronology.events) {
        const LogId log = event.sources.front().log;
        // The logs of one drive may count differently.
        if (!event.number || !event.is_sound() || event.kind != EventKind::error ||
            event.number > lifetime_count(analysis.acquisitions[comparison.from], log)) {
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
std::uint64_t count_new_entries(const Analysis& analysis, const Comparison& comparison) {
    return static_cast<std::uint64_t>(
        std::ranges::count_if(analysis.chronology.events, [&](const Event& event) {
            return event.kind == EventKind::error && event.is_sound() &&
                   event.after_acquisition == comparison.from &&
                   event.first_acquisition() == comparison.to;
        }));
}

// Without times, counts cannot tell a reset of the drive from two readings in the wrong order,
// nor both together from ordinary use.
std::string_view conclude_on_order(const Comparison& comparison) {
    switch (comparison.order) {
        case Comparison::Order::by_counts:
            return "No times confirm the order of these two readings. It is taken from counts that "
                   "rose; if the drive was reset, the order may be the reverse, and then what "
                   "follows does not hold. ";
        case Comparison::Order::in_doubt:
            return "These two readings may have been given in the wrong order: no times confirm "
                   "the order, and every counter that differs is lower in the second. The report "
                   "takes them as given. ";
        case Comparison::Order::by_times:
        case Comparison::Order::as_given: break;
    }
    return "";
}

std::string conclude_on_power(Comparison& comparison) {
    const auto hours = rise_of(change_of(comparison, "power_on_hours"));
    const auto* cycles = change_of(comparison, "power_cycles");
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
    const auto may_be_new = [&](bool in_first, bool in_second) {
        return in_first != in_second && (in_second || !comparison.order_is_shown());
    };
    return may_be_new(filled(comparison.from), filled(comparison.to)) ||
           std::ranges::any_of(analysis.chronology.events, [&](const Event& event) {
               return shows_an_erase(event) && (event.after_acquisition == comparison.from ||
                                                may_be_new(event.is_held_by(comparison.from),
                                                           event.is_held_by(comparison.to)));
           });
}

std::string conclude_on_writing(const Analysis& analysis, Comparison& comparison) {
    for (const Comparison::Change& change : comparison.changes) {
        if (counts_writing(change.key) && change.rose()) {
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
        const auto* change = change_of(comparison, key);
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

void conclude(const Analysis& analysis, Comparison& comparison) {
    comparison.new_errors =
        std::max(comparison.new_errors, count_new_entries(analysis, comparison));
    comparison.count_restarted = !comparison.falls.empty() || reuses_a_number(analysis, comparison);
    comparison.conclusion = conclude_on_order(comparison);
    comparison.conclusion += conclude_on_power(comparison);
    comparison.conclusion += " " + conclude_on_writing(analysis, comparison);
    if (comparison.new_errors > 0) {
        comparison.conclusion +=
            " It logged at least " + counted(comparison.new_errors, "new error") + ".";
    }
    if (std::ranges::any_of(comparison.changes, &Comparison::Change::fell)) {
        comparison.conclusion += " A counter fell, so these statements are in doubt.";
        comparison.powered = comparison.powered == true ? comparison.powered : std::nullopt;
        comparison.written = comparison.written == true ? comparison.written : std::nullopt;
    }
}

}  // namespace dw
