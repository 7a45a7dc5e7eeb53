#include "analyzer/signing/time_stamp.hpp"

#include <fmt/core.h>
#include <openssl/err.h>
#include <openssl/ts.h>
#include <openssl/x509v3.h>

#include <algorithm>

#include "analyzer/signing/signed_data.hpp"
#include "analyzer/signing/trust.hpp"
#include "formats/base/failure.hpp"

namespace dw {
namespace {

using StampReply = ssl::Owned<TS_RESP, TS_RESP_free>;

Failure unsound_stamp(const std::string& file, std::string_view cause) {
    ERR_clear_error();
    return {FailureKind::altered, fmt::format("{} {}.", file, cause)};
}

StampReply granted_reply(ByteSpan der, const std::string& file) {
    auto reply = ssl::from_der<StampReply>(d2i_TS_RESP, der);
    if (!reply) {
        throw unsound_stamp(file, "is not an RFC 3161 time-stamp reply, or is damaged");
    }
    if (TS_RESP_get_tst_info(reply.get()) == nullptr) {
        throw unsound_stamp(file, "holds no time stamp: the authority refused the request");
    }
    return reply;
}

bool imprints(const StampReply& reply, ByteSpan signature) {
    TS_MSG_IMPRINT* imprint = TS_TST_INFO_get_msg_imprint(TS_RESP_get_tst_info(reply.get()));
    return OBJ_obj2nid(TS_MSG_IMPRINT_get_algo(imprint)->algorithm) == NID_sha256 &&
           std::ranges::equal(ssl::bytes_of(TS_MSG_IMPRINT_get_msg(imprint)),
                              ssl::sha256(signature));
}

}  // namespace

// There is no nonce: nothing keeps state between request and reply, and a replayed reply would be
// a true stamp of this same signature.
Bytes make_stamp_request(ByteSpan signature) {
    const ssl::Owned<TS_REQ, TS_REQ_free> request(TS_REQ_new());
    const ssl::Owned<TS_MSG_IMPRINT, TS_MSG_IMPRINT_free> imprint(TS_MSG_IMPRINT_new());
    Bytes hash = ssl::sha256(signature);
    ssl::require(request && imprint &&
                     X509_ALGOR_set0(TS_MSG_IMPRINT_get_algo(imprint.get()),
                                     OBJ_nid2obj(NID_sha256), V_ASN1_NULL, nullptr) == 1 &&
                     TS_MSG_IMPRINT_set_msg(imprint.get(), hash.data(),
                                            static_cast<int>(hash.size())) == 1 &&
                     TS_REQ_set_version(request.get(), 1) == 1 &&
                     TS_REQ_set_msg_imprint(request.get(), imprint.get()) == 1 &&
                     TS_REQ_set_cert_req(request.get(), 1) == 1,
                 "make a time-stamp request");
    return ssl::to_der(i2d_TS_REQ, request.get());
}

bool is_stamp_of(ByteSpan reply, const std::string& file, ByteSpan signature) {
    return imprints(granted_reply(reply, file), signature);
}

StampCheck check_stamp(ByteSpan reply, const std::string& file, ByteSpan signature,
                       const Trust& trust) {
    const StampReply granted = granted_reply(reply, file);
    const SignedData token =
        SignedData::enclosing(ssl::to_der(i2d_PKCS7, TS_RESP_get_token(granted.get())), file);
    if (!imprints(granted, signature)) {
        throw unsound_stamp(file, "is the time stamp of something else than its signature");
    }
    const auto time = ssl::time_of(TS_TST_INFO_get_time(TS_RESP_get_tst_info(granted.get())));
    if (!time) {
        throw unsound_stamp(file, "states no valid time");
    }

    std::vector<Bytes> trusted = trust.authorities;
    trusted.insert(trusted.end(), trust.signers.begin(), trust.signers.end());
    const ChainCheck chain = check_chain(token.signer(), token.certificates(), trusted, *time);
    StampCheck check{
        .time = *time, .authority = ssl::summary_of(token.signer()), .trust_reason = chain.reason};
    // Without this, any signer under a trusted lab could stamp their own work with any date.
    if (X509_check_purpose(token.signer(), X509_PURPOSE_TIMESTAMP_SIGN, 0) != 1) {
        check.trust_reason = "its certificate was not issued for time stamping";
    } else if (chain.anchored && !chain.valid_at(*time)) {
        check.trust_reason = "its certificate was not valid at the time that it states";
    } else {
        check.trusted = chain.anchored;
    }
    return check;
}

}  // namespace dw
