#include "analyzer/acquire/journal_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "analyzer/io/read.hpp"
#include "analyzer/io/staging.hpp"

namespace dw::acquire {

JournalFile::JournalFile(std::filesystem::path path)
    : path_(std::move(path)),
      file_(::open(path_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) {
    if (!file_.is_open()) {
        throw io_failure("create the journal", path_, errno);
    }
    // Not every file system has locks, and the lock only guards against sealing too early.
    ::flock(file_.get(), LOCK_EX | LOCK_NB);
    sync_folder(std::filesystem::absolute(path_).parent_path());
}

void JournalFile::reserve(std::size_t bytes) {
    const int error =
        ::posix_fallocate(file_.get(), static_cast<off_t>(size_), static_cast<off_t>(bytes));
    if (error != 0) {
        throw io_failure("make room in the journal", path_, error);
    }
}

void JournalFile::append(std::string_view line) {
    // The seek puts this line over whatever a failed write left of the one before.
    if (::lseek(file_.get(), static_cast<off_t>(size_), SEEK_SET) < 0 || !file_.write_all(line) ||
        ::fdatasync(file_.get()) != 0) {
        lost_a_line_ = true;
        throw io_failure("write the journal", path_, errno);
    }
    size_ += line.size();
}

void JournalFile::trim() const {
    std::error_code ignored;
    std::filesystem::resize_file(path_, size_, ignored);
}

void JournalFile::remove() const {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
}

std::filesystem::path journal_path(const std::filesystem::path& container) {
    return std::filesystem::path(container) += ".journal";
}

Journal read_journal(const std::filesystem::path& path) {
    // read_file comes first, as it refuses a device without opening it.
    const Bytes content = read_file(path);
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
    if (file.is_open() && ::flock(file.get(), LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        throw Failure(
            FailureKind::io,
            fmt::format("{} belongs to an acquisition that is still running.", path.string()));
    }
    return parse_journal(as_text(content), path.string());
}

}  // namespace dw::acquire
