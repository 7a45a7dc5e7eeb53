#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/base/failure.hpp"

namespace dw::cli {

// What the user asked of a command: its command line, over the config files. Options are named
// without their dashes. One that the command does not have reads as not given.
class Arguments {
public:
    struct Setting {
        std::vector<std::string> values;  // a flag holds "true" or "false"
        std::string place;                // "FILE, line 3", or empty for the command line
        unsigned rank = 0;  // 0 for the command line, then higher for each file and section
        bool is_path = false;
        bool overrides = false;  // a lower source gives another value
    };

    [[nodiscard]] const std::vector<std::string>& operands() const { return operands_; }
    [[nodiscard]] std::vector<std::filesystem::path> operand_paths() const;

    [[nodiscard]] bool flag(std::string_view option) const;
    [[nodiscard]] std::optional<std::string> value(std::string_view option) const;
    [[nodiscard]] std::string text(std::string_view option) const;  // empty if not given
    [[nodiscard]] std::vector<std::string> values(std::string_view option) const;
    [[nodiscard]] std::optional<std::uint64_t> number(std::string_view option, std::uint64_t least,
                                                      std::uint64_t most) const;

    [[nodiscard]] bool on_command_line(std::string_view option) const;
    // Whether the first is given, and by a higher source than the second if that is given too.
    [[nodiscard]] bool outranks(std::string_view option, std::string_view other) const;
    [[nodiscard]] bool overrides(std::string_view option) const;

    // The operands, and the value of every option that names a file but those left out.
    [[nodiscard]] std::vector<std::filesystem::path> paths_but(
        std::initializer_list<std::string_view> left_out) const;

    // A Failure (usage) that names the option, or its line in a config file, then the problem.
    [[nodiscard]] Failure wrong(std::string_view option, std::string_view problem) const;

    void add_operand(std::string operand);
    // Does nothing if the option is already set, so the source that ranks highest goes first.
    void set(std::string_view option, Setting setting);
    void begin_lower_source() { ++rank_; }

private:
    [[nodiscard]] const Setting* find(std::string_view option) const;

    unsigned rank_ = 0;
    std::vector<std::string> operands_;
    std::map<std::string, Setting, std::less<>> settings_;
};

}  // namespace dw::cli
