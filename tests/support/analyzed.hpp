#pragma once

// Short ways from a simulated drive to what is concluded about it. Link dw_pipeline and dw_exhibit.

#include <algorithm>
#include <optional>
#include <string_view>
#include <vector>

#include "analyzer/pipeline/analyze.hpp"
#include "corpus/exhibit/exhibit.hpp"

namespace dw::test {

template <typename... Acquired>
Analysis analysis_of(const Acquired&... acquisitions) {
    return analyze({sim::evidence_of(acquisitions)...});
}

template <typename... Acquired>
std::vector<Event> chronology_of(const Acquired&... acquisitions) {
    return analysis_of(acquisitions...).chronology.events;
}

// The first finding with this code.
inline std::optional<Finding> finding(const Analysis& analysis, std::string_view code) {
    const auto found = std::find_if(analysis.findings.begin(), analysis.findings.end(),
                                    [=](const Finding& one) { return one.code == code; });
    return found == analysis.findings.end() ? std::nullopt : std::optional(*found);
}

// A self-test at each of these hours. Chain restamp() to give one another stamp.
inline sim::SimulatedDrive tested_at(std::initializer_list<int> hours,
                                     const sim::DriveSpec& spec = {}) {
    sim::SimulatedDrive drive(spec);
    for (const int hour : hours) {
        drive.run_until(PowerOnHours{hour}).self_test();
    }
    return drive;
}

}  // namespace dw::test
