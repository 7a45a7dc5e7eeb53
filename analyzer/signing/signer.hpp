#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/base/bytes.hpp"
#include "formats/base/units.hpp"

namespace dw {

// What a certificate says of its holder. The texts are already printable.
struct CertificateSummary {
    std::string name;          // the common name, or failing that the subject
    std::string subject;       // "CN=Test Examiner, O=Example Lab"
    std::string issuer;        // in the same form
    std::string fingerprint;   // SHA-256 of the certificate, in lower-case hex
    bool self_signed = false;  // so nobody vouches for the name
    UtcTime not_before;
    UtcTime not_after;
};

[[nodiscard]] bool is_token_uri(std::string_view key);

struct KeyLocation {
    std::string key;  // a PEM, DER or PKCS#12 file, or a PKCS#11 URI
    // The signer's certificate and its chain, in any order. The key's file or token may hold them.
    std::vector<std::filesystem::path> certificates;
    // Gives the passphrase or PIN. Called at most once, with a prompt, and only if one is needed.
    std::function<std::string(const std::string& prompt)> ask_secret;
};

// A key with its certificates. One Signer may sign on many threads at once. Functions that take
// a `const Signer*` leave their output unsigned when it is null.
class Signer {
public:
    // Throws Failure: io if the key cannot be read or used, usage if a URI holds a PIN.
    explicit Signer(const KeyLocation& location);
    // A key and its certificate in PEM, unencrypted, as make_identity gives them.
    static Signer from_pem(const std::string& key, const std::string& certificates);

    [[nodiscard]] const CertificateSummary& certificate() const;

    struct Claims {
        std::optional<UtcTime> time;  // by the signer's clock; PAdES forbids it
        ByteSpan earlier_signature;   // the one that this countersigns
    };
    // A detached CMS signature (CAdES, DER).
    [[nodiscard]] Bytes sign(ByteSpan content, const Claims& claims) const;
    // No signature is longer than this.
    [[nodiscard]] std::size_t signature_room() const;

private:
    struct State;
    explicit Signer(std::shared_ptr<const State> state);
    std::shared_ptr<const State> state_;
};

// Every certificate of a PEM or DER file, as DER. Throws Failure (io) if it holds none.
[[nodiscard]] std::vector<Bytes> read_certificates(const std::filesystem::path& file);

// The time for a signature to state. Under SOURCE_DATE_EPOCH it states none, not a false one.
[[nodiscard]] std::optional<UtcTime> time_to_claim();

}  // namespace dw
