#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace dw::acquire {

struct Mount {
    std::filesystem::path point;
    std::string device_number;  // "8:1"; major 0 where the file system has no one device
    std::string source;         // "/dev/sda1"
    std::string upper_folder;   // where an overlay's writes go
    bool writable = false;
};

// The text of /proc/self/mountinfo.
[[nodiscard]] std::vector<Mount> parse_mounts(std::string_view text);

// The devices and files in the text of /proc/swaps.
[[nodiscard]] std::vector<std::string> parse_swaps(std::string_view text);

// The mount that an absolute path without links lies on, or null.
[[nodiscard]] const Mount* mount_of(const std::vector<Mount>& mounts,
                                    const std::filesystem::path& path);

}  // namespace dw::acquire
