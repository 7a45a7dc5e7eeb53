#include "analyzer/signing/identity.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <openssl/bn.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>
#include <pwd.h>
#include <spdlog/spdlog.h>
#include <sys/file.h>
#include <unistd.h>

#include "analyzer/io/descriptor.hpp"
#include "analyzer/io/output.hpp"
#include "analyzer/io/read.hpp"
#include "analyzer/signing/credentials.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

constexpr int identity_days = 30 * 365;
constexpr std::string_view making_identity = "make a certificate";

void add_extension(X509* certificate, int kind, const char* value) {
    X509V3_CTX context{};
    X509V3_set_ctx(&context, certificate, certificate, nullptr, nullptr, 0);
    const ssl::Owned<X509_EXTENSION, X509_EXTENSION_free> extension(
        X509V3_EXT_conf_nid(nullptr, &context, kind, value));
    ssl::require(extension && X509_add_ext(certificate, extension.get(), -1) == 1, making_identity);
}

std::string self_signed_certificate(EVP_PKEY* key, const std::string& name) {
    const ssl::Certificate certificate(X509_new());
    const ssl::Owned<BIGNUM, BN_free> serial(BN_new());
    ssl::require(certificate && serial, making_identity);
    X509* made = certificate.get();
    if (trim(name).empty() || printable(name) != name ||
        X509_NAME_add_entry_by_NID(X509_get_subject_name(made), NID_commonName, MBSTRING_UTF8,
                                   as_bytes(name).data(), static_cast<int>(name.size()), -1,
                                   0) != 1) {
        throw Failure(FailureKind::usage,
                      "a signer's name must be 1 to 64 characters of plain UTF-8 text.");
    }
    // Valid from a day ago, for machines whose clocks differ.
    ssl::require(
        X509_set_version(made, X509_VERSION_3) == 1 &&
            BN_rand(serial.get(), 127, BN_RAND_TOP_ONE, BN_RAND_BOTTOM_ANY) == 1 &&
            BN_to_ASN1_INTEGER(serial.get(), X509_get_serialNumber(made)) != nullptr &&
            X509_set_issuer_name(made, X509_get_subject_name(made)) == 1 &&
            X509_time_adj_ex(X509_getm_notBefore(made), -1, 0, nullptr) != nullptr &&
            X509_time_adj_ex(X509_getm_notAfter(made), identity_days, 0, nullptr) != nullptr &&
            X509_set_pubkey(made, key) == 1,
        making_identity);
    // No authority: to trust this person must not be to trust whomever they name.
    add_extension(made, NID_basic_constraints, "critical,CA:FALSE");
    add_extension(made, NID_key_usage, "critical,digitalSignature,nonRepudiation");
    add_extension(made, NID_subject_key_identifier, "hash");
    add_extension(made, NID_authority_key_identifier, "keyid:always");
    const ssl::Bio out = ssl::writer();
    ssl::require(X509_sign(made, key, EVP_sha256()) > 0 && PEM_write_bio_X509(out.get(), made) == 1,
                 making_identity);
    return ssl::written(out);
}

std::string own_name() {
    const passwd* user = ::getpwuid(::geteuid());
    const std::string login = user == nullptr ? std::to_string(::geteuid()) : user->pw_name;
    return fmt::format("diskwitness user {}", printable(login)).substr(0, 64);
}

// The tasks of a cluster may all sign for the first time at once. The lock parts them where the
// file system has locks; elsewhere the first file to arrive stays, and the others go by it.
bool write_unless_there(const std::filesystem::path& path, std::string_view content) {
    try {
        write_file(path, content, {.secret = true});
        return true;
    } catch (const Failure&) {
        if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
            throw;
        }
        return false;
    }
}

void create_own_identity(const KeyLocation& location) {
    const std::filesystem::path folder = config_folder();
    const std::filesystem::path& certificate = location.certificates.front();
    std::error_code ignored;
    if (std::filesystem::create_directories(folder, ignored)) {
        std::filesystem::permissions(folder, std::filesystem::perms::owner_all, ignored);
    }
    const Descriptor lock{::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)};
    ::flock(lock.get(), LOCK_EX);
    if (std::filesystem::exists(certificate, ignored)) {
        return;
    }
    // The key goes first, so that after a kill in between the next run can finish the pair.
    write_unless_there(location.key, make_identity(own_name()).key);
    const Credentials stored = credentials_from_file(read_key_file(location.key), location);
    if (write_unless_there(certificate, self_signed_certificate(stored.key.get(), own_name()))) {
        spdlog::warn(fmt::format(
            "no --key was given, so a self-signed identity was created in {}. Nobody vouches for "
            "it: give its cert.pem to those who must verify your work.",
            folder.string()));
    }
}

}  // namespace

Identity make_identity(const std::string& name, const std::string& passphrase) {
    const ssl::Key key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"));
    const ssl::Bio out = ssl::writer();
    const EVP_CIPHER* cipher = passphrase.empty() ? nullptr : EVP_aes_256_cbc();
    ssl::require(key && PEM_write_bio_PKCS8PrivateKey(
                            out.get(), key.get(), cipher, passphrase.data(),
                            static_cast<int>(passphrase.size()), nullptr, nullptr) == 1,
                 "make a key");
    return {.key = ssl::written(out), .certificate = self_signed_certificate(key.get(), name)};
}

std::optional<std::filesystem::path> own_certificate() {
    const std::filesystem::path path = config_folder() / "cert.pem";
    std::error_code ignored;
    return std::filesystem::exists(path, ignored) ? std::optional(path) : std::nullopt;
}

KeyLocation own_identity() {
    KeyLocation location{.key = config_folder() / "key.pem",
                         .certificates = {config_folder() / "cert.pem"}};
    if (!own_certificate()) {
        try {
            create_own_identity(location);
        } catch (const Failure& failure) {
            throw Failure(FailureKind::io,
                          fmt::format("{} (while creating your signing identity; give --key or "
                                      "--unsigned, or set XDG_CONFIG_HOME)",
                                      failure.what()));
        }
    }
    return location;
}

}  // namespace dw
