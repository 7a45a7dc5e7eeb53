#include "analyzer/signing/sealed_container.hpp"

#include <fmt/core.h>

#include "analyzer/model/version.hpp"
#include "analyzer/signing/signatures.hpp"
#include "formats/base/failure.hpp"
#include "formats/container/bag.hpp"
#include "formats/container/payload.hpp"

namespace dw {
namespace {

constexpr std::string_view container_kind = "evidence container";

bool was_cut_short(Members bag, std::string_view name) {
    try {
        const auto live = read_payload(std::move(bag), name).acquisition.live;
        return live && !live->complete;
    } catch (const Failure&) {
        return false;  // a later format, whose seal can still be checked
    }
}

}  // namespace

Verification verify_bag(const Members& bag, const Trust& trust) {
    Verification result{.kind = std::string(container_kind),
                        .digest = bag_identity(bag),
                        .digest_name = "Evidence hash",
                        .files = bag.size(),
                        .problems = bag_problems(bag)};
    check_signatures(bag, container_layout, trust, result);
    if (was_sealed_with_signature(bag) && count_signatures(bag, container_layout) == 0) {
        result.problems.push_back(
            fmt::format("The signature {} was removed.", container_layout.signature_file(1)));
    }
    return result;
}

SealedContainer seal_container(const Evidence& evidence, const Signer* signer) {
    const std::string software = std::string(program_and_version());
    Archive bag = make_bag(make_payload(evidence, software), software, signer != nullptr);
    if (signer != nullptr) {
        bag.members.emplace(container_layout.signature_file(1),
                            next_signature(bag.members, container_layout, *signer));
    }
    return {.zip = write_archive(bag), .identity = bag_identity(bag.members)};
}

Evidence open_container(ByteSpan zip, std::string_view name) {
    Archive bag = read_archive(zip, name);
    const Verification result = verify_bag(bag.members, {});
    require_intact(result, name);
    Evidence evidence = read_payload(std::move(bag.members), name);
    evidence.seal = Seal{.identity = result.digest};
    for (const SignatureCheck& signature : result.signatures) {
        evidence.seal->signers.push_back({.name = signature.certificate.name,
                                          .fingerprint = signature.certificate.fingerprint,
                                          .self_signed = signature.certificate.self_signed});
    }
    return evidence;
}

Verification verify_container(ByteSpan zip, std::string_view name, const Trust& trust) {
    try {
        Members bag = read_archive(zip, name).members;
        Verification result = verify_bag(bag, trust);
        if (result.problems.empty() && was_cut_short(std::move(bag), name)) {
            result.remarks.emplace_back(
                "The acquisition was cut short, so the container holds only what had been read by "
                "then.");
        }
        return result;
    } catch (const Failure& failure) {
        if (failure.kind() != FailureKind::altered) {
            throw;
        }
        return {.kind = std::string(container_kind), .problems = {failure.what()}};
    }
}

}  // namespace dw
