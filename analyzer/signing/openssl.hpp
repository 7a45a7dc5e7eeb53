#pragma once

// Ownership and small conversions for OpenSSL. For this folder's .cpp files only.

#include <openssl/bio.h>
#include <openssl/cms.h>
#include <openssl/evp.h>
#include <openssl/x509.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/signing/signer.hpp"

namespace dw::ssl {

template <auto release>
struct Releaser {
    void operator()(auto* object) const { release(object); }
};
template <typename T, auto release>
using Owned = std::unique_ptr<T, Releaser<release>>;

void free_certificates(STACK_OF(X509) * list);

using Bio = Owned<BIO, BIO_free>;
using Key = Owned<EVP_PKEY, EVP_PKEY_free>;
using Certificate = Owned<X509, X509_free>;
using Certificates = std::vector<Certificate>;
using CertificateStack = Owned<STACK_OF(X509), free_certificates>;
using Cms = Owned<CMS_ContentInfo, CMS_ContentInfo_free>;

// OpenSSL's words for its latest error, which it then forgets.
[[nodiscard]] std::string take_error();

// Throws Failure (io): "cannot ACTION: OpenSSL's reason".
void require(bool done, std::string_view action);

[[nodiscard]] Bio reader(ByteSpan bytes);
[[nodiscard]] Bio writer();
[[nodiscard]] std::string written(const Bio& bio);

template <typename T>
[[nodiscard]] Bytes to_der(int (*encode)(const T*, unsigned char**), const T* object) {
    unsigned char* buffer = nullptr;
    const int size = encode(object, &buffer);
    require(size > 0, "encode a signature or certificate");
    const ByteSpan encoded(buffer, static_cast<std::size_t>(size));
    Bytes der(encoded.begin(), encoded.end());
    OPENSSL_free(buffer);
    return der;
}

// Null unless the bytes are one such object and nothing more.
template <typename Handle, typename T>
[[nodiscard]] Handle from_der(T* (*decode)(T**, const unsigned char**, long), ByteSpan der) {
    const unsigned char* next = der.data();
    Handle object(der.empty() ? nullptr : decode(nullptr, &next, static_cast<long>(der.size())));
    return next == std::to_address(der.end()) ? std::move(object) : nullptr;
}

[[nodiscard]] ByteSpan bytes_of(const ASN1_STRING* string);
[[nodiscard]] std::optional<UtcTime> time_of(const ASN1_TIME* time);
[[nodiscard]] Bytes sha256(ByteSpan bytes);

[[nodiscard]] Certificates certificates_in(ByteSpan pem_or_der);
[[nodiscard]] Certificates certificates_of(const CertificateStack& stack);
[[nodiscard]] CertificateSummary summary_of(X509* certificate);

// False if its key usage is limited to other things than signing documents.
[[nodiscard]] bool may_sign(X509* certificate);

// Whether its key gives 112 bits of security or more, as RSA-2048 does.
[[nodiscard]] bool is_strong(X509* certificate);

// A signed attribute of ours: the SHA-256 of the signature before this one. The identifier is
// derived from a UUID (ITU-T X.667), so it needs no registration.
[[nodiscard]] const ASN1_OBJECT* earlier_signature_attribute();

}  // namespace dw::ssl
