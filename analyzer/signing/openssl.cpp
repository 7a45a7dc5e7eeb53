#include "analyzer/signing/openssl.hpp"

#include <fmt/core.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include <ctime>

#include "formats/base/failure.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw::ssl {
namespace {

std::string spelled(const X509_NAME* name) {
    const Bio out = writer();
    X509_NAME_print_ex(out.get(), name, 0, XN_FLAG_SEP_CPLUS_SPC | ASN1_STRFLGS_UTF8_CONVERT);
    return printable(written(out));
}

std::optional<std::string> common_name(const X509_NAME* name) {
    const int index = X509_NAME_get_index_by_NID(name, NID_commonName, -1);
    if (index < 0) {
        return std::nullopt;
    }
    const Bio out = writer();
    ASN1_STRING_print_ex(out.get(), X509_NAME_ENTRY_get_data(X509_NAME_get_entry(name, index)),
                         ASN1_STRFLGS_UTF8_CONVERT);
    return printable(written(out));
}

}  // namespace

void free_certificates(STACK_OF(X509) * list) {
    sk_X509_pop_free(list, X509_free);
}

std::string take_error() {
    const char* reason = ERR_reason_error_string(ERR_peek_last_error());
    ERR_clear_error();
    return reason == nullptr ? "no reason is given" : reason;
}

void require(bool done, std::string_view action) {
    if (!done) {
        throw Failure(FailureKind::io, fmt::format("cannot {}: {}", action, take_error()));
    }
}

Bio reader(ByteSpan bytes) {
    Bio bio(bytes.empty() ? BIO_new_mem_buf("", 0)
                          : BIO_new_mem_buf(bytes.data(), static_cast<int>(bytes.size())));
    require(bio != nullptr, "allocate a buffer");
    return bio;
}

Bio writer() {
    Bio bio(BIO_new(BIO_s_mem()));
    require(bio != nullptr, "allocate a buffer");
    return bio;
}

std::string written(const Bio& bio) {
    std::string text(BIO_ctrl_pending(bio.get()), '\0');
    BIO_read(bio.get(), text.data(), static_cast<int>(text.size()));
    return text;
}

ByteSpan bytes_of(const ASN1_STRING* string) {
    return {ASN1_STRING_get0_data(string), static_cast<std::size_t>(ASN1_STRING_length(string))};
}

std::optional<UtcTime> time_of(const ASN1_TIME* time) {
    std::tm parts{};
    if (time == nullptr || ASN1_TIME_to_tm(time, &parts) != 1) {
        return std::nullopt;
    }
    return utc_time(parts.tm_year + 1900, parts.tm_mon + 1, parts.tm_mday, parts.tm_hour,
                    parts.tm_min, parts.tm_sec);
}

Bytes sha256(ByteSpan bytes) {
    return from_hex(sha256_hex(bytes)).value();
}

Certificates certificates_in(ByteSpan pem_or_der) {
    Certificates found;
    const Bio in = reader(pem_or_der);
    const auto never_ask = [](char*, int, int, void*) { return -1; };
    while (Certificate next{PEM_read_bio_X509_AUX(in.get(), nullptr, never_ask, nullptr)}) {
        found.push_back(std::move(next));
    }
    if (auto only = from_der<Certificate>(d2i_X509, pem_or_der); only && found.empty()) {
        found.push_back(std::move(only));
    }
    ERR_clear_error();
    return found;
}

Certificates certificates_of(const CertificateStack& stack) {
    Certificates all;
    for (int index = 0; index < sk_X509_num(stack.get()); ++index) {
        X509* certificate = sk_X509_value(stack.get(), index);
        X509_up_ref(certificate);
        all.emplace_back(certificate);
    }
    return all;
}

CertificateSummary summary_of(X509* certificate) {
    const X509_NAME* subject = X509_get_subject_name(certificate);
    const X509_NAME* issuer = X509_get_issuer_name(certificate);
    return {
        .name = common_name(subject).value_or(spelled(subject)),
        .subject = spelled(subject),
        .issuer = spelled(issuer),
        .fingerprint = sha256_hex(to_der(i2d_X509, certificate)),
        .self_signed = X509_NAME_cmp(subject, issuer) == 0,
        .not_before = time_of(X509_get0_notBefore(certificate)).value_or(UtcTime{}),
        .not_after = time_of(X509_get0_notAfter(certificate)).value_or(UtcTime{}),
    };
}

bool may_sign(X509* certificate) {
    return (X509_get_key_usage(certificate) & (KU_DIGITAL_SIGNATURE | KU_NON_REPUDIATION)) != 0;
}

bool is_strong(X509* certificate) {
    const EVP_PKEY* key = X509_get0_pubkey(certificate);
    return key != nullptr && EVP_PKEY_get_security_bits(key) >= 112;
}

const ASN1_OBJECT* earlier_signature_attribute() {
    static const Owned<ASN1_OBJECT, ASN1_OBJECT_free> identifier(
        OBJ_txt2obj("2.25.117504171701078518256739537125922888349", 1));
    return identifier.get();
}

}  // namespace dw::ssl
