#pragma once

// The signatures and time stamps of a container or a folder. `files` holds the signed manifest
// and every file that the layout numbers; it may hold others.

#include <cstddef>

#include "analyzer/signing/verification.hpp"
#include "formats/container/archive.hpp"
#include "formats/container/layout.hpp"

namespace dw {

// The highest number in use; 0 for what is unsigned.
[[nodiscard]] std::size_t count_signatures(const Members& files, SealLayout layout);

// Adds to the signatures and the problems. Having no signature is left to the caller.
void check_signatures(const Members& files, SealLayout layout, const Trust& trust,
                      Verification& result);

// The signature to follow those that are there. It names the last, which can then no longer be
// removed unnoticed.
[[nodiscard]] Bytes next_signature(const Members& files, SealLayout layout, const Signer& signer);

}  // namespace dw
