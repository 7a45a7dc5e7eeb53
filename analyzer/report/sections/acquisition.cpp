#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "analyzer/report/sections/sections.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw::doc {
namespace {

std::string time_of_reading(const AcquisitionAnalysis& acquisition) {
    if (!acquisition.time) {
        return "Not known, so no date can be derived from this acquisition.";
    }
    const auto& [earliest, latest, remark] = *acquisition.time;
    std::string text = earliest == latest ? to_readable(latest)
                                          : fmt::format("Between {} and {}", to_readable(earliest),
                                                        to_readable(latest));
    const std::optional<StatedTime>& stated = acquisition.evidence.acquisition.time;
    if (stated && stated->by == StatedTime::By::examiner) {
        text += ", on the examiner's word";
    } else {
        text += ", by the clock of the computer that read them";
    }
    text += '.';
    append(text, sentence(remark));
    return text;
}

void add_counter_changes(Blocks& blocks, const LiveAcquisition& live) {
    if (live.counters.empty()) {
        return;
    }
    Table table{{{"The drive's own counter", Column::Kind::prose},
                 {"At the start", Column::Kind::number},
                 {"At the end", Column::Kind::number},
                 {"Changed"}}};
    for (const auto& [name, at_start, at_end] : live.counters) {
        const auto value = [](const std::optional<std::uint64_t>& number) {
            return Cell{number ? grouped(*number) : "not read"};
        };
        const char* const changed = at_start == at_end ? "no" : "yes";
        table.rows.push_back({{{capitalised(name)},
                               value(at_start),
                               value(at_end),
                               {at_start && at_end ? changed : "not known"}}});
    }
    blocks.emplace_back(std::move(table));
}

void add_live(Blocks& blocks, const Acquisition& acquisition, const LiveAcquisition& live) {
    blocks.emplace_back(Paragraph{
        fmt::format("The logs were read directly from the drive, with {} that the appendix lists.",
                    counted(live.commands.size(), "command"))});
    if (!live.complete) {
        blocks.emplace_back(
            Paragraph{sentence(live.interruption), "The acquisition is incomplete."});
    }
    Fields fields;
    const std::string& operator_name = acquisition.case_details.examiner;
    add_field(fields, "Operator", operator_name.empty() ? "not given" : operator_name);
    add_field(fields, "Started", to_readable(live.started));
    add_field(fields, "Ended", live.ended ? to_readable(*live.ended) : "not recorded");
    add_field(fields, "Computer", live.host);
    add_field(fields, "Operating system", live.kernel);
    add_field(fields, "Device", live.device);
    add_field(fields, "Bridge or write blocker",
              live.bridge.empty() ? "none recorded" : live.bridge);
    add_field(fields, "Program", acquisition.sealed_with);
    add_field(fields, "Logs that reading clears",
              live.clearing_logs ? "The examiner chose to read them." : "Not asked for.");
    blocks.emplace_back(std::move(fields));

    blocks.emplace_back(Paragraph{
        "Only commands that read were sent, but a drive notices being switched on and read.",
        "What reading changed."});
    Bullets effects;
    for (const std::string& effect : live.effects) {
        effects.items.push_back({effect});
    }
    blocks.emplace_back(std::move(effects));
    add_counter_changes(blocks, live);
}

void add_imported(Blocks& blocks, const AcquisitionAnalysis& acquisition, bool explained) {
    const Acquisition& record = acquisition.evidence.acquisition;
    blocks.emplace_back(Paragraph{explained
                                      ? "This too came as files saved earlier."
                                      : "This program did not read the drive. It was given files "
                                        "saved earlier, which do not show "
                                        "how the drive was connected or all that was sent to it."});
    Fields fields;
    add_field(fields, "Logs read", time_of_reading(acquisition));
    add_field(fields, "Imported by", record.case_details.examiner);
    add_field(fields, "Imported with", record.sealed_with);
    blocks.emplace_back(std::move(fields));
}

void add_source_files(Blocks& blocks, const std::vector<SourceFile>& sources) {
    constexpr std::size_t most_files = 40;
    if (sources.empty()) {
        return;
    }
    Table table{{{"File, and its SHA-256", Column::Kind::prose, true}, {"Kind"}}};
    for (const SourceFile& file : std::span(sources).first(std::min(sources.size(), most_files))) {
        std::string remarks = file.tool;
        append(remarks, file.named_log ? "named as " + to_string(*file.named_log) : "", "\n");
        append(remarks, file.drive > 0 ? fmt::format("drive {} in the file", file.drive + 1) : "",
               "\n");
        table.rows.push_back({{{file.name, file.sha256}, {file.kind, remarks}}});
    }
    note_rows_left_out(table, sources.size(), "file");
    blocks.emplace_back(std::move(table));
}

Cell sent_command_cell(const CommandRecord& command) {
    Cell cell{command.name + (command.log ? " (" + to_string(*command.log) + ")" : "")};
    const std::string hex = to_hex(command.cdb);
    for (std::size_t at = 0; at < hex.size(); at += 64) {
        append(cell.detail, hex.substr(at, 64), "\n");
    }
    append(cell.detail, command.sense.empty() ? "" : "Reply: " + to_hex(command.sense), "\n");
    return cell;
}

Table sent_commands(const std::vector<CommandRecord>& commands) {
    constexpr std::size_t most_commands = 200;
    Table table{{{"No.", Column::Kind::number},
                 {"Time (UTC)"},
                 {"Command, and its bytes", Column::Kind::prose, true},
                 {"Result"}}};
    for (std::size_t i = 0; i < std::min(commands.size(), most_commands); ++i) {
        const CommandRecord& command = commands[i];
        const std::string time = table_time(command.time);
        table.rows.push_back(
            {{{grouped(i + 1)},
              {time.substr(time.find(' ') + 1),
               fmt::format("{:.1f} ms", static_cast<double>(command.microseconds) / 1000)},
              sent_command_cell(command),
              {command.status, counted(command.bytes_received, "byte")}}});
    }
    if (commands.size() > most_commands) {
        table.rows.push_back(
            {.across = fmt::format("Not listed here: {}. The file data/acquisition.json in the "
                                   "evidence container holds them all.",
                                   counted(commands.size() - most_commands, "further command"))});
    }
    return table;
}

}  // namespace

Blocks acquisition_section(const Analysis& analysis) {
    bool explained = false;
    Blocks blocks;
    for (std::size_t i = 0; i < analysis.acquisitions.size(); ++i) {
        const Evidence& evidence = analysis.acquisitions[i].evidence;
        add_acquisition_heading(blocks, analysis, i);
        if (evidence.acquisition.live) {
            add_live(blocks, evidence.acquisition, *evidence.acquisition.live);
        } else {
            add_imported(blocks, analysis.acquisitions[i], std::exchange(explained, true));
        }
        add_source_files(blocks, evidence.sources);
    }
    return blocks;
}

Blocks commands_appendix(const Analysis& analysis) {
    Blocks blocks;
    for (std::size_t i = 0; i < analysis.acquisitions.size(); ++i) {
        const auto& live = analysis.acquisitions[i].evidence.acquisition.live;
        if (live && !live->commands.empty()) {
            add_acquisition_heading(blocks, analysis, i);
            blocks.emplace_back(sent_commands(live->commands));
        }
    }
    return blocks;
}

}  // namespace dw::doc
