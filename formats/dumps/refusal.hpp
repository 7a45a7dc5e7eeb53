#pragma once

#include <string>

#include "formats/base/failure.hpp"
#include "formats/dumps/kind.hpp"

namespace dw::dumps {

// The file is of no kind that we read, as against a dump that cannot be used.
class NotADump : public Failure {
public:
    explicit NotADump(const std::string& message) : Failure(FailureKind::unusable, message) {}
};

inline constexpr std::string_view use_the_drive =
    "A drive's logs are not in its image: run \"diskwitness acquire\" on the drive, or give the "
    "smartctl output or imager's log that was saved with the image";

// Throws Failure (unusable) for a disk image, or for any file too large to be a dump. `head` is
// its first `head_size` bytes, so that it need not be read.
inline constexpr std::size_t head_size = 4096;
void refuse_images(ByteSpan head, std::uint64_t size, std::string_view name);

// A SCSI drive among others would otherwise be passed over without a word.
void note_scsi_runs(const Input& input, Evidence& evidence);

// Why no reader took the input, in one sentence that begins with its name.
[[nodiscard]] std::string why_refused(const Input& input);

}  // namespace dw::dumps
