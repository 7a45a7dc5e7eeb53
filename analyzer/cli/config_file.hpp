#pragma once

#include <filesystem>
#include <vector>

#include "analyzer/cli/command.hpp"
#include "formats/base/bytes.hpp"

namespace dw::cli {

// Fills in the options of `command` that `arguments` still lacks, from "name = value" lines. Those
// under a heading such as "[batch]" are for that command alone, and outrank the rest. Throws
// Failure (usage) with the line, for anything that none of the `known` commands would take.
void apply_config_file(const std::filesystem::path& path, const Command& command,
                       const std::vector<Command>& known, Arguments& arguments);

// The same for content that was read from `path`.
void apply_config(ByteSpan content, const std::filesystem::path& path, const Command& command,
                  const std::vector<Command>& known, Arguments& arguments);

}  // namespace dw::cli
