#include "analyzer/cli/signing_options.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <openssl/crypto.h>
#include <openssl/evp.h>

#include <array>

#include "analyzer/io/descriptor.hpp"
#include "analyzer/io/read.hpp"
#include "analyzer/signing/identity.hpp"

namespace dw::cli {
namespace {

std::string first_line_of(const std::string& file) {
    std::string text = read_text_file(file, limits::line_length);
    if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
        throw Failure(FailureKind::io, fmt::format("{} is in UTF-16. Save it as UTF-8.", file));
    }
    text.erase(0, text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
    return text.substr(0, text.find_first_of("\r\n"));
}

std::string typed_secret(const std::string& prompt, bool confirm) {
    // Without a terminal OpenSSL would read standard input, which may be carrying a dump.
    if (!Descriptor(::open("/dev/tty", O_RDWR | O_CLOEXEC)).is_open()) {
        throw Failure(FailureKind::io,
                      fmt::format("there is no terminal at which to ask \"{}\". Give "
                                  "--passphrase-file.",
                                  prompt));
    }
    std::array<char, 1024> typed{};
    const int status = EVP_read_pw_string(typed.data(), typed.size() - 1, (prompt + ": ").c_str(),
                                          confirm ? 1 : 0);
    std::string secret = typed.data();
    OPENSSL_cleanse(typed.data(), typed.size());
    if (status != 0) {
        throw Failure(FailureKind::io, confirm ? "the same passphrase was not typed twice."
                                               : "no passphrase or PIN was typed.");
    }
    return secret;
}

void add_certificates(const std::vector<std::string>& files, std::vector<Bytes>& certificates) {
    for (const std::string& file : files) {
        for (Bytes& certificate : read_certificates(file)) {
            certificates.push_back(std::move(certificate));
        }
    }
}

}  // namespace

Options key_options() {
    return {
        {.name = "key",
         .value = "KEY.pem",
         .help = "the signing key: a PEM or PKCS#12 file, or a PKCS#11 URI (default: your own "
                 "self-signed identity, created when first needed)",
         .configurable = true},
        {.name = "cert",
         .value = "CERT.pem",
         .help = "the key's certificate and its issuers, unless they come with the key",
         .repeatable = true,
         .configurable = true},
        {.name = "passphrase-file",
         .value = "FILE",
         .help = "read the key's passphrase or PIN from this file instead of the terminal",
         .configurable = true},
    };
}

Options signing_options() {
    return joined(
        {key_options(), {{.name = "unsigned", .help = "do not sign", .configurable = true}}});
}

std::optional<Signer> signer_from(const Arguments& arguments) {
    const std::optional<std::string> key = arguments.value("key");
    if (arguments.flag("unsigned") && !arguments.outranks("key", "unsigned")) {
        if (!arguments.outranks("unsigned", "key")) {
            throw arguments.wrong("unsigned", "contradicts --key");
        }
        return std::nullopt;
    }
    if (!key && !arguments.values("cert").empty()) {
        throw arguments.wrong("cert", "needs --key too");
    }
    KeyLocation location = key ? KeyLocation{.key = *key} : own_identity();
    // A certificate belongs to the key beside it, not to one from a higher source.
    if (!arguments.outranks("key", "cert")) {
        for (const std::string& file : arguments.values("cert")) {
            location.certificates.emplace_back(file);
        }
    }
    location.ask_secret = [&](const std::string& prompt) { return read_secret(arguments, prompt); };
    return Signer(location);
}

std::string read_secret(const Arguments& arguments, const std::string& prompt, bool confirm) {
    // The passphrase of a key that was overridden would use up a try of another token's PIN.
    const bool of_other_key =
        arguments.overrides("key") && arguments.outranks("key", "passphrase-file");
    const auto file = of_other_key ? std::nullopt : arguments.value("passphrase-file");
    std::string secret = file ? first_line_of(*file) : typed_secret(prompt, confirm);
    if (secret.empty()) {
        throw Failure(FailureKind::io, file ? fmt::format("the first line of {} is empty.", *file)
                                            : "no passphrase or PIN was typed.");
    }
    return secret;
}

Options trust_options() {
    return {
        {.name = "trust",
         .value = "CERT.pem",
         .help = "trust this signer, or everyone to whom this authority issued a certificate",
         .repeatable = true,
         .configurable = true},
        {.name = "trust-tsa",
         .value = "CERT.pem",
         .help = "trust this authority for time stamps only",
         .repeatable = true,
         .configurable = true},
    };
}

Trust trust_from(const Arguments& arguments) {
    Trust trust;
    add_certificates(arguments.values("trust"), trust.signers);
    add_certificates(arguments.values("trust-tsa"), trust.authorities);
    if (const auto own = own_certificate()) {
        add_certificates({own->string()}, trust.signers);
    }
    return trust;
}

}  // namespace dw::cli
