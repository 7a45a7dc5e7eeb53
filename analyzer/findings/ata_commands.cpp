// Findings about the commands in the errors' histories. A logged command is an attempt.

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "analyzer/chronology/ata_error.hpp"
#include "analyzer/findings/rules.hpp"
#include "analyzer/model/fact_keys.hpp"
#include "formats/ata/opcodes.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

constexpr std::uint8_t erase_prepare = 0xf3;

struct NotableCommand {
    std::string_view code;
    std::string_view purpose;
};

std::optional<NotableCommand> notable(const Command& command) {
    switch (operation_in(command).effect) {
        case ata::Effect::erases:
            return NotableCommand{"erase-command",
                                  command.opcode == erase_prepare
                                      ? "the first step of an erase, which itself erases nothing"
                                      : "a command that erases data"};
        case ata::Effect::password:
            return NotableCommand{"security-command", "a command that uses the drive's password"};
        case ata::Effect::capacity:
            return NotableCommand{"capacity-command", "a command that changes the drive's size"};
        case ata::Effect::firmware:
            return NotableCommand{"firmware-command", "a command that loads firmware"};
        default: return std::nullopt;
    }
}

// A command is known again by its session, uptime and registers. Without those, by its slot alone.
using Attempt = std::tuple<std::optional<std::uint32_t>, std::uint64_t, std::uint64_t>;

Attempt attempt_in(const Event& event, std::uint32_t index, std::uint32_t slot) {
    const Command& command = event.commands[slot];
    if (!event.session || !command.uptime || command.uptime == Uptime{0}) {
        return {std::nullopt, index, slot};
    }
    return {event.session, command.uptime->count(), command.lba_registers};
}

// A drive that was still busy gave no answer, and may have been carrying the command out.
bool was_refused(const Event& event, std::uint32_t slot) {
    return event.failing_command == slot && (event.status.value_or(0) & 0x81U) == 0x01;
}

// Every appearance of one command. Neighbouring errors share part of their history.
struct Sightings {
    NotableCommand kind;
    EventIndexes events;
    std::set<Lba> addresses;
    bool first_step_only = false;
    std::map<Attempt, bool> refused;

    [[nodiscard]] bool any_refused() const {
        return std::ranges::any_of(refused, [](const auto& attempt) { return attempt.second; });
    }
    [[nodiscard]] bool all_refused() const {
        return std::ranges::all_of(refused, [](const auto& attempt) { return attempt.second; });
    }
};

std::string describe_sightings(const Analysis& analysis, std::string_view name,
                               const Sightings& seen) {
    std::string text = fmt::format(
        "The drive was sent {}, {}. It stands in the history of {} logged {}. ", name,
        seen.kind.purpose, counted(seen.events.size(), "error"), when(analysis, seen.events));
    if (seen.all_refused()) {
        text += "The drive answered it with an error.";
    } else if (!seen.any_refused()) {
        text += "The log does not show whether it was carried out.";
    } else {
        text +=
            "The drive answered at least one attempt with an error; the log does not show "
            "whether the others were carried out.";
    }
    return text.append(doubt_of_bytes(analysis, seen.events));
}

}  // namespace

void find_in_ata_commands(const Analysis& analysis, Findings& findings) {
    std::map<std::string_view, Sightings> by_name;
    const auto& events = analysis.chronology.events;
    for (std::uint32_t i = 0; i < events.size(); ++i) {
        for (std::uint32_t slot = 0; slot < events[i].commands.size(); ++slot) {
            const Command& command = events[i].commands[slot];
            const auto kind = events[i].implausible.empty() ? notable(command) : std::nullopt;
            if (!kind) {
                continue;
            }
            Sightings& seen = by_name[command.name];
            seen.kind = *kind;
            if (seen.events.empty() || seen.events.back() != i) {
                seen.events.push_back(i);
            }
            seen.first_step_only = command.opcode == erase_prepare;
            seen.refused[attempt_in(events[i], i, slot)] |= was_refused(events[i], slot);
            if (command.lba && kind->code == "capacity-command" && seen.addresses.size() < 8) {
                seen.addresses.insert(*command.lba);
            }
        }
    }
    for (const auto& [name, seen] : by_name) {
        Finding finding = finding_on(analysis, seen.kind.code,
                                     describe_sightings(analysis, name, seen), seen.events);
        finding.facts.push_back({attempt_fact::command, "Command", std::string(name)});
        std::vector<std::string> addresses;
        for (const Lba address : seen.addresses) {
            addresses.push_back(grouped(address.value));
        }
        if (!addresses.empty()) {
            finding.facts.push_back(
                {"last_sector", "Last sector asked for", join(addresses, "; ")});
        }
        if (seen.all_refused()) {
            finding.facts.push_back({attempt_fact::refused, "Answered with an error", true});
        }
        if (seen.first_step_only) {
            finding.facts.push_back({attempt_fact::first_step_only, "Only the first step", true});
        }
        findings.push_back(std::move(finding));
    }
}

}  // namespace dw
