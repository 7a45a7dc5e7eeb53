#pragma once

#include <optional>
#include <string>

#include "analyzer/cli/command.hpp"
#include "analyzer/signing/signer.hpp"
#include "analyzer/signing/verification.hpp"

namespace dw::cli {

// --key, --cert and --passphrase-file; signing_options adds --unsigned.
[[nodiscard]] Options key_options();
[[nodiscard]] Options signing_options();

// Nothing with --unsigned. It may prompt, or create the user's own identity, so call it once the
// inputs are known to be good, but before work that cannot be done twice.
[[nodiscard]] std::optional<Signer> signer_from(const Arguments& arguments);

// For the functions that take a `const Signer*`.
[[nodiscard]] inline const Signer* pointer_to(const std::optional<Signer>& signer) {
    return signer ? &*signer : nullptr;
}

// The first line of --passphrase-file, or what the user types at the terminal.
[[nodiscard]] std::string read_secret(const Arguments& arguments, const std::string& prompt,
                                      bool confirm = false);

// --trust and --trust-tsa. The user's own identity is always trusted.
[[nodiscard]] Options trust_options();
[[nodiscard]] Trust trust_from(const Arguments& arguments);

}  // namespace dw::cli
