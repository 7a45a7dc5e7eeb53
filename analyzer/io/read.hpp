#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "formats/base/bytes.hpp"
#include "formats/base/limits.hpp"

namespace dw {

// All of a file or a pipe. Throws Failure: io if it cannot be read; unusable if it is a folder
// or a device, which is never opened, or holds more than `limit` bytes.
[[nodiscard]] Bytes read_file(const std::filesystem::path& path,
                              std::size_t limit = limits::file_size);
[[nodiscard]] std::string read_text_file(const std::filesystem::path& path,
                                         std::size_t limit = limits::file_size);
[[nodiscard]] Bytes read_standard_input(std::size_t limit = limits::file_size);

// At most the first `size` bytes of a regular file, however large: enough to tell its kind.
[[nodiscard]] Bytes read_start(const std::filesystem::path& path, std::size_t size);

// A regular file of any size, without a copy in memory. Evidence goes through read_file instead:
// a mapped file can change between being hashed and being decoded.
class MappedFile {
public:
    explicit MappedFile(const std::filesystem::path& path);
    ~MappedFile();
    [[nodiscard]] ByteSpan bytes() const;

private:
    struct Mapping;
    std::unique_ptr<Mapping> mapping_;
};

// Of a regular file of any size, read a piece at a time.
[[nodiscard]] std::string sha256_of_file(const std::filesystem::path& path);

// Throws Failure (usage) if text that a message or a report would repeat holds a key in PEM form.
void refuse_private_key(std::string_view text, std::string_view where);

// $XDG_CONFIG_HOME/diskwitness, or ~/.config/diskwitness. It may not exist yet.
[[nodiscard]] std::filesystem::path config_folder();
[[nodiscard]] std::filesystem::path home_folder();

}  // namespace dw
