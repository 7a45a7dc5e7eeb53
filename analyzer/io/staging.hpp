#pragma once

#include <filesystem>
#include <string_view>

namespace dw {

inline constexpr std::string_view unfinished_prefix = ".diskwitness-unfinished-";

// A hidden name in a folder, for output on its way to `target`. Whatever still has that name when
// this goes out of scope is removed. Messages speak of the target.
class Staging {
public:
    Staging(const std::filesystem::path& folder, std::filesystem::path target);
    Staging(const Staging&) = delete;
    Staging& operator=(const Staging&) = delete;
    ~Staging();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    // Gives the output its name. A folder may take the place of an empty one.
    void publish();
    void publish_over_file();
    void publish_over_folder();

private:
    std::filesystem::path path_;
    std::filesystem::path target_;
    bool published_ = false;
};

// Makes the names in a folder survive a power cut.
void sync_folder(const std::filesystem::path& folder);

}  // namespace dw
