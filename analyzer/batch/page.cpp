#include "analyzer/batch/page.hpp"

#include <fmt/core.h>

#include "analyzer/batch/page_assets.hpp"
#include "analyzer/report/escape.hpp"
#include "formats/base/text.hpp"

namespace dw::batch {
namespace {

constexpr std::uint64_t rows_at_once = 200;
constexpr std::string_view end_of_table =
    "</tbody></table>\n<script type=\"text/plain\" id=\"more\">\n";

std::string_view meaning_of(Triage triage) {
    switch (triage) {
        case Triage::altered: return "a container fails its own hashes or signature";
        case Triage::attention: return "a finding that an examiner should look at";
        case Triage::refused: return "not usable as evidence, or unreadable";
        case Triage::same_serial: return "the serial is in several inputs";
        case Triage::errors: return "the drive has counted errors";
        case Triage::caution: return "a finding limits what the logs can prove";
        case Triage::routine: break;
    }
    return "none of the above";
}

std::string page_top(const Plan& plan, const PageSummary& summary) {
    std::string choices;
    for (const auto& [triage, rows] : summary.triage) {
        choices += fmt::format(
            "<label><input type=\"checkbox\" value=\"{0}\" checked> <b class=\"{0}\">{0}</b> {1} "
            "<small>{2}</small></label>\n",
            to_string(triage), grouped(rows), meaning_of(triage));
    }
    const std::string repeats = summary.repeated_serials == 0
                                    ? ""
                                    : fmt::format(" Serials that turn up in several inputs: {}.",
                                                  grouped(summary.repeated_serials));
    return fmt::format(R"html(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src '{0}'; script-src '{1}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Index of drive reports</title>
<style>{2}</style>
<h1>Index of drive reports</h1>
<p>{3}.{4}</p>
<p><small>Made by {5}. The order is a guide to where to look first, and is not a finding. The same rows are in <a href="index.csv">index.csv</a>; <a href="VERIFY.txt">VERIFY.txt</a> says how to check them.</small></p>
<fieldset id="triage"><legend>Show</legend>
{6}</fieldset>
<noscript><p>Without scripts, only the first {7} of the {8} are shown.</p></noscript>
<nav><input id="search" type="search" placeholder="Filter by name, hash, model, serial or finding" aria-label="Filter">
<button id="back">Previous</button> <button id="next">Next</button> <output id="range"></output></nav>
<table data-rows="{9}"><thead><tr><th><button>Triage</button><th><button>Input and SHA-256</button><th><button>Drive</button><th><button>Serial</button><th><button>Hours</button><th><button>Errors</button><th><button>Findings, or reason</button><th><button>Outcome</button></thead>
<tbody>
)html",
                       policy_source(page_style), policy_source(page_script), page_style,
                       summary_line(summary.tally), repeats, html_escaped(plan.program), choices,
                       std::min(rows_at_once, summary.rows), counted(summary.rows, "row"),
                       rows_at_once);
}

std::string tagged(std::string_view tag, const std::vector<std::string>& codes) {
    return codes.empty() ? ""
                         : fmt::format("<{0}>{1}</{0}> ", tag, html_escaped(join(codes, ", ")));
}

std::string drive_cells(const Row& row, const ReportedDrive& drive, const Plan& plan) {
    const std::string unknown = "<small>unknown</small>";
    const std::string serial =
        !drive.serial ? unknown
        : row.inputs_with_serial > 1
            ? fmt::format("<button>{}</button> <small>in {} inputs</small>",
                          html_escaped(*drive.serial), grouped(row.inputs_with_serial))
            : html_escaped(*drive.serial);
    return fmt::format(
        "<td>{} <small>{} {}</small><td>{}<td>{}<td>{}{}<td>{}{}{}<td><a href=\"{}\">report</a>",
        drive.model ? html_escaped(*drive.model) : "unknown", html_escaped(drive.protocol),
        html_escaped(drive.firmware.value_or("")), serial,
        drive.hours ? grouped(*drive.hours) : unknown, drive.errors_at_least ? "at least " : "",
        drive.errors ? grouped(*drive.errors) : unknown, tagged("strong", drive.attention),
        tagged("span", drive.cautions), tagged("small", drive.notes),
        html_escaped(report_link(drive, plan)));
}

}  // namespace

std::string html_row(const Row& row, const Plan& plan) {
    const std::string cells = row.drive != nullptr ? drive_cells(row, *row.drive, plan)
                                                   : fmt::format("<td><td><td><td><td>{}<td>{}",
                                                                 html_escaped(row.entry.reason),
                                                                 to_string(row.entry.outcome));
    return fmt::format("<tr><td><b class=\"{0}\">{0}</b><td>{1} <code>{2}</code>{3}</tr>\n",
                       to_string(triage_of(row)), html_escaped(row.entry.input),
                       html_escaped(row.entry.sha256.value_or("")), cells);
}

IndexPage::IndexPage(const std::filesystem::path& path, const Plan& plan,
                     const PageSummary& summary)
    : file_(path) {
    file_.append(page_top(plan, summary));
}

void IndexPage::add(std::string_view html_row) {
    file_.append(html_row);
    if (++rows_ == rows_at_once) {
        file_.append(end_of_table);
    }
}

void IndexPage::finish() {
    file_.append(fmt::format("{}</script>\n<script>{}</script>\n</html>\n",
                             rows_ < rows_at_once ? end_of_table : "", page_script));
    file_.finish();
}

}  // namespace dw::batch
