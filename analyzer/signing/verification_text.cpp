// A verification in plain words.

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/signing/verification.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw {
namespace {

constexpr std::size_t most_problems_shown = 50;

std::string verification_row(std::string_view label, std::string_view text) {
    return in_column(fmt::format("  {}", label), 16, 100, text);
}

std::string stamp_in_words(const SignatureCheck& signature) {
    if (!signature.stamp) {
        return "None, so nothing independent shows when it was signed.";
    }
    const StampCheck& stamp = *signature.stamp;
    if (!stamp.trusted) {
        return fmt::format(
            "\"{}\" states {}, but that proves nothing, as this authority is not trusted: {}.",
            stamp.authority.name, to_readable(stamp.time), stamp.trust_reason);
    }
    return fmt::format(
        "\"{}\", which you trust, proves that the content and this signature existed by {}. It "
        "does not show how much earlier.",
        stamp.authority.name, to_readable(stamp.time));
}

std::string expiry_in_words(const SignatureCheck& signature) {
    if (!signature.expired) {
        return fmt::format("The certificate has not expired; it runs until {}.",
                           to_readable(signature.certificate.not_after));
    }
    std::string_view then;
    if (signature.valid_when_stamped) {
        then = " The time stamp proves that the signature was made before then.";
    } else if (signature.claimed_time && *signature.claimed_time <= *signature.expired) {
        then =
            " It expired since the signing, by the signer's own clock; no time stamp proves that.";
    }
    const bool own = *signature.expired == signature.certificate.not_after;
    return fmt::format("{} expired on {}, which is no sign of alteration.{}",
                       own ? "The certificate" : "An issuer's certificate",
                       to_readable(*signature.expired), then);
}

std::string signature_in_words(const SignatureCheck& signature) {
    const CertificateSummary& certificate = signature.certificate;
    const std::string when = signature.claimed_time ? to_readable(*signature.claimed_time) +
                                                          ", by the signer's own clock"
                                                    : "at a time that the signature does not state";
    return fmt::format("\nSignature ({})\n", signature.file) +
           verification_row("Signer", certificate.subject) +
           verification_row("Issuer", certificate.self_signed
                                          ? "none: self-signed, so no issuer vouches for the name"
                                          : certificate.issuer) +
           verification_row("Fingerprint", certificate.fingerprint) +
           verification_row("Trusted", fmt::format("{}: {}.", signature.trusted ? "Yes" : "NO",
                                                   signature.trust_reason)) +
           verification_row("Signed", when) +
           verification_row("Time stamp", stamp_in_words(signature)) +
           verification_row("Expiry", expiry_in_words(signature));
}

std::string signer_names(const Verification& verification, bool trusted) {
    std::vector<std::string> names;
    for (const SignatureCheck& signature : verification.signatures) {
        if (signature.trusted == trusted) {
            names.push_back(fmt::format("\"{}\"", signature.certificate.name));
        }
    }
    return listed(names);
}

std::string verdict_in_words(const Verification& verification) {
    if (!verification.problems.empty()) {
        return "FAILED: do not rely on it. The reasons are listed above.\n";
    }
    if (verification.signatures.empty()) {
        return "FAILED: it is unsigned. The signature was removed, or there never was one, so\n"
               "anyone could have changed it.\n";
    }
    if (!verification.not_reproduced.empty()) {
        return "FAILED: it is intact, but was not reproduced.\n";
    }
    const std::string known = signer_names(verification, true);
    if (verdict_of(verification) == Verdict::verified) {
        return fmt::format("VERIFIED: unchanged since it was signed by {}.\n", known);
    }
    std::string text =
        fmt::format("NOT TRUSTED: it is intact, but nothing shows who is behind the name {}.\n",
                    signer_names(verification, false));
    if (!known.empty()) {
        text += fmt::format(
            "The content is what {}, whom you trust, signed; anyone can add a signature.\n", known);
    }
    if (std::ranges::all_of(verification.signatures, &SignatureCheck::anchored)) {
        return text +
               "You trust the certificate. The line \"Trusted\" says why that is not enough.\n";
    }
    return text +
           "Get the signer's or the lab's certificate by a way that you trust, and give it with "
           "--trust.\n";
}

}  // namespace

std::string describe(const Verification& verification, const std::string& name) {
    std::string text = fmt::format("{}: {}", printable(name), verification.kind);
    text += verification.files > 1 ? ", " + counted(verification.files, "file") + "\n" : "\n";
    if (!verification.digest.empty()) {
        text += verification_row(verification.digest_name, verification.digest);
    }
    for (const SignatureCheck& signature : verification.signatures) {
        text += signature_in_words(signature);
    }
    const std::vector<std::string>& problems = verification.problems;
    text += problems.empty() ? "" : "\nProblems\n";
    for (std::size_t index = 0; index < std::min(problems.size(), most_problems_shown); ++index) {
        text += fmt::format("  - {}\n", problems[index]);
    }
    if (problems.size() > most_problems_shown) {
        text += fmt::format("  - and {} more\n", grouped(problems.size() - most_problems_shown));
    }
    text += "\n";
    if (!verification.not_reproduced.empty()) {
        text += verification.not_reproduced + "\n";
    }
    for (const std::string& remark : verification.remarks) {
        text += remark + "\n";
    }
    if (std::ranges::any_of(verification.signatures, &SignatureCheck::trusted)) {
        text += "Whether a certificate was revoked is not checked: no network is used.\n";
    }
    return text + verdict_in_words(verification);
}

}  // namespace dw
