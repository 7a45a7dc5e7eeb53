#include "analyzer/signing/signer.hpp"

#include <fmt/core.h>
#include <openssl/err.h>
#include <openssl/ess.h>
#include <openssl/pkcs7.h>
#include <openssl/x509v3.h>

#include <algorithm>
#include <iterator>
#include <mutex>

#include "analyzer/io/clock.hpp"
#include "analyzer/signing/credentials.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw {
namespace {

using DigestContext = ssl::Owned<EVP_MD_CTX, EVP_MD_CTX_free>;

void free_attribute_list(STACK_OF(X509_ATTRIBUTE) * list) {
    sk_X509_ATTRIBUTE_free(list);
}

// What is really signed: the attributes as a DER set.
Bytes encoded_attributes(CMS_SignerInfo* info) {
    const ssl::Owned<STACK_OF(X509_ATTRIBUTE), free_attribute_list> list(
        sk_X509_ATTRIBUTE_new_null());
    for (int index = 0; index < CMS_signed_get_attr_count(info); ++index) {
        sk_X509_ATTRIBUTE_push(list.get(), CMS_signed_get_attr(info, index));
    }
    const auto encode = [](const void* set, unsigned char** out) {
        return ASN1_item_i2d(static_cast<const ASN1_VALUE*>(set), out,
                             ASN1_ITEM_rptr(PKCS7_ATTR_SIGN));
    };
    return ssl::to_der<void>(encode, list.get());
}

void add_attribute(CMS_SignerInfo* info, const ASN1_OBJECT* kind, int type, ByteSpan value) {
    ssl::require(CMS_signed_add1_attr_by_OBJ(info, kind, type, value.data(),
                                             static_cast<int>(value.size())) == 1,
                 "sign");
}

void add_signing_time(CMS_SignerInfo* info, UtcTime time) {
    const ssl::Owned<ASN1_TIME, ASN1_TIME_free> stated(
        ASN1_TIME_set(nullptr, time.time_since_epoch().count()));
    ssl::require(stated != nullptr, "sign");
    add_attribute(info, OBJ_nid2obj(NID_pkcs9_signingTime), ASN1_STRING_type(stated.get()),
                  ssl::bytes_of(stated.get()));
}

bool is_valid_now(const X509* certificate) {
    return X509_cmp_current_time(X509_get0_notBefore(certificate)) < 0 &&
           X509_cmp_current_time(X509_get0_notAfter(certificate)) > 0;
}

// The first issuer above `own` that is given only in certificates that are not valid now.
X509* lapsed_issuer(X509* own, const ssl::Certificates& chain) {
    X509* link = own;
    for (std::size_t step = 0; step < chain.size(); ++step) {
        X509* issuer = nullptr;
        for (const ssl::Certificate& other : chain) {
            if (X509_check_issued(other.get(), link) == X509_V_OK &&
                (issuer == nullptr || !is_valid_now(issuer))) {
                issuer = other.get();
            }
        }
        if (issuer == nullptr || !is_valid_now(issuer)) {
            return issuer;
        }
        link = issuer;
    }
    return nullptr;
}

}  // namespace

struct Signer::State {
    State(Credentials credentials, std::string key_name, bool token)
        : key(std::move(credentials.key)), name(std::move(key_name)), on_token(token) {
        const int type = EVP_PKEY_get_base_id(key.get());
        if (type != EVP_PKEY_EC && type != EVP_PKEY_RSA) {
            refuse("only ECDSA and RSA keys make signatures that stock tools can check");
        }
        choose_certificate(std::move(credentials.certificates));
        summary = ssl::summary_of(own.get());
        check_certificate();
        const ssl::Owned<ESS_SIGNING_CERT_V2, ESS_SIGNING_CERT_V2_free> reference(
            OSSL_ESS_signing_cert_v2_new_init(digest.get(), own.get(), nullptr, 1));
        ssl::require(reference != nullptr, "sign");
        certificate_reference = ssl::to_der(i2d_ESS_SIGNING_CERT_V2, reference.get());
    }

    [[noreturn]] void refuse(std::string_view cause) const { throw unusable_key(name, cause); }

    [[nodiscard]] Bytes raw_signature(ByteSpan message) const {
        // A token has one session, which serves one caller at a time.
        std::unique_lock turn(token_turn, std::defer_lock);
        if (on_token) {
            turn.lock();
        }
        const DigestContext context(EVP_MD_CTX_new());
        Bytes signature(static_cast<std::size_t>(EVP_PKEY_get_size(key.get())));
        std::size_t size = signature.size();
        ssl::require(
            EVP_DigestSignInit(context.get(), nullptr, digest.get(), nullptr, key.get()) == 1 &&
                EVP_DigestSign(context.get(), signature.data(), &size, message.data(),
                               message.size()) == 1,
            "sign with the key " + name);
        signature.resize(size);
        return signature;
    }

    // By a trial signature, since a token need not show the public half of its key.
    void choose_certificate(ssl::Certificates offered) {
        if (offered.empty()) {
            refuse("it comes without its certificate. Give that with --cert");
        }
        const ByteSpan trial = as_bytes("diskwitness key check");
        const Bytes signature = raw_signature(trial);
        const auto fits = [&](const ssl::Certificate& certificate) {
            const DigestContext context(EVP_MD_CTX_new());
            EVP_PKEY* public_key = X509_get0_pubkey(certificate.get());
            return public_key != nullptr &&
                   EVP_DigestVerifyInit(context.get(), nullptr, digest.get(), nullptr,
                                        public_key) == 1 &&
                   EVP_DigestVerify(context.get(), signature.data(), signature.size(), trial.data(),
                                    trial.size()) == 1;
        };
        for (ssl::Certificate& certificate : offered) {
            const auto same = [&](const ssl::Certificate& other) {
                return X509_cmp(other.get(), certificate.get()) == 0;
            };
            if (!fits(certificate)) {
                if (std::none_of(chain.begin(), chain.end(), same)) {
                    chain.push_back(std::move(certificate));
                }
            } else if (!own || !is_valid_now(own.get())) {
                own = std::move(certificate);
            }
        }
        ERR_clear_error();
        if (!own) {
            refuse("none of the certificates given belongs to it");
        }
    }

    void check_certificate() const {
        const UtcTime time = real_time();
        if (time < summary.not_before || time > summary.not_after) {
            refuse(
                fmt::format("its certificate is valid from {} to {}, and this machine's clock "
                            "shows {}",
                            to_readable(summary.not_before), to_readable(summary.not_after),
                            to_readable(time)));
        }
        if (X509* lapsed = lapsed_issuer(own.get(), chain)) {
            const CertificateSummary issuer = ssl::summary_of(lapsed);
            refuse(fmt::format("the certificate of its issuer \"{}\" is valid only from {} to {}",
                               issuer.name, to_readable(issuer.not_before),
                               to_readable(issuer.not_after)));
        }
        if (!ssl::may_sign(own.get())) {
            refuse("its certificate's key usage does not allow signing documents");
        }
        if (!ssl::is_strong(own.get())) {
            refuse("it is too short to be safe. Use RSA of 2048 bits or more, or P-256");
        }
    }

    ssl::Key key;
    std::string name;
    bool on_token;
    mutable std::mutex token_turn;
    ssl::Owned<EVP_MD, EVP_MD_free> digest{EVP_MD_fetch(nullptr, "SHA256", nullptr)};
    ssl::Certificate own;
    ssl::Certificates chain;
    CertificateSummary summary;
    Bytes certificate_reference;  // signing-certificate-v2, which stops a swap of certificates
};

bool is_token_uri(std::string_view key) {
    return lower_case(key).starts_with("pkcs11:");
}

Signer::Signer(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Signer::Signer(const KeyLocation& location) {
    // First what can fail without costing a try of the PIN.
    ssl::Certificates given;
    for (const std::filesystem::path& file : location.certificates) {
        for (const Bytes& der : read_certificates(file)) {
            given.push_back(ssl::from_der<ssl::Certificate>(d2i_X509, der));
        }
    }
    const bool token = is_token_uri(location.key);
    Credentials credentials = token ? credentials_from_token(location)
                                    : credentials_from_file(read_key_file(location.key), location);
    std::move(credentials.certificates.begin(), credentials.certificates.end(),
              std::back_inserter(given));
    if (given.empty() && !token) {
        // As keygen leaves them.
        const auto beside = std::filesystem::path(location.key).replace_filename("cert.pem");
        if (std::error_code ignored; std::filesystem::exists(beside, ignored)) {
            given = ssl::certificates_in(read_key_file(beside));
        }
    }
    credentials.certificates = std::move(given);
    state_ = std::make_shared<const State>(std::move(credentials), location.key, token);
}

Signer Signer::from_pem(const std::string& key, const std::string& certificates) {
    const KeyLocation location{.key = "in memory"};
    return Signer(std::make_shared<const State>(
        credentials_from_file(as_bytes(key + certificates), location), location.key, false));
}

const CertificateSummary& Signer::certificate() const {
    return state_->summary;
}

// CMS_final would add a signing time, which PAdES forbids, so the attributes are signed here.
Bytes Signer::sign(ByteSpan content, const Claims& claims) const {
    constexpr unsigned flags = CMS_PARTIAL | CMS_DETACHED | CMS_BINARY | CMS_NOSMIMECAP;
    const ssl::Cms cms(CMS_sign(nullptr, nullptr, nullptr, nullptr, flags));
    ssl::require(cms != nullptr, "sign");
    X509* own = state_->own.get();
    CMS_SignerInfo* info =
        CMS_add1_signer(cms.get(), own, X509_get0_pubkey(own), state_->digest.get(), flags);
    ssl::require(info != nullptr, "sign");
    for (const ssl::Certificate& certificate : state_->chain) {
        ssl::require(CMS_add1_cert(cms.get(), certificate.get()) == 1, "sign");
    }

    ssl::require(CMS_signed_add1_attr_by_NID(info, NID_pkcs9_contentType, V_ASN1_OBJECT,
                                             OBJ_nid2obj(NID_pkcs7_data), -1) == 1,
                 "sign");
    add_attribute(info, OBJ_nid2obj(NID_pkcs9_messageDigest), V_ASN1_OCTET_STRING,
                  ssl::sha256(content));
    add_attribute(info, OBJ_nid2obj(NID_id_smime_aa_signingCertificateV2), V_ASN1_SEQUENCE,
                  state_->certificate_reference);
    if (claims.time) {
        add_signing_time(info, *claims.time);
    }
    if (!claims.earlier_signature.empty()) {
        add_attribute(info, ssl::earlier_signature_attribute(), V_ASN1_OCTET_STRING,
                      ssl::sha256(claims.earlier_signature));
    }

    const Bytes signature = state_->raw_signature(encoded_attributes(info));
    ssl::require(ASN1_STRING_set(CMS_SignerInfo_get0_signature(info), signature.data(),
                                 static_cast<int>(signature.size())) == 1,
                 "sign");
    return ssl::to_der(i2d_CMS_ContentInfo, cms.get());
}

std::size_t Signer::signature_room() const {
    // The issuer's name is repeated twice, so thrice the signer's certificate is ample.
    int room =
        512 + EVP_PKEY_get_size(state_->key.get()) + 3 * i2d_X509(state_->own.get(), nullptr);
    for (const ssl::Certificate& certificate : state_->chain) {
        room += i2d_X509(certificate.get(), nullptr);
    }
    return static_cast<std::size_t>(room);
}

std::optional<UtcTime> time_to_claim() {
    return clock_is_pinned() ? std::nullopt : std::optional(real_time());
}

}  // namespace dw
