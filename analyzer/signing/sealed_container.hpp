#pragma once

#include <string>
#include <string_view>

#include "analyzer/signing/signer.hpp"
#include "analyzer/signing/verification.hpp"
#include "formats/container/archive.hpp"
#include "formats/evidence/evidence.hpp"

namespace dw {

struct SealedContainer {
    Bytes zip;
    std::string identity;  // SHA-256 of tagmanifest-sha256.txt
};

// Fills in Acquisition::sealed_with. Apart from the signature, the same evidence gives the same
// bytes.
[[nodiscard]] SealedContainer seal_container(const Evidence& evidence, const Signer* signer);

// Checks every hash and signature, but not who signed, and gives back what was sealed: protocol,
// acquisition, sources, every LogRecord and the seal. Where a drive was read directly, also the
// notices, ata.smart_healthy and ata.native_max. Nothing is imported or decoded: a caller that
// imports the sources again first drops the records that have a `source`.
// Throws Failure (altered or unusable). `name` is for messages. See also looks_like_zip.
[[nodiscard]] Evidence open_container(ByteSpan zip, std::string_view name);

// Throws Failure (unusable) only for what is no container, or is past the limits.
[[nodiscard]] Verification verify_container(ByteSpan zip, std::string_view name,
                                            const Trust& trust);
[[nodiscard]] Verification verify_bag(const Members& bag, const Trust& trust);

}  // namespace dw
