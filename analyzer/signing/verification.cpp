#include "analyzer/signing/verification.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"

namespace dw {
Verdict verdict_of(const Verification& verification) {
    if (!verification.problems.empty() || verification.signatures.empty() ||
        !verification.not_reproduced.empty()) {
        return Verdict::failed;
    }
    return std::ranges::all_of(verification.signatures, &SignatureCheck::trusted)
               ? Verdict::verified
               : Verdict::untrusted;
}

void require_intact(const Verification& verification, std::string_view name) {
    const std::vector<std::string>& problems = verification.problems;
    if (problems.empty()) {
        return;
    }
    const std::string more =
        problems.size() == 1
            ? ""
            : fmt::format(" \"diskwitness verify\" lists all {} problems.", problems.size());
    throw Failure(FailureKind::altered, fmt::format("{} is not as it was sealed. {}{}",
                                                    printable(name), problems.front(), more));
}

}  // namespace dw
