#pragma once

#include <string>
#include <vector>

#include "formats/dumps/kind.hpp"

namespace dw::dumps {

// Throws Failure (unusable) for a disk image, or for any file too large to be a dump. `head` is
// its first `head_size` bytes, so that it need not be read.
inline constexpr std::size_t head_size = 4096;
void refuse_images(ByteSpan head, std::uint64_t size, std::string_view name);

// A SCSI drive among others would otherwise be passed over without a word.
[[nodiscard]] std::vector<Notice> scsi_notices(const Input& input);

// Why no reader took the input, in one sentence that begins with its name.
[[nodiscard]] std::string why_refused(const Input& input);

}  // namespace dw::dumps
