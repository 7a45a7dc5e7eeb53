#include "analyzer/validate/validate.hpp"

#include <fmt/core.h>

#include "analyzer/validate/ata_checks.hpp"
#include "analyzer/validate/ata_corrections.hpp"
#include "analyzer/validate/log_check.hpp"
#include "analyzer/validate/nvme_checks.hpp"
#include "formats/ata/quirks.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

std::string_view code_of(Notice::Kind kind) {
    switch (kind) {
        case Notice::Kind::checksum_mismatch: return "checksum-mismatch";
        case Notice::Kind::version_unexpected: return "version-unexpected";
        case Notice::Kind::index_out_of_range: return "index-out-of-range";
        case Notice::Kind::count_index_mismatch: return "count-index-mismatch";
        case Notice::Kind::log_truncated: return "log-truncated";
        case Notice::Kind::layout_unread: return "layout-unread";
        case Notice::Kind::readings_disagree: return "readings-disagree";
        case Notice::Kind::drive_changed: return "drive-changed";
        case Notice::Kind::image_mismatch: return "image-mismatch";
        case Notice::Kind::time_refuted: return "time-conflict";
        case Notice::Kind::transport_fault: break;
    }
    return "transport-fault";
}

Finding finding_of(const Notice& notice, std::uint32_t acquisition) {
    Finding finding{
        .code = code_of(notice.kind),
        .text = notice.text,
        .acquisition = acquisition,
        .log = notice.log,
        .page = notice.page,
        .attributed_to = notice.attributed_to,
    };
    if (notice.log) {
        finding.sources.push_back({acquisition, *notice.log, {.line = notice.line}});
    } else if (notice.line) {
        finding.facts.push_back({"line", "Line of the dump", std::uint64_t{*notice.line}});
    }
    return finding;
}

Finding finding_of(const ata::Correction& correction, std::uint32_t acquisition) {
    const ata::QuirkDescription& quirk = ata::describe(correction.quirk);
    return {
        .code = "firmware-correction",
        .text =
            fmt::format("{} At face value the {} gives {}; corrected, it gives {}.", quirk.meaning,
                        title(correction.log), correction.face_value, correction.corrected),
        .acquisition = acquisition,
        .log = correction.log,
        .sources = {{acquisition, correction.log, {}}},
        .facts = {{"correction", "Correction", std::string(quirk.name)},
                  {"seen_on", "Known from", std::string(quirk.seen_on)}},
    };
}

LogStatus status_before_checks(const LogRecord& log) {
    switch (log.availability) {
        case Availability::unsupported: return LogStatus::unsupported;
        case Availability::unreadable: return LogStatus::unreadable;
        case Availability::not_attempted: return LogStatus::not_attempted;
        case Availability::present: break;
    }
    return log.basis == Basis::bytes ? LogStatus::valid : LogStatus::unchecked;
}

std::string hash_of(const LogBytes& log) {
    if (log.extents().size() == 1) {
        return sha256_hex(log.extents().front().bytes);
    }
    Bytes joined;
    for (const LogBytes::Extent& extent : log.extents()) {
        joined.insert(joined.end(), extent.bytes.begin(), extent.bytes.end());
    }
    return sha256_hex(joined);
}

bool is_fault_of_log(Notice::Kind kind) {
    using enum Notice::Kind;
    return kind == checksum_mismatch || kind == version_unexpected || kind == index_out_of_range ||
           kind == count_index_mismatch || kind == log_truncated || kind == layout_unread;
}

LogSummary summary_of(const LogRecord& log, const std::vector<Notice>& notices) {
    LogSummary summary{
        .id = log.id, .basis = log.basis, .status = status_before_checks(log), .note = log.note};
    if (!log.bytes.empty()) {
        summary.sha256 = hash_of(log.bytes);
        summary.pages = static_cast<std::uint32_t>(log.bytes.pages());
    }
    for (const Notice& notice : notices) {
        if (notice.log == log.id && is_fault_of_log(notice.kind) &&
            log.availability == Availability::present) {
            summary.status = LogStatus::faulty;
        }
    }
    return summary;
}

bool holds_history(LogId id) {
    return id.is_ata_error_log() || id.is_ata_log(0x06) || id.is_ata_log(0x07) ||
           id == LogId::nvme(0x01) || id == LogId::nvme(0x06) || id == LogId::nvme(0x0d);
}

void check_log(LogCheck& check) {
    const LogRecord& log = check.record;
    if (log.availability == Availability::unreadable && holds_history(log.id)) {
        check
            .remark("log-unreadable",
                    fmt::format("The {} could not be read, so what it holds is not known.",
                                title(log.id)))
            .page.reset();
    }
    if (log.availability != Availability::present) {
        return;
    }
    if (log.id.is_nvme()) {
        check_nvme_log(check);
    } else {
        check_ata_log(check);
    }
}

}  // namespace

void correct(Evidence& evidence) {
    add_ata_logs_not_captured(evidence);
    add_nvme_logs_not_captured(evidence);
    correct_ata_records(evidence);
    correct_nvme_records(evidence.nvme);
}

Validation validate(const Evidence& evidence, std::uint32_t acquisition) {
    Validation result;
    for (const Notice& notice : evidence.notices) {
        Finding& finding = result.findings.emplace_back(finding_of(notice, acquisition));
        if (notice.source && notice.line && evidence.sources.size() > 1) {
            finding.facts.push_back({"file_sha256", "In the file with the hash",
                                     evidence.sources[*notice.source].sha256});
        }
    }
    for (const ata::Correction& correction : evidence.ata.corrections) {
        result.findings.push_back(finding_of(correction, acquisition));
    }
    if (const auto& live = evidence.acquisition.live; live && !live->complete) {
        result.findings.push_back({
            .code = "acquisition-incomplete",
            .text = "The acquisition was cut short, and holds what had been read by then. " +
                    sentence(printable(live->interruption)),
            .acquisition = acquisition,
        });
    }
    result.logs.reserve(evidence.logs.size());
    for (const LogRecord& log : evidence.logs) {
        result.logs.push_back(summary_of(log, evidence.notices));
        LogCheck check(evidence, log, result.logs.back(), result.findings, acquisition);
        check_log(check);
    }
    return result;
}

}  // namespace dw
