#pragma once

// Lists of files with their hashes, in the form that sha256sum writes and checks.

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace dw {

using Manifest = std::map<std::string, std::string>;  // relative path to SHA-256, in hex

inline constexpr std::string_view manifest_file = "manifest-sha256.txt";
inline constexpr std::string_view instructions_file = "VERIFY.txt";

// "manifest.p7s", "manifest.2.p7s", "manifest.tsr": what signs or dates a folder's manifest.
[[nodiscard]] bool is_signature_or_stamp(std::string_view name);

// Relative, with no empty, "." or ".." part, no backslash and no control character.
[[nodiscard]] bool is_safe_path(std::string_view path);

[[nodiscard]] std::string write_manifest(const Manifest& manifest);

// Throws Failure (altered) with the name and the line.
[[nodiscard]] Manifest parse_manifest(std::string_view text, std::string_view name);

// One sentence for each file that was altered, removed or added.
[[nodiscard]] std::vector<std::string> manifest_differences(const Manifest& listed,
                                                            const Manifest& found);

}  // namespace dw
