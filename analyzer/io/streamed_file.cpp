#include "analyzer/io/streamed_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

#include "formats/base/limits.hpp"

namespace dw {

StreamedFile::StreamedFile(const std::filesystem::path& path)
    : path_(path),
      staging_(path.parent_path(), path),
      file_(::open(staging_.path().c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) {
    if (!file_.is_open()) {
        throw io_failure("write", path_, errno);
    }
}

void StreamedFile::append(std::string_view text) {
    pending_ += text;
    if (pending_.size() >= limits::mebibyte) {
        flush();
    }
}

void StreamedFile::flush() {
    if (!file_.write_all(pending_)) {
        throw io_failure("write", path_, errno);
    }
    pending_.clear();
}

void StreamedFile::finish() {
    flush();
    if (::fsync(file_.get()) != 0 || !file_.close()) {
        throw io_failure("write", path_, errno);
    }
    staging_.publish_over_file();
}

}  // namespace dw
