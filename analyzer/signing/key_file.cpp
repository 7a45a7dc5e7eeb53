#include <fmt/core.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/pkcs12.h>
#include <openssl/provider.h>

#include "analyzer/io/read.hpp"
#include "analyzer/signing/credentials.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

Secret passphrase_for(const KeyLocation& location) {
    return {location, "Passphrase for " + printable(location.key)};
}

// With no callback, OpenSSL takes the last argument for the passphrase, and never prompts.
ssl::Key read_pem_key(ByteSpan content, char* passphrase) {
    return ssl::Key(
        PEM_read_bio_PrivateKey(ssl::reader(content).get(), nullptr, nullptr, passphrase));
}

ssl::Key key_from_pem(ByteSpan content, const KeyLocation& location) {
    const std::string_view text = as_text(content);
    const bool encrypted = contains(text, "BEGIN ENCRYPTED") || contains(text, "4,ENCRYPTED");
    std::string none;
    ssl::Key key = encrypted ? read_pem_key(content, passphrase_for(location).text())
                             : read_pem_key(content, none.data());
    if (!key) {
        throw unusable_key(location.key, encrypted ? "the passphrase is wrong"
                                                   : "it is damaged, or of a kind that OpenSSL "
                                                     "does not read");
    }
    return key;
}

std::optional<Credentials> unpack_bundle(PKCS12* bundle, const char* passphrase) {
    EVP_PKEY* key = nullptr;
    X509* own = nullptr;
    STACK_OF(X509)* chain = nullptr;
    if (PKCS12_parse(bundle, passphrase, &key, &own, &chain) != 1) {
        return std::nullopt;
    }
    Credentials found{ssl::Key(key), ssl::certificates_of(ssl::CertificateStack(chain))};
    if (own != nullptr) {
        found.certificates.emplace(found.certificates.begin(), own);
    }
    return found;
}

Credentials credentials_from_bundle(PKCS12* bundle, const KeyLocation& location) {
    // Windows and older OpenSSL export with RC2, which only the legacy provider has.
    const ssl::Owned<OSSL_PROVIDER, OSSL_PROVIDER_unload> legacy(
        OSSL_PROVIDER_try_load(nullptr, "legacy", 1));
    std::optional<Credentials> found = unpack_bundle(bundle, "");
    if (!found) {
        found = unpack_bundle(bundle, passphrase_for(location).text());
    }
    if (!found) {
        throw unusable_key(location.key, "the passphrase is wrong, or the file is damaged");
    }
    if (!found->key) {
        throw unusable_key(location.key, "this PKCS#12 file holds no private key");
    }
    ERR_clear_error();
    return std::move(*found);
}

}  // namespace

Secret::Secret(const KeyLocation& location, const std::string& prompt) {
    if (!location.ask_secret) {
        throw Failure(FailureKind::io, "the key needs a passphrase, and none can be asked for.");
    }
    text_ = location.ask_secret(prompt);
}

Secret::~Secret() {
    OPENSSL_cleanse(text_.data(), text_.size());
}

Failure unusable_key(std::string_view name, std::string_view cause) {
    ERR_clear_error();
    return {FailureKind::io, fmt::format("cannot use the key {}: {}.", name, cause)};
}

Bytes read_key_file(const std::filesystem::path& path) {
    try {
        return read_file(path, 16 * limits::mebibyte);
    } catch (const Failure& failure) {
        throw Failure(FailureKind::io, failure.what());
    }
}

std::vector<Bytes> read_certificates(const std::filesystem::path& file) {
    std::vector<Bytes> all;
    for (const ssl::Certificate& certificate : ssl::certificates_in(read_key_file(file))) {
        all.push_back(ssl::to_der(i2d_X509, certificate.get()));
    }
    if (all.empty()) {
        throw Failure(FailureKind::io,
                      fmt::format("{} holds no certificate in PEM or DER form.", file.string()));
    }
    return all;
}

Credentials credentials_from_file(ByteSpan content, const KeyLocation& location) {
    using Bundle = ssl::Owned<PKCS12, PKCS12_free>;
    if (const auto bundle = ssl::from_der<Bundle>(d2i_PKCS12, content)) {
        return credentials_from_bundle(bundle.get(), location);
    }
    if (contains(as_text(content), "PRIVATE KEY-----")) {
        return {key_from_pem(content, location), ssl::certificates_in(content)};
    }
    if (auto key = ssl::from_der<ssl::Key>(d2i_AutoPrivateKey, content)) {
        ERR_clear_error();
        return {std::move(key), {}};
    }
    throw unusable_key(location.key, ssl::certificates_in(content).empty()
                                         ? "it is no private key in PEM, DER or PKCS#12 form"
                                         : "it is a certificate, which belongs after --cert");
}

}  // namespace dw
