// Findings about the commands in the errors' histories. A logged command is an attempt.

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "analyzer/findings/rules.hpp"
#include "formats/ata/opcodes.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

struct NotableCommand {
    std::string_view code;
    std::string_view purpose;
};

std::optional<NotableCommand> notable(const Command& command) {
    if (command.slot != Command::Slot::command) {
        return std::nullopt;
    }
    switch (ata::operation_of(command.opcode, command.features, command.count).effect) {
        case ata::Effect::erases:
            return NotableCommand{"erase-command",
                                  command.opcode == 0xf3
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

// Every appearance of one command. Neighbouring errors share part of their history.
struct Sightings {
    NotableCommand kind;
    EventIndexes events;
    std::set<Lba> addresses;
    std::size_t failed = 0;
    std::size_t outcome_unknown = 0;
};

bool rests_on_bad_checksum(const Analysis& analysis, const EventIndexes& events) {
    return std::any_of(events.begin(), events.end(), [&](std::uint32_t i) {
        const Source& source = analysis.chronology.events[i].sources.front();
        const auto& logs = analysis.acquisitions[source.acquisition].logs;
        return std::any_of(logs.begin(), logs.end(), [&](const LogSummary& log) {
            return log.id == source.log && log.checksum == LogSummary::Checksum::bad;
        });
    });
}

std::string describe_sightings(const Analysis& analysis, std::string_view name,
                               const Sightings& seen) {
    std::string text = fmt::format(
        "The drive was sent {}, {}. It stands in the history of {} logged {}. ", name,
        seen.kind.purpose, counted(seen.events.size(), "error"), when(analysis, seen.events));
    if (seen.outcome_unknown == 0) {
        text += "The drive answered it with an error.";
    } else if (seen.failed == 0) {
        text += "The log does not show whether it was carried out.";
    } else {
        text +=
            "The drive answered at least one attempt with an error; the log does not show "
            "whether the others were carried out.";
    }
    if (rests_on_bad_checksum(analysis, seen.events)) {
        text += " The log fails a checksum, so its bytes may be damaged.";
    }
    return text;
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
            ++(events[i].failing_command == slot ? seen.failed : seen.outcome_unknown);
            if (command.lba && kind->code == "capacity-command" && seen.addresses.size() < 8) {
                seen.addresses.insert(*command.lba);
            }
        }
    }
    for (const auto& [name, seen] : by_name) {
        Finding finding = finding_on(analysis, seen.kind.code,
                                     describe_sightings(analysis, name, seen), seen.events);
        finding.facts.push_back({"command", "Command", std::string(name)});
        std::vector<std::string> addresses;
        for (const Lba address : seen.addresses) {
            addresses.push_back(grouped(address.value));
        }
        if (!addresses.empty()) {
            finding.facts.push_back(
                {"last_sector", "Last sector asked for", join(addresses, "; ")});
        }
        findings.push_back(std::move(finding));
    }
}

}  // namespace dw
