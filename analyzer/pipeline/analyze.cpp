#include "analyzer/pipeline/analyze.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "analyzer/chronology/chronology.hpp"
#include "analyzer/chronology/time_zone.hpp"
#include "analyzer/findings/findings.hpp"
#include "analyzer/validate/ata_lba_order.hpp"
#include "analyzer/validate/long_logs.hpp"
#include "analyzer/validate/validate.hpp"
#include "formats/base/failure.hpp"
#include "formats/evidence/sameness.hpp"

namespace dw {
namespace {

void require_one_drive(const std::vector<Evidence>& acquisitions, bool vouched_for) {
    std::vector<DriveIdentity> drives;
    for (const Evidence& evidence : acquisitions) {
        drives.push_back(identity_of(evidence));
        for (std::size_t i = 0; i + 1 < drives.size(); ++i) {
            if (const std::string why = difference(drives[i], drives.back()); !why.empty()) {
                throw Failure(FailureKind::unusable,
                              fmt::format("Inputs {} and {} are different drives: {}. Analyze each "
                                          "alone, or use \"diskwitness batch\".",
                                          i + 1, drives.size(), why));
            }
        }
    }
    for (std::size_t i = 0; i < drives.size(); ++i) {
        if (!drives[i].serial && drives.size() > 1 && !vouched_for) {
            throw Failure(FailureKind::unusable,
                          fmt::format("Input {} has no serial number, or a blanked one, so nothing "
                                      "shows that the inputs are one drive. If you know that they "
                                      "are, say so with --same-drive.",
                                      i + 1));
        }
    }
}

void fill_unknowns(DriveIdentity& drive, const DriveIdentity& earlier) {
    drive.model = drive.model ? drive.model : earlier.model;
    drive.serial = drive.serial ? drive.serial : earlier.serial;
    drive.firmware = drive.firmware ? drive.firmware : earlier.firmware;
    drive.wwn = drive.wwn ? drive.wwn : earlier.wwn;
    drive.capacity = drive.capacity ? drive.capacity : earlier.capacity;
    drive.sector_size = drive.sector_size ? drive.sector_size : earlier.sector_size;
}

// The order given stands, unless every acquisition has a time and the times say otherwise.
void order_by_time(std::vector<AcquisitionAnalysis>& acquisitions) {
    const auto has_time = [](const AcquisitionAnalysis& a) { return a.time.has_value(); };
    if (!std::all_of(acquisitions.begin(), acquisitions.end(), has_time)) {
        return;
    }
    // By insertion, because spans of time that overlap have no order for std::sort to use.
    for (auto next = acquisitions.begin(); next != acquisitions.end(); ++next) {
        const auto later = std::find_if(
            acquisitions.begin(), next,
            [&](const AcquisitionAnalysis& a) { return a.time->earliest > next->time->latest; });
        std::rotate(later, next, next + 1);
    }
}

}  // namespace

Analysis analyze(std::vector<Evidence> acquisitions, const AnalysisOptions& options) {
    require_one_drive(acquisitions, options.same_drive);
    Analysis analysis{.options = options};
    for (Evidence& evidence : acquisitions) {
        AcquisitionAnalysis& acquisition = analysis.acquisitions.emplace_back();
        acquisition.evidence_hash = evidence_hash(evidence);
        if (evidence.acquisition.time) {
            acquisition.time = resolve_time(*evidence.acquisition.time, options.timezone);
        }
        acquisition.evidence = std::move(evidence);
        correct(acquisition.evidence);
    }
    order_by_time(analysis.acquisitions);
    share_lba_order(analysis.acquisitions);

    for (std::uint32_t i = 0; i < analysis.acquisitions.size(); ++i) {
        AcquisitionAnalysis& acquisition = analysis.acquisitions[i];
        const DriveIdentity earlier =
            std::exchange(analysis.drive, identity_of(acquisition.evidence));
        fill_unknowns(analysis.drive, earlier);
        Validation validation = validate(acquisition.evidence, i);
        trim_long_logs(acquisition.evidence, i, validation.findings);
        acquisition.logs = std::move(validation.logs);
        std::move(validation.findings.begin(), validation.findings.end(),
                  std::back_inserter(analysis.findings));
    }
    build_chronology(analysis);
    draw_findings(analysis);
    return analysis;
}

}  // namespace dw
