#include "analyzer/io/read.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <boost/iostreams/device/mapped_file.hpp>
#include <cerrno>
#include <cstdlib>

#include "analyzer/io/descriptor.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

enum class Pipes { accepted, refused };

Failure too_large_to_read(const std::filesystem::path& path, std::size_t limit) {
    const std::string bound = limit % limits::mebibyte == 0
                                  ? grouped(limit / limits::mebibyte) + " MiB"
                                  : counted(limit, "byte");
    return {FailureKind::unusable,
            fmt::format("{} is larger than the limit of {}.", path.string(), bound)};
}

// Looks before opening, since opening a device can have effects and opening a pipe can block.
std::size_t size_of_readable(const std::filesystem::path& path, Pipes pipes) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0) {
        throw io_failure("read", path, errno);
    }
    if (S_ISREG(status.st_mode)) {
        return static_cast<std::size_t>(status.st_size);
    }
    if (S_ISFIFO(status.st_mode) && pipes == Pipes::accepted) {
        return 0;
    }
    const char* kind = S_ISDIR(status.st_mode)    ? "a folder"
                       : S_ISFIFO(status.st_mode) ? "a pipe"
                       : S_ISSOCK(status.st_mode) ? "a socket"
                                                  : "a device";
    throw Failure(FailureKind::unusable, fmt::format("{} is {}, not a file.", path.string(), kind));
}

int open_to_read(const std::filesystem::path& path) {
    const int number = ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (number < 0) {
        throw io_failure("read", path, errno);
    }
    return number;
}

template <typename Buffer>
Buffer read_up_to(int descriptor, const std::filesystem::path& path, std::size_t expected,
                  std::size_t most) {
    constexpr std::size_t least_growth = 65'536;
    Buffer buffer;
    buffer.resize(std::min(expected + 1, most));  // the spare byte shows the end without growing
    std::size_t held = 0;
    while (held < most) {
        if (held == buffer.size()) {
            buffer.resize(std::min(held + std::max(held, least_growth), most));
        }
        const ssize_t received = ::read(descriptor, &buffer[held], buffer.size() - held);
        if (received == 0) {
            break;
        }
        if (received > 0) {
            held += static_cast<std::size_t>(received);
        } else if (errno != EINTR) {
            throw io_failure("read", path, errno);
        }
    }
    buffer.resize(held);
    return buffer;
}

template <typename Buffer>
Buffer read_to_end(int descriptor, const std::filesystem::path& path, std::size_t expected,
                   std::size_t limit) {
    if (expected > limit) {
        throw too_large_to_read(path, limit);
    }
    auto buffer = read_up_to<Buffer>(descriptor, path, expected, limit);
    if (buffer.size() == limit && !read_up_to<Buffer>(descriptor, path, 0, 1).empty()) {
        throw too_large_to_read(path, limit);
    }
    return buffer;
}

template <typename Buffer>
Buffer read_whole(const std::filesystem::path& path, std::size_t limit) {
    const std::size_t size = size_of_readable(path, Pipes::accepted);
    const Descriptor file{open_to_read(path)};
    return read_to_end<Buffer>(file.get(), path, size, limit);
}

}  // namespace

Bytes read_file(const std::filesystem::path& path, std::size_t limit) {
    return read_whole<Bytes>(path, limit);
}

std::string read_text_file(const std::filesystem::path& path, std::size_t limit) {
    return read_whole<std::string>(path, limit);
}

Bytes read_standard_input(std::size_t limit) {
    return read_to_end<Bytes>(STDIN_FILENO, "standard input", 0, limit);
}

Bytes read_start(const std::filesystem::path& path, std::size_t size) {
    const std::size_t whole = size_of_readable(path, Pipes::refused);
    const Descriptor file{open_to_read(path)};
    return read_up_to<Bytes>(file.get(), path, whole, size);
}

std::string sha256_of_file(const std::filesystem::path& path) {
    const std::size_t piece_size =
        std::clamp<std::size_t>(size_of_readable(path, Pipes::refused), 1, limits::mebibyte);
    const Descriptor file{open_to_read(path)};
    Bytes piece;
    return sha256_of_pieces([&] {
        piece = read_up_to<Bytes>(file.get(), path, piece_size, piece_size);
        return ByteSpan{piece};
    });
}

struct MappedFile::Mapping {
    boost::iostreams::mapped_file_source file;
};

MappedFile::MappedFile(const std::filesystem::path& path) {
    if (size_of_readable(path, Pipes::refused) == 0) {
        return;  // an empty file cannot be mapped
    }
    try {
        mapping_ = std::make_unique<Mapping>();
        mapping_->file.open(path.string());
    } catch (const std::ios_base::failure&) {
        throw io_failure("read", path, errno);
    }
}

MappedFile::~MappedFile() = default;

ByteSpan MappedFile::bytes() const {
    return mapping_ ? as_bytes({mapping_->file.data(), mapping_->file.size()}) : ByteSpan{};
}

std::filesystem::path home_folder() {
    if (const char* home = std::getenv("HOME"); home != nullptr && *home != '\0') {
        return home;
    }
    const passwd* user = ::getpwuid(::getuid());
    return user == nullptr ? "/nonexistent" : user->pw_dir;
}

void refuse_private_key(std::string_view text, std::string_view where) {
    if (contains(text, "PRIVATE KEY-----")) {
        throw Failure(FailureKind::usage,
                      fmt::format("{} holds a private key, which must not reach a message or a "
                                  "report. Only --key takes one, as the name of its file.",
                                  where));
    }
}

std::filesystem::path config_folder() {
    const char* base = std::getenv("XDG_CONFIG_HOME");
    const bool given = base != nullptr && *base != '\0';
    return (given ? std::filesystem::path{base} : home_folder() / ".config") / "diskwitness";
}

}  // namespace dw
