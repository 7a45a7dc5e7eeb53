// Keys on a smart card or in an HSM, named by a PKCS#11 URI (RFC 7512).

#include <fmt/core.h>
#include <openssl/engine.h>
#include <openssl/err.h>

#include <algorithm>

#include "analyzer/signing/credentials.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

struct TokenAddress {
    std::string object;  // the URI without its query
    std::string module;  // empty for the modules that p11-kit knows
};

TokenAddress parse_token_uri(std::string_view uri) {
    // A secret in the URI would show in the list of processes and in the shell's history.
    if (contains(lower_case(uri), "pin-value") || contains(lower_case(uri), "pin-source")) {
        throw Failure(FailureKind::usage,
                      "the PKCS#11 URI must not give a PIN. Type it when asked, or use "
                      "--passphrase-file.");
    }
    const std::size_t query = std::min(uri.find('?'), uri.size());
    TokenAddress address{.object = std::string(uri.substr(0, query))};
    constexpr std::string_view module = "module-path=";
    for (const std::string_view part : split(uri.substr(std::min(query + 1, uri.size())), '&')) {
        if (part.starts_with(module)) {
            address.module = part.substr(module.size());
        } else if (!part.empty()) {
            throw Failure(FailureKind::usage,
                          "after its \"?\", a PKCS#11 URI may give only module-path.");
        }
    }
    return address;
}

// The same object, of whatever type.
std::string without_type(std::string_view object) {
    const std::size_t start = object.find(':') + 1;
    std::vector<std::string> kept;
    for (const std::string_view part : split(object.substr(start), ';')) {
        if (!part.starts_with("type=") && !part.starts_with("object-type=")) {
            kept.emplace_back(part);
        }
    }
    return "pkcs11:" + join(kept, ";");
}

ssl::Certificates token_certificates(ENGINE* engine, const std::string& object) {
    struct {
        const char* id;
        X509* certificate;
    } request{object.c_str(), nullptr};
    ssl::Certificates found;
    ENGINE_ctrl_cmd(engine, "LOAD_CERT_CTRL", 0, &request, nullptr, 0);
    if (request.certificate != nullptr) {
        found.emplace_back(request.certificate);
    }
    ERR_clear_error();
    return found;
}

}  // namespace

Credentials credentials_from_token(const KeyLocation& location) {
    const TokenAddress address = parse_token_uri(location.key);
    const auto refuse = [&](std::string_view cause) { return unusable_key(address.object, cause); };
    // It stays loaded until the program ends, as the token's session must.
    static ENGINE* const engine = ENGINE_by_id("pkcs11");
    if (engine == nullptr) {
        throw refuse("OpenSSL's PKCS#11 engine is missing. Install libengine-pkcs11-openssl");
    }
    ENGINE_ctrl_cmd_string(engine, "QUIET", nullptr, 1);
    if (!address.module.empty()) {
        if (std::error_code ignored; !std::filesystem::exists(address.module, ignored)) {
            throw refuse(fmt::format("the module {} does not exist", address.module));
        }
        ENGINE_ctrl_cmd_string(engine, "MODULE_PATH", address.module.c_str(), 0);
    }
    Secret pin(location, "PIN for " + printable(address.object));
    if (ENGINE_ctrl_cmd_string(engine, "PIN", pin.text(), 0) != 1 || ENGINE_init(engine) != 1) {
        throw refuse(ssl::take_error());
    }
    ERR_clear_error();
    Credentials found{
        ssl::Key(ENGINE_load_private_key(engine, address.object.c_str(), nullptr, nullptr))};
    if (!found.key) {
        const char* reason = ERR_reason_error_string(ERR_peek_error());
        throw refuse(
            fmt::format("{}. Check the PIN, that the token is in, and that the URI names "
                        "one key of one token",
                        reason == nullptr ? "not found" : reason));
    }
    found.certificates = token_certificates(engine, without_type(address.object));
    return found;
}

}  // namespace dw
