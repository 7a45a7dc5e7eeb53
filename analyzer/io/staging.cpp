#include "analyzer/io/staging.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <random>
#include <utility>

#include "analyzer/io/descriptor.hpp"

namespace dw {
namespace {

// Random, since the nodes of a cluster share folders and repeat each other's process ids.
std::string next_unfinished_name() {
    static std::atomic<std::uint64_t> next = [] {
        std::random_device random;
        return std::uint64_t{random()} << 32U | random();
    }();
    return fmt::format("{}{:016x}", unfinished_prefix, next++);
}

bool rename_with(unsigned flags, const std::filesystem::path& from,
                 const std::filesystem::path& to) {
    return ::renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), flags) == 0;
}

// NFS and most FUSE file systems know only the plain rename.
bool rename_flags_unsupported() {
    return errno == EINVAL || errno == ENOSYS || errno == EOPNOTSUPP;
}

}  // namespace

Staging::Staging(const std::filesystem::path& folder, std::filesystem::path target)
    : path_(folder / next_unfinished_name()), target_(std::move(target)) {}

Staging::~Staging() {
    if (!published_) {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }
}

void Staging::publish() {
    published_ = rename_with(RENAME_NOREPLACE, path_, target_);
    if (published_) {
        return;
    }
    if (errno != EEXIST && !rename_flags_unsupported()) {
        throw io_failure("write", target_, errno);
    }
    std::error_code ignored;
    if (std::filesystem::is_regular_file(target_, ignored)) {
        throw io_failure("write", target_, EEXIST);
    }
    publish_over_file();  // which the kernel refuses over a folder that holds anything
}

void Staging::publish_over_file() {
    published_ = std::rename(path_.c_str(), target_.c_str()) == 0;
    if (!published_) {
        throw io_failure("write", target_, errno);
    }
}

void Staging::publish_over_folder() {
    if (rename_with(RENAME_EXCHANGE, path_, target_)) {
        return;  // the earlier output now has the hidden name, and goes with it
    }
    const Staging earlier{path_.parent_path(), target_};
    if (!rename_flags_unsupported() || std::rename(target_.c_str(), earlier.path().c_str()) != 0) {
        throw io_failure("replace", target_, errno);
    }
    try {
        publish();
    } catch (const Failure&) {
        std::rename(earlier.path().c_str(), target_.c_str());
        throw;
    }
}

void sync_folder(const std::filesystem::path& folder) {
    const Descriptor handle{::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)};
    // Some file systems cannot sync a folder, and a drop box cannot be opened.
    if (handle.is_open() && ::fsync(handle.get()) != 0 && errno != EINVAL) {
        throw io_failure("write", folder, errno);
    }
}

}  // namespace dw
