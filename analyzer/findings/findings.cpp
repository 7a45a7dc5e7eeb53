#include "analyzer/findings/findings.hpp"

#include <algorithm>

#include "analyzer/findings/prevalence.hpp"
#include "analyzer/findings/rules.hpp"

namespace dw {

void draw_findings(Analysis& analysis) {
    Findings findings = std::move(analysis.findings);
    if (analysis.drive.protocol == Protocol::ata) {
        find_in_ata_commands(analysis, findings);
        find_in_ata_state(analysis, findings);
    } else {
        find_in_nvme_events(analysis, findings);
        find_in_nvme_state(analysis, findings);
    }
    find_in_entries(analysis, findings);
    find_in_clocks(analysis, findings);
    find_in_custody(analysis, findings);

    for (Finding& finding : findings) {
        if (!finding.beyond_samples) {
            finding.prevalence = prevalence_of(finding.code, analysis.drive.protocol);
        }
    }
    std::stable_sort(findings.begin(), findings.end(), [](const Finding& a, const Finding& b) {
        return finding_rule(a.code).weight > finding_rule(b.code).weight;
    });
    analysis.findings = std::move(findings);
}

}  // namespace dw
