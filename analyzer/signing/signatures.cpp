#include "analyzer/signing/signatures.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/signing/signed_data.hpp"
#include "analyzer/signing/time_stamp.hpp"
#include "formats/base/failure.hpp"

namespace dw {
namespace {

ByteSpan member_or_empty(const Members& files, std::string_view path) {
    const auto found = files.find(path);
    return found == files.end() ? ByteSpan() : ByteSpan(found->second);
}

SignatureCheck check_numbered(const Members& files, SealLayout layout, std::size_t number,
                              const Trust& trust) {
    const std::string file = layout.signature_file(number);
    if (!files.contains(file)) {
        throw Failure(FailureKind::altered, fmt::format("The signature {} was removed.", file));
    }
    const ByteSpan der = files.at(file);
    const SignedData signature = SignedData::detached(
        der, file, member_or_empty(files, layout.signed_file()), layout.signed_file());

    const std::optional<Bytes> earlier = signature.earlier_signature();
    if (earlier && (number == 1 || *earlier != ssl::sha256(member_or_empty(
                                                   files, layout.signature_file(number - 1))))) {
        throw Failure(
            FailureKind::altered,
            fmt::format("{} countersigns a signature that was removed or replaced.", file));
    }

    SignatureCheck check{.file = file, .claimed_time = signature.signing_time()};
    if (const auto stamp = files.find(layout.stamp_file(number)); stamp != files.end()) {
        check.stamp = check_stamp(stamp->second, stamp->first, der, trust);
    }
    return judge_signer(signature, std::move(check), trust);
}

// Anyone can copy a signature, and it must not pass for a second one.
void refuse_repeated_signer(const SignatureCheck& check,
                            const std::vector<SignatureCheck>& earlier) {
    for (const SignatureCheck& other : earlier) {
        if (other.certificate.fingerprint == check.certificate.fingerprint) {
            throw Failure(
                FailureKind::altered,
                fmt::format("{} was added: it has the same signer as {}.", check.file, other.file));
        }
    }
}

}  // namespace

std::size_t count_signatures(const Members& files, SealLayout layout) {
    std::size_t count = 0;
    for (const auto& file : files) {
        count = std::max(count, layout.number_of(file.first).value_or(0));
    }
    return count;
}

void check_signatures(const Members& files, SealLayout layout, const Trust& trust,
                      Verification& result) {
    if (!files.contains(layout.signed_file())) {
        return;
    }
    const std::size_t count = count_signatures(files, layout);
    for (std::size_t number = 1; number <= count; ++number) {
        try {
            SignatureCheck check = check_numbered(files, layout, number, trust);
            refuse_repeated_signer(check, result.signatures);
            result.signatures.push_back(std::move(check));
        } catch (const Failure& failure) {
            if (std::ranges::count(result.problems, failure.what()) == 0) {
                result.problems.emplace_back(failure.what());
            }
        }
    }
}

Bytes next_signature(const Members& files, SealLayout layout, const Signer& signer) {
    const std::string last = layout.signature_file(count_signatures(files, layout));
    return signer.sign(
        member_or_empty(files, layout.signed_file()),
        {.time = time_to_claim(), .earlier_signature = member_or_empty(files, last)});
}

}  // namespace dw
