// Findings about the drive's clock and the stated times.

#include <fmt/core.h>

#include "analyzer/chronology/ata_clock.hpp"
#include "analyzer/chronology/calendar.hpp"
#include "analyzer/findings/rules.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw {
namespace {

Finding finding_on_clock(const Clock& clock, std::uint32_t acquisition, std::string_view code,
                         std::string text) {
    Finding finding{.code = code, .text = std::move(text), .acquisition = acquisition};
    for (const Clock::Reading& reading : clock.readings) {
        finding.sources.push_back(reading.source);
    }
    return finding;
}

void examine_clock(const Clock& clock, std::uint32_t acquisition, Findings& findings) {
    if (!clock.hours) {
        findings.push_back(
            finding_on_clock(clock, acquisition, "clock-unusable",
                             clock.reason + " So this acquisition gives no entry an hour."));
        return;
    }
    if (clock.unit_in_doubt) {
        findings.push_back(
            finding_on_clock(clock, acquisition, "clock-unit-doubtful", clock.reason));
    }
    bool differ = false;
    for (const Clock::Reading& reading : clock.readings) {
        if (!reading.hours || clocks_agree(*reading.hours, *clock.hours)) {
            continue;
        }
        const PowerOnHours lead = *reading.hours - *clock.hours;
        if (reading.name == Clock::farm && lead > PowerOnHours{24} && lead > *reading.hours / 100) {
            findings.push_back(finding_on_clock(
                clock, acquisition, "clock-reset",
                fmt::format(
                    "The FARM log counts {} hours of running, but the clock that stamps the "
                    "logs stands at {}.",
                    hours_text(*reading.hours), hours_text(*clock.hours))));
        } else {
            differ = true;
        }
    }
    if (differ) {
        findings.push_back(
            finding_on_clock(clock, acquisition, "clock-readings-differ", clock.reason));
    }
}

std::string point_text(const KnownPoint& point) {
    return fmt::format("{} (hour {} at {})",
                       point.acquisition ? fmt::format("acquisition {}", *point.acquisition + 1)
                                         : "the examiner's anchor",
                       hours_text(point.most), to_readable(point.latest));
}

void find_time_conflicts(const Analysis& analysis, Findings& findings) {
    const std::vector<KnownPoint> points = known_points(analysis);
    for (auto first = points.begin(); first != points.end(); ++first) {
        for (auto second = first + 1; second != points.end(); ++second) {
            if (contradict(*first, *second)) {
                findings.push_back({
                    .code = "time-conflict",
                    .text = fmt::format(
                        "The drive's clock cannot have run as stated between {} and {}. {}",
                        point_text(*first), point_text(*second),
                        second->acquisition ? "Each acquisition bounds only its own entries."
                                            : "No date rests on a contradicted anchor."),
                    .acquisition = first->acquisition,
                    .beyond_samples = true,
                });
            }
        }
    }
}

void find_restart(const Analysis& analysis, Findings& findings) {
    EventIndexes early = events_where(analysis, [&](const Event& event) {
        return is_below_earlier_clock(event, analysis.acquisitions);
    });
    if (!early.empty()) {
        std::string text = fmt::format(
            "The drive logged {} after an acquisition, with an hour below that acquisition's "
            "clock. The clock went back in between, the stamp is false, or the earlier read missed "
            "the entry.",
            counted(early.size(), "entry"));
        findings.push_back(finding_on(analysis, "clock-reset", std::move(text), std::move(early)));
        findings.back().beyond_samples = true;
    }
    if (!analysis.options.anchors.empty() && clock_restarted(analysis)) {
        findings.push_back({.code = "time-conflict",
                            .text = "The drive's clock seems to have gone back, so an anchor's "
                                    "hour may have come twice. No date rests on an anchor.",
                            .beyond_samples = true});
    }
}

}  // namespace

void find_in_clocks(const Analysis& analysis, Findings& findings) {
    for (std::uint32_t i = 0; i < analysis.acquisitions.size(); ++i) {
        const AcquisitionAnalysis& acquisition = analysis.acquisitions[i];
        examine_clock(acquisition.clock, i, findings);
        if (acquisition.time && acquisition.time->earliest != acquisition.time->latest) {
            findings.push_back({.code = "time-zone-ambiguous",
                                .text = acquisition.time->remark,
                                .acquisition = i});
        }
    }
    find_time_conflicts(analysis, findings);
    find_restart(analysis, findings);
}

}  // namespace dw
