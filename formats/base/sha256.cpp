#include "formats/base/sha256.hpp"

#include <openssl/evp.h>

#include <array>
#include <stdexcept>

#include "formats/base/text.hpp"

namespace dw {

std::string sha256_hex(ByteSpan bytes) {
    // Fetched once: the implicit fetch behind EVP_sha256() takes a lock for every hash.
    static const EVP_MD* const algorithm = EVP_MD_fetch(nullptr, "SHA256", nullptr);
    std::array<std::uint8_t, 32> digest{};
    if (algorithm == nullptr ||
        EVP_Digest(bytes.data(), bytes.size(), digest.data(), nullptr, algorithm, nullptr) != 1) {
        throw std::runtime_error("OpenSSL could not compute a SHA-256 hash");
    }
    return to_hex(digest);
}

}  // namespace dw
