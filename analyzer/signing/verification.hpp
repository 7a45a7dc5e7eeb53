#pragma once

// The result of checking something sealed: a container, a folder or a PDF.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/io/clock.hpp"
#include "analyzer/signing/signer.hpp"

namespace dw {

// Whom the person checking believes. Nothing is taken from the system's stores or the network.
struct Trust {
    std::vector<Bytes> signers;      // DER certificates: a signer's own, or an issuer's
    std::vector<Bytes> authorities;  // trusted for time stamps only
    UtcTime now = real_time();
};

// A sound RFC 3161 time stamp of a signature.
struct StampCheck {
    UtcTime time;
    CertificateSummary authority;
    bool trusted = false;
    std::string trust_reason;  // a clause: why, or why not
};

// A signature that matches what it signs.
struct SignatureCheck {
    std::string file;
    CertificateSummary certificate;
    std::optional<UtcTime> claimed_time;  // by the signer's own clock
    bool anchored = false;  // it or an issuer is trusted; its dates or key usage may still fail
    bool trusted = false;
    std::string trust_reason;        // a clause: why, or why not
    std::optional<UtcTime> expired;  // when the certificate or an issuer's did, if that is past
    std::optional<StampCheck> stamp;
    bool valid_when_stamped = false;  // a trusted stamp falls within the certificate's life
};

struct Verification {
    std::string kind;    // "evidence container", "report folder", "PDF report"
    std::string digest;  // SHA-256 of the signed manifest, or of the PDF
    std::string_view digest_name = "Hash";
    std::size_t files = 0;
    std::vector<std::string> problems;  // whole sentences that name what changed
    std::vector<SignatureCheck> signatures;
    std::string not_reproduced;        // why not, where that was tried
    std::vector<std::string> remarks;  // whole sentences that do not change the verdict
};

enum class Verdict : std::uint8_t { verified, failed, untrusted };

// Verified needs no problem, a signature, and trust in every signer: anyone can add a signature,
// and "verified" must not lend a stranger's name the credit of the others.
[[nodiscard]] Verdict verdict_of(const Verification& verification);

// Throws Failure (altered) if there is a problem. What was never signed can be intact.
void require_intact(const Verification& verification, std::string_view name);

// The whole result in plain words, for a terminal.
[[nodiscard]] std::string describe(const Verification& verification, const std::string& name);

}  // namespace dw
