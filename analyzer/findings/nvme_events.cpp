// Findings about what the NVMe logs show was done to the drive.

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analyzer/chronology/erases.hpp"
#include "analyzer/findings/rules.hpp"
#include "analyzer/model/fact_keys.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"
#include "formats/nvme/names.hpp"

namespace dw {
namespace {

// "between power-on hours 1,500 and 1,622, by its timestamp at about hour 1,620".
std::string nvme_hour_of(const Analysis& analysis, std::uint32_t index) {
    const auto& between = analysis.chronology.events[index].hours.between;
    if (!between) {
        return when(analysis, {index});
    }
    if (between->least == between->most) {
        return "at power-on hour " + hours_text(between->least);
    }
    return fmt::format(
        "between power-on hours {} and {}{}", hours_text(between->least), hours_text(between->most),
        between->estimate ? ", by its timestamp at about hour " + hours_text(*between->estimate)
                          : "");
}

// Sentences, each after a space, on what else bears on the date.
std::string nvme_date_of(const Event& event) {
    std::string text;
    if (event.after_acquisition) {
        text += fmt::format(" That was after acquisition {}.", *event.after_acquisition + 1);
    }
    if (const auto claimed = parse_iso8601(fact_text(event.facts, nvme_fact::host_time))) {
        text += fmt::format(" A host's clock claims the date {}; the drive cannot check that.",
                            to_readable(*claimed));
    }
    return text;
}

std::string_view erase_name(EventKind kind) {
    return kind == EventKind::format ? "format" : "sanitize";
}

// `events` is a start, an end, or both; or the sanitize status alone.
Finding erase_finding(const Analysis& analysis, EventIndexes events) {
    const Event& first = analysis.chronology.events[events.front()];
    const Event& last = analysis.chronology.events[events.back()];
    const std::string phase = fact_text(first.facts, nvme_fact::phase);
    const std::string kind = fact_text(first.facts, nvme_fact::erase_kind);
    std::string outcome = fact_text(last.facts, nvme_fact::outcome);
    if (outcome.empty() && last.sources.back().log == nvme::sanitize_log_id) {
        outcome = "in progress";
    }
    const std::string what =
        fmt::format("{} ({})", erase_name(first.kind), kind.empty() ? "kind not recorded" : kind);
    std::string text =
        phase == erase_phase::latest
            ? fmt::format("The drive records a {}. It keeps only the latest, and not its time.",
                          what)
            : fmt::format("A {} {} {}.", what, phase, nvme_hour_of(analysis, events.front()));
    text += outcome.empty() ? " Its outcome is not recorded."
                            : fmt::format(" The drive gives its outcome as: {}.", outcome);
    if (first.kind == EventKind::format && kind == nvme::format_erase_name(0)) {
        text += " Such a format usually leaves the data unreadable, but need not destroy it.";
    }
    text += nvme_date_of(first);
    std::vector<Fact> facts{{"operation", "Operation", std::string(erase_name(first.kind))}};
    if (!kind.empty()) {
        facts.push_back({nvme_fact::erase_kind, "Kind", kind});
    }
    if (!outcome.empty()) {
        facts.push_back({nvme_fact::outcome, "Outcome", outcome});
    }
    Finding finding = finding_on(analysis, "erase-command", std::move(text), std::move(events));
    finding.facts = std::move(facts);
    return finding;
}

// An end carries the kind only where the log's order ties it to the start before it. Returns
// whether there was any.
bool find_erases(const Analysis& analysis, EventKind kind, Findings& findings) {
    const auto& events = analysis.chronology.events;
    std::vector<EventIndexes> erases;
    std::optional<std::size_t> open;
    for (const std::uint32_t i :
         events_where(analysis, [=](const Event& e) { return e.kind == kind; })) {
        const std::string phase = fact_text(events[i].facts, nvme_fact::phase);
        const std::string action = fact_text(events[i].facts, nvme_fact::erase_kind);
        if (phase == erase_phase::ended && open && !action.empty()) {
            erases[*open].push_back(i);
        } else {
            erases.push_back({i});
        }
        if (phase != erase_phase::latest) {
            open = phase == erase_phase::started ? std::optional(erases.size() - 1) : std::nullopt;
        }
    }
    for (EventIndexes& erase : erases) {
        findings.push_back(erase_finding(analysis, std::move(erase)));
    }
    return !erases.empty();
}

void find_traces_of_erase(const Analysis& analysis, EventKind kind, Findings& findings) {
    const std::string name(erase_name(kind));
    const bool recorded = find_erases(analysis, kind, findings);
    const EventIndexes aborted =
        events_where(analysis, [=](const Event& event) { return is_aborted_by(event, kind); });
    if (!aborted.empty()) {
        findings.push_back(
            finding_on(analysis, "self-test-aborted-by-erase",
                       fmt::format("A {} aborted {} {}.", name,
                                   counted(aborted.size(), "self-test"), when(analysis, aborted)),
                       aborted));
    }
    EventIndexes traces = events_where(analysis, [=](const Event& event) {
        return is_aborted_by(event, kind) || was_refused_for(event, kind);
    });
    if (!recorded && !traces.empty()) {
        std::string text = fmt::format(
            "A {} was started, as {} shows {}. The logs captured give neither its kind nor its "
            "outcome.",
            name, aborted.empty() ? "the status of a refused command" : "an aborted self-test",
            when(analysis, traces));
        findings.push_back(
            finding_on(analysis, "erase-command", std::move(text), std::move(traces)));
        findings.back().facts = {{"operation", "Operation", name}};
    }
}

// From NVMe 2.0 on, an error entry names its command.
void find_failed_nvme_commands(const Analysis& analysis, Findings& findings) {
    constexpr std::array<std::pair<std::uint8_t, std::string_view>, 4> notable_commands{{
        {0x80, "erase-command"},
        {0x84, "erase-command"},
        {0x0d, "capacity-command"},
        {0x10, "firmware-command"},
    }};
    for (const auto& [opcode, code] : notable_commands) {
        const std::string name = nvme::command_name(true, opcode);
        EventIndexes events = events_where(analysis, [&](const Event& event) {
            return fact_text(event.facts, nvme_fact::command) == name;
        });
        if (!events.empty()) {
            std::string text =
                fmt::format("The drive was sent {}, and answered with an error. That stands in {}.",
                            name, counted(events.size(), "entry"));
            findings.push_back(finding_on(analysis, code, std::move(text), std::move(events)));
            findings.back().facts = {{nvme_fact::command, "Command", name}};
        }
    }
}

// A power-on with new firmware is news only where no commit has announced it.
void find_nvme_changes(const Analysis& analysis, Findings& findings) {
    std::string announced;
    const auto& events = analysis.chronology.events;
    for (std::uint32_t i = 0; i < events.size(); ++i) {
        const Event& event = events[i];
        const auto fact = [&](std::string_view key) {
            return printable(fact_text(event.facts, key));
        };
        const auto report = [&](std::string_view code, std::string_view what,
                                std::string_view more) {
            findings.push_back(finding_on(analysis, code,
                                          fmt::format("{} {}.{}{}", what, nvme_hour_of(analysis, i),
                                                      more, nvme_date_of(event)),
                                          {i}));
        };
        const std::string firmware = fact(nvme_fact::new_firmware);
        const std::string change = fact(nvme_fact::namespace_change);
        if (event.kind == EventKind::firmware_change && firmware.empty()) {
            report("firmware-command", "The drive was sent firmware", "");
        } else if (event.kind == EventKind::firmware_change) {
            announced = firmware;
            report("firmware-command",
                   fmt::format("The drive was sent firmware {} in place of {}", firmware,
                               fact(nvme_fact::old_firmware)),
                   fmt::format(" It was {}.", fact(nvme_fact::outcome)));
        } else if (!firmware.empty() && firmware != announced) {
            report("firmware-command",
                   fmt::format("The drive started with firmware {} in place of {}", firmware,
                               fact(nvme_fact::old_firmware)),
                   "");
        } else if (!change.empty()) {
            report("capacity-command",
                   "A namespace, a part of the drive that looks like a disk, was " + change,
                   change == "deleted" ? " The data in it can no longer be read." : "");
        }
    }
}

// Hosts correct a drifting date by seconds as a matter of course.
void find_dates_set_back(const Analysis& analysis, Findings& findings) {
    constexpr std::int64_t harmless_seconds = 600;
    std::int64_t most = 0;
    EventIndexes events = events_where(analysis, [&](const Event& event) {
        const Fact* fact = find_fact(event.facts, nvme_fact::set_back);
        const std::int64_t seconds = fact == nullptr ? 0 : std::get<std::int64_t>(fact->value);
        most = std::max(most, seconds);
        return seconds > harmless_seconds;
    });
    if (!events.empty()) {
        const auto minutes = static_cast<std::uint64_t>(most / 60);
        std::string text = fmt::format(
            "A host set the drive's date back {}, by up to {}. At least one of the dates that "
            "hosts claim is wrong.",
            events.size() == 1 ? "once" : counted(events.size(), "time"),
            minutes < 120    ? counted(minutes, "minute")
            : minutes < 2880 ? counted(minutes / 60, "hour")
                             : counted(minutes / 1440, "day"));
        findings.push_back(
            finding_on(analysis, "date-set-back", std::move(text), std::move(events)));
    }
}

}  // namespace

void find_in_nvme_events(const Analysis& analysis, Findings& findings) {
    find_traces_of_erase(analysis, EventKind::format, findings);
    find_traces_of_erase(analysis, EventKind::sanitize, findings);
    find_failed_nvme_commands(analysis, findings);
    find_nvme_changes(analysis, findings);
    find_dates_set_back(analysis, findings);
}

}  // namespace dw
