#pragma once

#include <filesystem>
#include <string_view>

#include "formats/base/failure.hpp"

namespace dw {

// Owns an open file descriptor, or the -1 of a failed open().
class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();

    [[nodiscard]] bool is_open() const { return number_ >= 0; }
    [[nodiscard]] int get() const { return number_; }

    // These return false and leave the cause in errno. A network file system may report a failed
    // write only on closing.
    [[nodiscard]] bool write_all(std::string_view content) const;
    [[nodiscard]] bool close();

private:
    int number_;
};

// A Failure (io) that reads "cannot read PATH: No such file or directory".
[[nodiscard]] Failure io_failure(std::string_view verb, const std::filesystem::path& path,
                                 int error_number);

}  // namespace dw
