#include "analyzer/acquire/mount_table.hpp"

#include <algorithm>

#include "formats/base/text.hpp"

namespace dw::acquire {
namespace {

// The kernel writes a space as \040.
std::string unescape_octal(std::string_view field) {
    std::string text;
    while (!field.empty()) {
        const auto code = field.size() >= 4 && field.front() == '\\'
                              ? parse_unsigned(field.substr(1, 3), 8)
                              : std::nullopt;
        text += code ? static_cast<char>(*code) : field.front();
        field.remove_prefix(code ? 4 : 1);
    }
    return text;
}

}  // namespace

// "36 35 8:1 / /mnt rw,noatime shared:1 - ext4 /dev/sda1 rw", with any number of tags before "-".
std::vector<Mount> parse_mounts(std::string_view text) {
    std::vector<Mount> mounts;
    for (const std::string_view line : split(text, '\n')) {
        const std::vector<std::string_view> fields = split(line, ' ');
        const auto dash = std::find(fields.begin(), fields.end(), "-");
        if (dash - fields.begin() < 6 || fields.end() - dash < 4) {
            continue;
        }
        Mount mount{
            .point = unescape_octal(fields[4]),
            .device_number = std::string(fields[2]),
            .source = unescape_octal(dash[2]),
            .writable = dash[3].starts_with("rw"),
        };
        constexpr std::string_view upper = "upperdir=";
        for (const std::string_view option : split(dash[3], ',')) {
            if (option.starts_with(upper)) {
                mount.upper_folder = unescape_octal(option.substr(upper.size()));
            }
        }
        mounts.push_back(std::move(mount));
    }
    return mounts;
}

std::vector<std::string> parse_swaps(std::string_view text) {
    std::vector<std::string> names;
    for (const std::string_view line : split(text, '\n')) {
        if (line.starts_with('/')) {
            names.push_back(unescape_octal(line.substr(0, line.find_first_of(" \t"))));
        }
    }
    return names;
}

const Mount* mount_of(const std::vector<Mount>& mounts, const std::filesystem::path& path) {
    const Mount* found = nullptr;
    for (const Mount& mount : mounts) {
        const bool above =
            std::mismatch(mount.point.begin(), mount.point.end(), path.begin(), path.end()).first ==
            mount.point.end();
        // Of two mounts at one point, the later hides the earlier.
        if (above &&
            (found == nullptr || mount.point.native().size() >= found->point.native().size())) {
            found = &mount;
        }
    }
    return found;
}

}  // namespace dw::acquire
