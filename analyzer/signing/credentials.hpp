#pragma once

// Where keys come from. No message here quotes a key, a passphrase or a PIN.

#include <filesystem>
#include <string>

#include "analyzer/signing/openssl.hpp"
#include "formats/base/failure.hpp"

namespace dw {

struct Credentials {
    ssl::Key key;
    ssl::Certificates certificates;  // those that came with the key
};

[[nodiscard]] Failure unusable_key(std::string_view name, std::string_view cause);

// A key or certificate file. Whatever keeps it from being read is a Failure (io).
[[nodiscard]] Bytes read_key_file(const std::filesystem::path& path);

[[nodiscard]] Credentials credentials_from_file(ByteSpan content, const KeyLocation& location);
[[nodiscard]] Credentials credentials_from_token(const KeyLocation& location);

// A passphrase or PIN, wiped from memory after use.
class Secret {
public:
    Secret(const KeyLocation& location, const std::string& prompt);
    Secret(const Secret&) = delete;
    Secret& operator=(const Secret&) = delete;
    ~Secret();
    [[nodiscard]] char* text() { return text_.data(); }

private:
    std::string text_;
};

}  // namespace dw
