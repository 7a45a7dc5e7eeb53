#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "analyzer/report/sections/sections.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

struct StatusWording {
    std::string_view word;
    Tone tone;
    std::string_view meaning;
};

const StatusWording& wording_of(LogStatus status) {
    // In the order of the enum.
    static constexpr std::array<StatusWording, 6> table{{
        {"valid", Tone::good, "raw bytes, which pass the checks"},
        {"faulty", Tone::alarm, "read, but it fails a check (see the findings)"},
        {"unchecked", Tone::neutral, "another program's reading, so its bytes cannot be checked"},
        {"unsupported", Tone::plain, "the drive does not keep this log"},
        {"unreadable", Tone::doubt, "asked for and not delivered, so its content is unknown"},
        {"not attempted", Tone::doubt, "not asked for or not saved, so its content is unknown"},
    }};
    return table.at(static_cast<std::size_t>(status));
}

std::string log_contents(const LogSummary& log) {
    std::string text;
    if (log.entries) {
        text = *log.entries == 0 ? "no entries" : counted(*log.entries, "entry");
    }
    if (log.error_count) {
        append(text, "count " + grouped(*log.error_count), ", ");
    }
    return text;
}

std::string log_particulars(const LogSummary& log) {
    std::string text = log.pages ? counted(*log.pages, "page") : "";
    append(text, log.version ? fmt::format("version {}", *log.version) : "", ", ");
    append(text, log.index ? "index " + grouped(*log.index) : "", ", ");
    if (log.checksum == LogSummary::Checksum::good || log.checksum == LogSummary::Checksum::bad) {
        append(text, log.checksum == LogSummary::Checksum::good ? "checksum good" : "checksum bad",
               ", ");
    } else if (!log.sha256.empty()) {
        append(
            text,
            log.checksum == LogSummary::Checksum::none ? "no checksum" : "checksum not checkable",
            ", ");
    }
    return text;
}

Row log_row(const Evidence& evidence, const LogSummary& log) {
    std::string facts = log_contents(log);
    append(facts, log_particulars(log), ", ");
    const LogRecord* const record = find_log(evidence, log.id);
    if (record != nullptr && record->source && evidence.sources.size() > 1 &&
        log.basis == Basis::decoded) {
        append(facts, "from " + evidence.sources.at(*record->source).name, ", ");
    }
    std::string detail = sentence(facts);
    append(detail, sentence(log.note));
    append(detail, log.sha256, "\n");
    // The other statuses say which it is by themselves.
    const char* const basis = log.basis == Basis::bytes ? "raw bytes" : "second-hand";
    return {.cells = {{to_string(log.id)},
                      {capitalised(title(log.id)), detail},
                      {std::string(wording_of(log.status).word),
                       log.status == LogStatus::faulty ? basis : ""}},
            .tone = wording_of(log.status).tone};
}

// Of another tool's reading there is no hash, so nothing shows that it is the same.
bool is_unchanged(const LogSummary& log, const AcquisitionAnalysis& earlier) {
    const LogSummary* before = earlier.summary_of(log.id);
    return before != nullptr && before->status == log.status && before->note == log.note &&
           before->sha256 == log.sha256 &&
           (!log.sha256.empty() || log.status == LogStatus::unsupported);
}

}  // namespace

Blocks logs_section(const Analysis& analysis) {
    Blocks blocks{Paragraph{
        "These are the logs that the evidence speaks of. Nothing is known of any other, and a log "
        "that was not read must never be taken for an empty one."}};
    std::set<LogStatus> statuses;
    bool hashed = false;
    for (std::size_t i = 0; i < analysis.acquisitions.size(); ++i) {
        Table table{{{"Log", Column::Kind::code},
                     {"What it is, and what it holds", Column::Kind::prose, true},
                     {"Status"}}};
        std::vector<std::string> unchanged;
        for (const LogSummary& log : analysis.acquisitions[i].logs) {
            if (i > 0 && is_unchanged(log, analysis.acquisitions[i - 1])) {
                unchanged.push_back(to_string(log.id));
                continue;
            }
            table.rows.push_back(log_row(analysis.acquisitions[i].evidence, log));
            statuses.insert(log.status);
            hashed = hashed || !log.sha256.empty();
        }
        if (!unchanged.empty()) {
            table.rows.push_back({.across = fmt::format("Exactly as in acquisition #{}: {}.", i,
                                                        listed(unchanged))});
        }
        add_acquisition_heading(blocks, analysis, i);
        blocks.emplace_back(std::move(table));
    }
    std::string key;
    for (const LogStatus status : statuses) {
        append(key, fmt::format("{}: {}.", capitalised(wording_of(status).word),
                                wording_of(status).meaning));
    }
    append(key, hashed ? "The long number is the SHA-256 hash of the log's bytes." : "");
    blocks.emplace_back(Note{key});
    return blocks;
}

}  // namespace dw::doc
