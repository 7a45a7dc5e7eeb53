#pragma once

// Self-signed identities, for those who have no certificate from their lab.

#include <filesystem>
#include <optional>
#include <string>

#include "analyzer/signing/signer.hpp"

namespace dw {

struct Identity {
    std::string key;          // PEM, P-256
    std::string certificate;  // PEM; it cannot issue others
};

// The key is encrypted if a passphrase is given. Throws Failure (usage) for an unfit name.
[[nodiscard]] Identity make_identity(const std::string& name, const std::string& passphrase = {});

// The certificate of the user's own identity, if there is one.
[[nodiscard]] std::optional<std::filesystem::path> own_certificate();

// The user's own identity. The first call creates it, and says so in the diagnostics.
[[nodiscard]] KeyLocation own_identity();

}  // namespace dw
