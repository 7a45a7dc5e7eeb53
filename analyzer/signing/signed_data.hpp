#pragma once

// CMS signatures as they are read back, whether of a manifest, a PDF or a time stamp.

#include <optional>
#include <string>

#include "analyzer/signing/openssl.hpp"
#include "analyzer/signing/verification.hpp"

namespace dw {

class SignedData {
public:
    // Both check the signature, but not who made it. They throw Failure (altered) with a sentence
    // that names `file`, or `content_name` where that is what changed.
    static SignedData detached(ByteSpan der, const std::string& file, ByteSpan content,
                               std::string_view content_name);
    static SignedData enclosing(ByteSpan der, const std::string& file);

    [[nodiscard]] X509* signer() const;
    [[nodiscard]] ssl::CertificateStack certificates() const;
    [[nodiscard]] std::optional<UtcTime> signing_time() const;
    // The SHA-256 of the signature that this one countersigns.
    [[nodiscard]] std::optional<Bytes> earlier_signature() const;

private:
    SignedData(ByteSpan der, std::string file);
    void verify(BIO* content, std::string_view content_name) const;
    [[nodiscard]] bool names_its_certificate() const;
    [[nodiscard]] const ASN1_STRING* attribute(const ASN1_OBJECT* kind, int type) const;
    [[noreturn]] void refuse(std::string_view cause) const;

    std::string file_;
    ssl::Cms cms_;
    CMS_SignerInfo* info_ = nullptr;
};

// Completes a check that has its file, claimed time and stamp: who signed, and are they trusted?
[[nodiscard]] SignatureCheck judge_signer(const SignedData& signature, SignatureCheck check,
                                          const Trust& trust);

}  // namespace dw
