#pragma once

#include <string>
#include <utility>

#include "analyzer/validate/validate.hpp"
#include "tests/support/simulated.hpp"

namespace dw::test {

// Evidence after validation, with what that found.
struct Validated {
    explicit Validated(Evidence given) : evidence(std::move(given)) {
        correct(evidence);
        result = validate(evidence);
    }
    explicit Validated(const sim::Sectors& sectors) : Validated(sim::evidence_of(sectors)) {}
    explicit Validated(const sim::SimulatedDrive& drive) : Validated(drive.sectors()) {}

    // "checksum-mismatch gpl:03/2; log-truncated gpl:07/0", with the page after the slash.
    [[nodiscard]] std::string findings() const {
        std::string text;
        for (const Finding& finding : result.findings) {
            text.append(text.empty() ? "" : "; ").append(finding.code);
            text += finding.log ? " " + to_string(*finding.log) : "";
            text += finding.page ? "/" + std::to_string(*finding.page) : "";
        }
        return text;
    }

    [[nodiscard]] LogSummary log(LogId id) const { return log_named(result.logs, id); }
    [[nodiscard]] ata::ErrorLog errors(LogId id) const {
        return log_named(evidence.ata.error_logs, id);
    }

    Evidence evidence;
    Validation result;
};

}  // namespace dw::test
