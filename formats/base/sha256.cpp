#include "formats/base/sha256.hpp"

#include <openssl/evp.h>

#include <array>
#include <memory>
#include <stdexcept>
#include <utility>

#include "formats/base/text.hpp"

namespace dw {

std::string sha256_of_pieces(const std::function<ByteSpan()>& next) {
    // Fetched once: the implicit fetch behind EVP_sha256() takes a lock for every hash.
    static const EVP_MD* const algorithm = EVP_MD_fetch(nullptr, "SHA256", nullptr);
    const std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context{EVP_MD_CTX_new(),
                                                                          EVP_MD_CTX_free};
    bool sound = context && EVP_DigestInit_ex(context.get(), algorithm, nullptr) == 1;
    for (ByteSpan piece = next(); sound && !piece.empty(); piece = next()) {
        sound = EVP_DigestUpdate(context.get(), piece.data(), piece.size()) == 1;
    }
    std::array<std::uint8_t, 32> digest{};
    if (!sound || EVP_DigestFinal_ex(context.get(), digest.data(), nullptr) != 1) {
        throw std::runtime_error("OpenSSL could not compute a SHA-256 hash");
    }
    return to_hex(digest);
}

std::string sha256_hex(ByteSpan bytes) {
    return sha256_of_pieces([&] { return std::exchange(bytes, {}); });
}

}  // namespace dw
