#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "analyzer/io/descriptor.hpp"
#include "analyzer/io/staging.hpp"

namespace dw {

// A file too large to build in memory, that still appears whole or not at all. It replaces any
// file of its name. Every function throws Failure (io).
class StreamedFile {
public:
    explicit StreamedFile(const std::filesystem::path& path);

    void append(std::string_view text);
    void finish();

private:
    void flush();

    std::filesystem::path path_;
    Staging staging_;
    Descriptor file_;
    std::string pending_;
};

}  // namespace dw
