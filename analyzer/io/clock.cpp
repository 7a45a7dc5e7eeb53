#include "analyzer/io/clock.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

constexpr std::uint64_t last_second_of_9999 = 253'402'300'799;

std::string_view pinned_time() {
    const char* value = std::getenv("SOURCE_DATE_EPOCH");
    return value == nullptr ? "" : value;
}

}  // namespace

UtcTime real_time() {
    return std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
}

bool clock_is_pinned() {
    return !pinned_time().empty();
}

UtcTime now() {
    if (!clock_is_pinned()) {
        return real_time();
    }
    const auto seconds = parse_unsigned(pinned_time());
    if (!seconds || *seconds > last_second_of_9999) {
        throw Failure(FailureKind::usage,
                      fmt::format("SOURCE_DATE_EPOCH is \"{}\", which is not a number of seconds "
                                  "since 1970. Correct it or unset it.",
                                  pinned_time()));
    }
    return UtcTime{std::chrono::seconds{static_cast<std::int64_t>(*seconds)}};
}

}  // namespace dw
