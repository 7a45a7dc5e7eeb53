#include "formats/container/libzip.hpp"

#include <fmt/core.h>

#include "formats/base/failure.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"

namespace dw {

// libzip frees the source with the archive, so the archive takes a reference of its own.
ZipHandle open_zip(const ZipSource& source, int flags, std::string& cause) {
    zip_error_t error;
    zip_error_init(&error);
    ZipHandle zip(zip_open_from_source(source.get(), flags, &error), zip_discard);
    if (zip) {
        zip_source_keep(source.get());
    }
    cause = lower_case(zip_error_strerror(&error));
    zip_error_fini(&error);
    return zip;
}

ZipSource memory_source(ByteSpan bytes) {
    return {zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free};
}

void check_zip_limits(std::string_view name, std::uint64_t members, std::uint64_t size) {
    if (members > limits::members) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{} holds more than the limit of {} files.", name,
                                  grouped(limits::members)));
    }
    if (size > limits::unpacked_size) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{} holds more than the limit of {} MiB when unpacked.", name,
                                  limits::unpacked_size / limits::mebibyte));
    }
}

}  // namespace dw
