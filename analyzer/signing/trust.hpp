#pragma once

// Whether a certificate leads to one that the person checking trusts. Keys decide, never names.

#include <string>
#include <vector>

#include "analyzer/signing/openssl.hpp"

namespace dw {

struct ChainCheck {
    bool anchored = false;  // whatever the dates
    std::string reason;     // a clause: why, or why not
    UtcTime not_before;     // when every certificate of the chain was valid
    UtcTime not_after;

    [[nodiscard]] bool valid_at(UtcTime time) const {
        return time >= not_before && time <= not_after;
    }
};

// `carried` are the certificates that came with the signature, and prove nothing by themselves.
// Where an issuer was renewed, `time` chooses among its certificates.
[[nodiscard]] ChainCheck check_chain(X509* certificate, const ssl::CertificateStack& carried,
                                     const std::vector<Bytes>& trusted, UtcTime time);

}  // namespace dw
