#include <fmt/core.h>

#include <algorithm>

#include "analyzer/report/sections/sections.hpp"
#include "analyzer/report/sections/timeline.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

Table command_history(const Event& event) {
    Table table{{{"Uptime", Column::Kind::number},
                 {"Command", Column::Kind::prose},
                 {"Sector", Column::Kind::number},
                 {"Length", Column::Kind::number},
                 {"Registers", Column::Kind::code}}};
    for (const Command& command : event.commands) {
        const bool failed = &command == failing_command(event);
        // Bytes that only happen to spell a command must not be quoted as one.
        const bool believed = event.implausible.empty() && command.slot != Command::Slot::garbage;
        table.rows.push_back(
            {.cells = {{command.uptime ? uptime_text(*command.uptime) : ""},
                       {believed ? std::string(command.name) + (failed ? " (failed)" : "")
                                 : "not believable"},
                       {believed && command.lba ? grouped(command.lba->value) : ""},
                       {believed && command.sectors ? grouped(*command.sectors) : ""},
                       {fmt::format("{:02X} {:04X} {:04X} {:012X} {:02X} {:02X}", command.opcode,
                                    command.features, command.count, command.lba_registers,
                                    command.device, command.control)}},
             .tone = believed && failed ? Tone::alarm : Tone::plain});
    }
    drop_empty_columns(table);
    return table;
}

}  // namespace

Entry entry_of(const Analysis& analysis, std::uint32_t index) {
    const Event& event = analysis.chronology.events[index];
    const bool nvme = analysis.drive.protocol == Protocol::nvme;
    Entry entry{.event = index + 1,
                .title = fmt::format("Event {}. {}", grouped(index + 1), event_title(event)),
                .commands = command_history(event)};
    Fields& fields = entry.fields;
    add_field(fields, "Error register", event.error ? hex_text(*event.error, 2) : "");
    add_field(fields, "Status",
              event.status ? hex_text(*event.status, nvme && event.kind == EventKind::error ? 4 : 2)
                           : "");
    if (event.error_class && event.implausible.empty()) {
        std::string name(to_string(*event.error_class));
        std::ranges::replace(name, '_', ' ');
        add_field(fields, "Class", std::move(name));
    }
    add_field(fields, "Sector", event.lba ? grouped(event.lba->value) : "");
    add_field(fields, "Sector at face value",
              event.lba_at_face_value ? grouped(event.lba_at_face_value->value) : "");
    if (!event.commands.empty() && !event.failing_command && event.implausible.empty()) {
        add_field(fields, "Failing command", "the log does not show which");
    }
    if (const auto& between = event.hours.between; between && between->estimate) {
        add_field(fields, "Hour estimated from its timestamp", hours_text(*between->estimate));
    }
    for (const Fact& fact : event.facts) {
        const auto* number = std::get_if<std::uint64_t>(&fact.value);
        add_field(fields, fact.label,
                  fact.key == "device" && number != nullptr ? hex_text(*number, 2)
                                                            : to_string(fact.value));
    }
    add_field(fields, "Incident", event.incident ? grouped(*event.incident + 1) : "");
    add_field(fields, "Session", event.session ? grouped(*event.session + 1) : "");
    add_field(fields, "Source", sources_text(analysis, event.sources, 12));
    entry.adds_to_row = event.kind != EventKind::pending_defect &&
                        (event.kind != EventKind::self_test || event.failed == true);
    return entry;
}

Blocks entries_appendix(const std::vector<Entry>& entries) {
    if (std::ranges::none_of(entries, &Entry::adds_to_row)) {
        return {};
    }
    std::string text = "This is for experts. Numbers that end in h are hexadecimal.";
    if (std::ranges::any_of(entries,
                            [](const Entry& entry) { return !entry.commands.rows.empty(); })) {
        append(text,
               "With each error the drive keeps up to five commands that led to it, given oldest "
               "first. Their registers are, in hexadecimal as logged: command, features, count, "
               "address, device and control. Length is in sectors.");
    }
    return {Paragraph{text}, EntryList{}};
}

}  // namespace dw::doc
