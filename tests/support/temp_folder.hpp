#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace dw::test {

// A new empty folder, removed with all that it holds at the end of the test.
class TempFolder {
public:
    TempFolder();
    TempFolder(const TempFolder&) = delete;
    TempFolder& operator=(const TempFolder&) = delete;
    ~TempFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] std::filesystem::path operator/(std::string_view name) const {
        return path_ / name;
    }

    // Makes the file, and any folders in its name, and gives its path.
    std::filesystem::path write(std::string_view name, std::string_view content) const;
    [[nodiscard]] std::string read(std::string_view name) const;

    // Every file below, hidden ones too, by sorted relative name.
    [[nodiscard]] std::vector<std::string> files() const;

private:
    std::filesystem::path path_;
};

}  // namespace dw::test
