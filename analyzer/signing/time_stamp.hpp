#pragma once

// RFC 3161 time stamps, by request and reply files that can cross an air gap.

#include <string>

#include "analyzer/signing/verification.hpp"

namespace dw {

// It shows the authority a hash of the signature, and nothing else.
[[nodiscard]] Bytes make_stamp_request(ByteSpan signature);

// These throw Failure (altered) with a sentence that names `file`.
[[nodiscard]] bool is_stamp_of(ByteSpan reply, const std::string& file, ByteSpan signature);
[[nodiscard]] StampCheck check_stamp(ByteSpan reply, const std::string& file, ByteSpan signature,
                                     const Trust& trust);

}  // namespace dw
