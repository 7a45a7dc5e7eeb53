#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/batch/entry.hpp"
#include "formats/base/bytes.hpp"

namespace dw::batch {

struct Input {
    std::string name;  // from Inputs::base
    InputId id = 0;
    std::string same_as;  // for a second way to one folder, the name of the first
};

struct Inputs {
    // The folder, if only one was given. Names then do not depend on where an archive is mounted.
    std::filesystem::path base;
    std::vector<Input> all;  // ascending by name, each once

    [[nodiscard]] std::filesystem::path path_of(const Input& input) const {
        return base / input.name;
    }
};

// Every sector folder and every other file at or below the paths, readable or not, leaving out
// the folder `output`. Links are followed, but no folder is entered twice.
[[nodiscard]] Inputs find_inputs(const std::vector<std::filesystem::path>& paths,
                                 const std::filesystem::path& output, unsigned jobs = 0);

// Paths ended by NUL, as from find -print0, or else one on each line, however an editor saved
// them. `name` is for messages.
[[nodiscard]] std::vector<std::filesystem::path> parse_path_list(ByteSpan content,
                                                                 std::string_view name);

// The hash of a file. That of a sector folder is the hash of its sectors' manifest. Nothing for
// what cannot be read, or is past the size limit.
[[nodiscard]] std::optional<std::string> hash_of_input(const std::filesystem::path& path);

}  // namespace dw::batch
