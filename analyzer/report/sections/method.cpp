// How the report was made, and who stands behind it.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "analyzer/model/version.hpp"
#include "analyzer/report/sections/sections.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/ata/quirks.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw::doc {
namespace {

constexpr std::string_view usual_declaration =
    "I have read this report. The evidence that it describes is the evidence identified in "
    "section 1. To the best of my knowledge and belief, the report was produced from that evidence "
    "by the program and with the options stated in section 8, and has not been altered since.\n\n"
    "It is the output of a program. It supports my own statement and does not replace it; any "
    "opinion of mine is given there.";

std::string options_text(const Analysis& analysis) {
    const AnalysisOptions& options = analysis.options;
    std::string text;
    for (const AcquisitionAnalysis& acquisition : analysis.acquisitions) {
        if (acquisition.time && is_dated_by_examiner(acquisition)) {
            append(text, fmt::format("On the examiner's word, the logs were read at {}.",
                                     to_readable(acquisition.time->latest)));
        }
    }
    for (const Anchor& anchor : options.anchors) {
        append(text, fmt::format("On the examiner's word, the drive's clock showed {} hours at {}.",
                                 hours_text(anchor.hours), to_readable(anchor.time)));
    }
    if (!options.timezone.empty()) {
        append(text, fmt::format("On the examiner's word, local times are in the zone {}.",
                                 options.timezone));
    }
    append(text, options.same_drive ? "On the examiner's word, the inputs are of one drive." : "");
    return text.empty() ? "None that affect the result." : text;
}

Table corrections_table(const Analysis& analysis) {
    constexpr std::size_t most_corrections = 24;
    Table table{{{"Log", Column::Kind::code},
                 {"Correction", Column::Kind::prose},
                 {"At face value"},
                 {"Corrected"}}};
    std::size_t total = 0;
    for (std::uint32_t i = 0; i < analysis.acquisitions.size(); ++i) {
        std::optional<ata::Quirk> explained;
        for (const ata::Correction& correction :
             analysis.acquisitions[i].evidence.ata.corrections) {
            if (++total > most_corrections) {
                continue;
            }
            const ata::QuirkDescription& quirk = ata::describe(correction.quirk);
            table.rows.push_back(
                {{{source_text(analysis, {i, correction.log, {}})},
                  {std::string(quirk.name),
                   explained == correction.quirk ? "" : std::string(quirk.meaning)},
                  {correction.face_value},
                  {correction.corrected}}});
            explained = correction.quirk;
        }
    }
    note_rows_left_out(table, total, "correction");
    return table;
}

std::string exports_text(const Material& material) {
    std::vector<std::string> files;
    for (const ReportFormat format : {ReportFormat::jsonl, ReportFormat::body}) {
        if (material.settings.formats.contains(format)) {
            files.emplace_back(file_name(format));
        }
    }
    const std::vector<Event>& events = material.analysis.chronology.events;
    const std::uint64_t undated = count_undated(material.analysis);
    if (files.empty() || events.empty()) {
        return {};
    }
    if (undated == 0) {
        return fmt::format("Every event has a date bound, and is in {}.", listed(files));
    }
    return fmt::format(
        "Only events with a date bound can go into {}. Left out for want of one: "
        "{} of {}.",
        listed(files), grouped(undated), counted(events.size(), "event"));
}

}  // namespace

Blocks method_section(const Material& material) {
    Table corrections = corrections_table(material.analysis);
    Fields fields;
    add_field(fields, "Program", std::string(program_and_version()));
    add_field(fields, "Options", options_text(material.analysis));
    std::string corrected = "None were applied.";
    if (!corrections.rows.empty() ||
        std::ranges::count(material.analysis.findings, std::string_view("firmware-correction"),
                           &Finding::code) > 0) {
        corrected = fmt::format(
            "This drive departs from the standard in a known way. Both readings are given {}.",
            corrections.rows.empty() ? "in section 6" : "below");
    }
    add_field(fields, "Firmware corrections", corrected);
    add_field(fields, "Exports", exports_text(material));
    add_field(fields, "Validation",
              "This version was tested on simulated drives whose true history is known, and on "
              "public captures of real drives (BSD Hardware and Linux Hardware projects, CC BY "
              "4.0). Its makers tested direct reading on emulated and simulated drives only, not "
              "on a physical one. The manual gives the figures, and \"diskwitness selftest\" runs "
              "known-answer cases on any installation.");
    Blocks blocks{
        Paragraph{"Each log was decoded and checked as far as its form allows. An entry that "
                  "several logs hold became one event, and each log's own order was kept. An "
                  "event in hour h, on a drive whose clock showed P at time T, happened no later "
                  "than P - h - 1 hours before T, and never after T."},
        std::move(fields)};
    if (!corrections.rows.empty()) {
        blocks.emplace_back(std::move(corrections));
    }
    return blocks;
}

Blocks declaration_section(const Material& material) {
    const std::string& own = material.settings.declaration;
    Blocks blocks;
    std::string paragraph;
    const auto end_paragraph = [&] {
        if (!paragraph.empty()) {
            blocks.emplace_back(Paragraph{std::exchange(paragraph, {})});
        }
    };
    for (const std::string_view line : split(own.empty() ? usual_declaration : own, '\n')) {
        append(paragraph, trim(line));
        if (trim(line).empty()) {
            end_paragraph();
        }
    }
    end_paragraph();
    blocks.emplace_back(Blanks{
        {{"Name", shortened(case_of(material.analysis).examiner, 200)}, {"Signature"}, {"Date"}}});
    blocks.emplace_back(
        Note{"The declaration has not been made until the examiner signs it here."});
    return blocks;
}

}  // namespace dw::doc
