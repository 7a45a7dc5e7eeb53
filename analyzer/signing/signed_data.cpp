#include "analyzer/signing/signed_data.hpp"

#include <fmt/core.h>
#include <openssl/err.h>
#include <openssl/ess.h>
#include <openssl/pkcs7.h>

#include <algorithm>

#include "analyzer/signing/trust.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/utc.hpp"

namespace dw {
namespace {

bool has_plain_parameters(const X509_ALGOR* algorithm) {
    return algorithm->parameter == nullptr || algorithm->parameter->type == V_ASN1_NULL;
}

// No signature covers its own envelope, and OpenSSL overlooks changes to much of it. They would be
// harmless, but are refused, so that a court need not be told which bytes do not matter. The
// issuers' certificates that it carries stay uncovered: a changed one can only break the chain.
bool has_sound_envelope(ByteSpan der, X509* signer) {
    const auto whole = ssl::from_der<ssl::Owned<PKCS7, PKCS7_free>>(d2i_PKCS7, der);
    if (!whole || !std::ranges::equal(ssl::to_der(i2d_PKCS7, whole.get()), der)) {
        return false;
    }
    const PKCS7_SIGNED* data = whole->d.sign;
    const PKCS7_SIGNER_INFO* info = sk_PKCS7_SIGNER_INFO_value(data->signer_info, 0);
    const X509_ALGOR* listed = sk_X509_ALGOR_value(data->md_algs, 0);
    const int digest = OBJ_obj2nid(info->digest_alg->algorithm);
    const int scheme = OBJ_obj2nid(info->digest_enc_alg->algorithm);
    const int key = EVP_PKEY_get_base_id(X509_get0_pubkey(signer));
    int usual_scheme = NID_undef;
    OBJ_find_sigid_by_algs(&usual_scheme, digest, key);
    const bool scheme_fits =
        scheme == NID_rsassaPss ||
        ((scheme == usual_scheme || (scheme == NID_rsaEncryption && key == EVP_PKEY_RSA)) &&
         has_plain_parameters(info->digest_enc_alg));
    return ASN1_INTEGER_get(data->version) == 1 && ASN1_INTEGER_get(info->version) == 1 &&
           PKCS7_type_is_data(data->contents) && sk_X509_ALGOR_num(data->md_algs) == 1 &&
           OBJ_obj2nid(listed->algorithm) == digest && has_plain_parameters(listed) &&
           has_plain_parameters(info->digest_alg) && scheme_fits &&
           ssl::to_der(i2d_X509_NAME, info->issuer_and_serial->issuer) ==
               ssl::to_der(i2d_X509_NAME, X509_get_issuer_name(signer));
}

}  // namespace

SignedData::SignedData(ByteSpan der, std::string file)
    : file_(std::move(file)), cms_(ssl::from_der<ssl::Cms>(d2i_CMS_ContentInfo, der)) {
    if (!cms_ || sk_CMS_SignerInfo_num(CMS_get0_SignerInfos(cms_.get())) != 1) {
        refuse("was altered: it is not one CMS signature in DER form");
    }
    info_ = sk_CMS_SignerInfo_value(CMS_get0_SignerInfos(cms_.get()), 0);
    X509_ALGOR* digest = nullptr;
    CMS_SignerInfo_get0_algs(info_, nullptr, nullptr, &digest, nullptr);
    const int kind = OBJ_obj2nid(digest->algorithm);
    if (kind != NID_sha256 && kind != NID_sha384 && kind != NID_sha512) {
        refuse("proves nothing: its hash is not SHA-256, SHA-384 or SHA-512");
    }
}

SignedData SignedData::detached(ByteSpan der, const std::string& file, ByteSpan content,
                                std::string_view content_name) {
    SignedData data(der, file);
    if (CMS_is_detached(data.cms_.get()) != 1) {
        data.refuse("was altered: it is not a detached signature");
    }
    // Given memory directly, OpenSSL 3.0 copies it, and loses the copy if a listed hash is unknown.
    const auto memory = ssl::reader(content);
    const ssl::Owned<BIO, BIO_vfree> filter(BIO_new(BIO_f_null()));
    ssl::require(filter != nullptr, "check a signature");
    data.verify(BIO_push(filter.get(), memory.get()), content_name);
    if (!has_sound_envelope(der, data.signer())) {
        data.refuse("was altered: its envelope is not in the usual form");
    }
    return data;
}

SignedData SignedData::enclosing(ByteSpan der, const std::string& file) {
    SignedData data(der, file);
    data.verify(nullptr, file);
    return data;
}

void SignedData::verify(BIO* content, std::string_view content_name) const {
    if (CMS_verify(cms_.get(), nullptr, nullptr, content, nullptr,
                   CMS_BINARY | CMS_NO_SIGNER_CERT_VERIFY) != 1) {
        if (ERR_GET_REASON(ERR_peek_last_error()) == CMS_R_CONTENT_VERIFY_ERROR) {
            ERR_clear_error();
            throw Failure(FailureKind::altered,
                          fmt::format("{} was altered: it is not what was signed.", content_name));
        }
        refuse(fmt::format("was altered: it is not a valid signature ({})", ssl::take_error()));
    }
    if (!names_its_certificate()) {
        refuse("was altered: its certificate is not the one that the signer named");
    }
}

// Otherwise a certificate for the same key but another name could be put in.
bool SignedData::names_its_certificate() const {
    const ASN1_STRING* first =
        attribute(OBJ_nid2obj(NID_id_smime_aa_signingCertificate), V_ASN1_SEQUENCE);
    const ASN1_STRING* second =
        attribute(OBJ_nid2obj(NID_id_smime_aa_signingCertificateV2), V_ASN1_SEQUENCE);
    if (first == nullptr && second == nullptr) {
        return true;
    }
    const auto by_sha1 = ssl::from_der<ssl::Owned<ESS_SIGNING_CERT, ESS_SIGNING_CERT_free>>(
        d2i_ESS_SIGNING_CERT, first == nullptr ? ByteSpan() : ssl::bytes_of(first));
    const auto by_any = ssl::from_der<ssl::Owned<ESS_SIGNING_CERT_V2, ESS_SIGNING_CERT_V2_free>>(
        d2i_ESS_SIGNING_CERT_V2, second == nullptr ? ByteSpan() : ssl::bytes_of(second));
    const ssl::CertificateStack chain = certificates();
    X509_add_cert(chain.get(), signer(), X509_ADD_FLAG_UP_REF | X509_ADD_FLAG_PREPEND);
    return OSSL_ESS_check_signing_certs(by_sha1.get(), by_any.get(), chain.get(), 1) == 1;
}

const ASN1_STRING* SignedData::attribute(const ASN1_OBJECT* kind, int type) const {
    constexpr int one_attribute_with_one_value = -3;
    const void* value =
        CMS_signed_get0_data_by_OBJ(info_, kind, one_attribute_with_one_value, type);
    ERR_clear_error();
    return static_cast<const ASN1_STRING*>(value);
}

void SignedData::refuse(std::string_view cause) const {
    ERR_clear_error();
    throw Failure(FailureKind::altered, fmt::format("{} {}.", file_, cause));
}

X509* SignedData::signer() const {
    X509* certificate = nullptr;
    CMS_SignerInfo_get0_algs(info_, nullptr, &certificate, nullptr, nullptr);
    return certificate;
}

ssl::CertificateStack SignedData::certificates() const {
    return ssl::CertificateStack(CMS_get1_certs(cms_.get()));
}

std::optional<UtcTime> SignedData::signing_time() const {
    const ASN1_OBJECT* kind = OBJ_nid2obj(NID_pkcs9_signingTime);
    const ASN1_STRING* before_2050 = attribute(kind, V_ASN1_UTCTIME);
    return ssl::time_of(before_2050 != nullptr ? before_2050
                                               : attribute(kind, V_ASN1_GENERALIZEDTIME));
}

std::optional<Bytes> SignedData::earlier_signature() const {
    const ASN1_STRING* hash = attribute(ssl::earlier_signature_attribute(), V_ASN1_OCTET_STRING);
    if (hash == nullptr) {
        return std::nullopt;
    }
    const ByteSpan bytes = ssl::bytes_of(hash);
    return Bytes(bytes.begin(), bytes.end());
}

// Evidence outlives certificates, so what counts is whether the certificate was valid at the
// signing: by a trusted stamp if that shows it, otherwise on the signer's word.
SignatureCheck judge_signer(const SignedData& signature, SignatureCheck check, const Trust& trust) {
    const bool stamped = check.stamp && check.stamp->trusted;
    const UtcTime signed_at = check.claimed_time.value_or(stamped ? check.stamp->time : trust.now);
    const ChainCheck chain =
        check_chain(signature.signer(), signature.certificates(), trust.signers, signed_at);

    check.certificate = ssl::summary_of(signature.signer());
    check.valid_when_stamped = stamped && chain.valid_at(check.stamp->time);
    if (trust.now > chain.not_after) {
        check.expired = chain.not_after;
    }
    check.anchored = chain.anchored;
    if (!chain.anchored) {
        check.trust_reason = chain.reason;
    } else if (!ssl::may_sign(signature.signer())) {
        check.trust_reason = "the certificate's key usage does not allow signing documents";
    } else if (chain.not_before > chain.not_after) {
        check.trust_reason = "the certificate and its issuers were never all valid at once";
    } else if (!check.valid_when_stamped && !chain.valid_at(signed_at)) {
        check.trust_reason = fmt::format(
            "the certificate, with its issuers, was valid from {} to {}, and nothing shows that "
            "the signature was made in that time",
            to_readable(chain.not_before), to_readable(chain.not_after));
    } else {
        check.trusted = true;
        check.trust_reason = chain.reason;
    }
    return check;
}

}  // namespace dw
