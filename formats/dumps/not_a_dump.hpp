#pragma once

#include <string>
#include <string_view>

#include "formats/base/failure.hpp"

namespace dw::dumps {

// The file is of no kind that we read, as against a dump that cannot be used.
class NotADump : public Failure {
public:
    explicit NotADump(const std::string& message) : Failure(FailureKind::unusable, message) {}
};

inline constexpr std::string_view use_the_drive =
    "A drive's logs are not in its image: run \"diskwitness acquire\" on the drive, or give the "
    "smartctl output or imager's log that was saved with the image";

}  // namespace dw::dumps
