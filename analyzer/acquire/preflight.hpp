#pragma once

// The checks that come before the first command.

#include <filesystem>
#include <string_view>
#include <vector>

#include "analyzer/acquire/system_view.hpp"

namespace dw::acquire {

// The drive at a path, without opening it. Of a path that the kernel does not list as a drive,
// only `target` is filled in. Throws Failure (io).
[[nodiscard]] Drive look_up_drive(const SystemView& system, const std::filesystem::path& device);

// Throws Failure (io) if the device is no disk, or if a command could harm it as it is now.
void check_safe_to_ask(const Drive& drive, const std::filesystem::path& device);

// Throws Failure (usage) if writing the file would write to the drive.
void check_not_on_drive(const SystemView& system, const Drive& drive,
                        const std::filesystem::path& file, std::string_view remedy);

// "gpl:80" or "smart:80-9f". Throws std::invalid_argument with a clause that says what is wrong.
[[nodiscard]] std::vector<LogId> parse_extra_logs(std::string_view text, bool clearing_logs);

// With the host, the kernel and the present time.
[[nodiscard]] Opening opening_for(const Drive& drive, const std::filesystem::path& device);

}  // namespace dw::acquire
