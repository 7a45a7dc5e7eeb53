#include "analyzer/signing/trust.hpp"

#include <fmt/core.h>
#include <openssl/err.h>
#include <openssl/x509_vfy.h>

#include <algorithm>

namespace dw {
namespace {

using Store = ssl::Owned<X509_STORE, X509_STORE_free>;
using StoreContext = ssl::Owned<X509_STORE_CTX, X509_STORE_CTX_free>;

constexpr int no_weak_links = 2;  // OpenSSL's level for 112 bits: no SHA-1, no RSA below 2048

StoreContext build_chain(X509* certificate, const ssl::CertificateStack& carried,
                         const Store& store, std::optional<UtcTime> time) {
    StoreContext context(X509_STORE_CTX_new());
    ssl::require(
        context && X509_STORE_CTX_init(context.get(), store.get(), certificate, carried.get()) == 1,
        "check a certificate");
    X509_VERIFY_PARAM* settings = X509_STORE_CTX_get0_param(context.get());
    X509_VERIFY_PARAM_set_auth_level(settings, no_weak_links);
    X509_VERIFY_PARAM_set_flags(settings, X509_V_FLAG_PARTIAL_CHAIN);
    if (time) {
        X509_VERIFY_PARAM_set_time(settings, time->time_since_epoch().count());
    } else {
        X509_VERIFY_PARAM_set_flags(settings, X509_V_FLAG_NO_CHECK_TIME);
    }
    if (X509_verify_cert(context.get()) != 1 &&
        X509_STORE_CTX_get_error(context.get()) == X509_V_OK) {
        X509_STORE_CTX_set_error(context.get(), X509_V_ERR_UNSPECIFIED);
    }
    ERR_clear_error();
    return context;
}

std::string why_not_anchored(int error, X509* certificate, const ssl::Certificates& anchors) {
    const auto trusts_name = [&](const X509_NAME* name) {
        return std::any_of(anchors.begin(), anchors.end(), [&](const ssl::Certificate& anchor) {
            return X509_NAME_cmp(X509_get_subject_name(anchor.get()), name) == 0;
        });
    };
    switch (error) {
        case X509_V_ERR_DEPTH_ZERO_SELF_SIGNED_CERT:
        case X509_V_ERR_SELF_SIGNED_CERT_IN_CHAIN:
        case X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT:
        case X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT_LOCALLY:
        case X509_V_ERR_CERT_SIGNATURE_FAILURE: break;
        default:
            return fmt::format("its chain of certificates is not sound ({})",
                               X509_verify_cert_error_string(error));
    }
    if (trusts_name(X509_get_subject_name(certificate))) {
        return "it bears the name of a certificate that you trust, but is another certificate";
    }
    if (trusts_name(X509_get_issuer_name(certificate))) {
        return "it names an issuer that you trust, but that issuer's key did not sign it";
    }
    return "you did not give it as trusted, and no chain of issuers leads from it to one that you "
           "did";
}

}  // namespace

ChainCheck check_chain(X509* certificate, const ssl::CertificateStack& carried,
                       const std::vector<Bytes>& trusted, UtcTime time) {
    const CertificateSummary own = ssl::summary_of(certificate);
    ChainCheck check{.not_before = own.not_before, .not_after = own.not_after};
    if (!ssl::is_strong(certificate)) {
        check.reason = "its key is too short to be safe";
        return check;
    }
    if (std::find(trusted.begin(), trusted.end(), ssl::to_der(i2d_X509, certificate)) !=
        trusted.end()) {
        check.anchored = true;
        check.reason = "this very certificate is one that you trust";
        return check;
    }

    const Store store(X509_STORE_new());
    ssl::Certificates anchors;
    for (const Bytes& der : trusted) {
        anchors.push_back(ssl::from_der<ssl::Certificate>(d2i_X509, der));
        ssl::require(store && X509_STORE_add_cert(store.get(), anchors.back().get()) == 1,
                     "use a trusted certificate");
    }
    StoreContext context = build_chain(certificate, carried, store, time);
    if (X509_STORE_CTX_get_error(context.get()) != X509_V_OK) {
        context = build_chain(certificate, carried, store, std::nullopt);
    }
    if (const int error = X509_STORE_CTX_get_error(context.get()); error != X509_V_OK) {
        check.reason = why_not_anchored(error, certificate, anchors);
        return check;
    }
    check.anchored = true;
    const ssl::CertificateStack chain(X509_STORE_CTX_get1_chain(context.get()));
    for (const ssl::Certificate& link : ssl::certificates_of(chain)) {
        const CertificateSummary summary = ssl::summary_of(link.get());
        check.not_before = std::max(check.not_before, summary.not_before);
        check.not_after = std::min(check.not_after, summary.not_after);
        check.reason = fmt::format("it was issued under \"{}\", which you trust", summary.name);
    }
    return check;
}

}  // namespace dw
