#include "analyzer/io/descriptor.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace dw {

Descriptor::~Descriptor() {
    if (is_open()) {
        ::close(number_);
    }
}

bool Descriptor::write_all(std::string_view content) const {
    while (!content.empty()) {
        const ssize_t written = ::write(number_, content.data(), content.size());
        if (written >= 0) {
            content.remove_prefix(static_cast<std::size_t>(written));
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

bool Descriptor::close() {
    return ::close(std::exchange(number_, -1)) == 0;
}

Failure io_failure(std::string_view verb, const std::filesystem::path& path, int error_number) {
    return {FailureKind::io, fmt::format("cannot {} {}: {}", verb, path.string(),
                                         std::generic_category().message(error_number))};
}

}  // namespace dw
