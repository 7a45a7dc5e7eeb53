#pragma once

// The validation record that a lab files for one installation.

#include <span>
#include <string>
#include <vector>

#include "analyzer/selftest/known_answers.hpp"
#include "formats/base/units.hpp"

namespace dw {

struct ValidationRecord {
    struct Result {
        KnownAnswer answer;
        std::string observed;
        [[nodiscard]] bool passed() const { return observed == answer.expected; }
    };

    std::string commit;
    std::string program_sha256;
    std::vector<std::string> built_with;
    std::string system;
    std::string examiner;  // empty if not given
    UtcTime time;
    std::vector<Result> results;

    // A case that throws has failed, and the others still run.
    void run(std::span<const KnownAnswer> answers);
    [[nodiscard]] std::size_t failures() const;
};

[[nodiscard]] std::string record_text(const ValidationRecord& record);
[[nodiscard]] std::string record_json(const ValidationRecord& record);

}  // namespace dw
