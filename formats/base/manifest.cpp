#include "formats/base/manifest.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "formats/base/failure.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

constexpr std::size_t hash_digits = 64;
constexpr std::size_t path_column = hash_digits + 2;

bool is_manifest_line(std::string_view line) {
    return line.find_first_not_of("0123456789abcdef") == hash_digits &&
           line.substr(hash_digits).starts_with("  ") && is_safe_path(line.substr(path_column));
}

}  // namespace

bool is_signature_or_stamp(std::string_view name) {
    const std::vector<std::string_view> parts = split(name, '.');
    const auto is_further = [](std::string_view digits) {
        const auto number = parse_unsigned(digits);
        return number >= 2U && number <= limits::signatures && !digits.starts_with('0');
    };
    return parts.front() == "manifest" && (parts.back() == "p7s" || parts.back() == "tsr") &&
           (parts.size() == 2 || (parts.size() == 3 && is_further(parts[1])));
}

bool is_safe_path(std::string_view path) {
    const auto forbidden = [](unsigned char c) { return c < 0x20 || c == 0x7f || c == '\\'; };
    const auto special = [](std::string_view part) {
        return part.empty() || part == "." || part == "..";
    };
    const std::vector<std::string_view> parts = split(path, '/');
    return !path.empty() && !path.ends_with('/') &&
           std::none_of(path.begin(), path.end(), forbidden) &&
           std::none_of(parts.begin(), parts.end(), special);
}

std::string write_manifest(const Manifest& manifest) {
    std::string text;
    for (const auto& [path, hash] : manifest) {
        if (!is_safe_path(path)) {
            throw std::logic_error("a manifest cannot list " + printable(path));
        }
        text.append(hash).append("  ").append(path).append("\n");
    }
    return text;
}

Manifest parse_manifest(std::string_view text, std::string_view name) {
    Manifest manifest;
    for (std::size_t number = 1; !text.empty(); ++number) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        const auto refuse = [&](std::string_view cause) {
            return Failure(FailureKind::altered,
                           fmt::format("{} was altered: line {} {}.", name, number, cause));
        };
        if (line.ends_with('\r')) {
            throw refuse("has a Windows line end, as if it had been copied as text");
        }
        if (!is_manifest_line(line)) {
            throw refuse("is not a SHA-256 hash and a relative path");
        }
        if (!manifest.emplace(line.substr(path_column), line.substr(0, hash_digits)).second) {
            throw refuse("lists a file again");
        }
    }
    return manifest;
}

std::vector<std::string> manifest_differences(const Manifest& listed, const Manifest& found) {
    std::vector<std::string> sentences;
    for (const auto& [path, hash] : listed) {
        const auto file = found.find(path);
        if (file == found.end()) {
            sentences.push_back(
                fmt::format("{} was removed: it is listed, but missing.", printable(path)));
        } else if (file->second != hash) {
            sentences.push_back(
                fmt::format("{} was altered: it does not have its listed hash.", printable(path)));
        }
    }
    for (const auto& file : found) {
        if (!listed.contains(file.first)) {
            sentences.push_back(
                fmt::format("{} was added: no manifest lists it.", printable(file.first)));
        }
    }
    return sentences;
}

}  // namespace dw
