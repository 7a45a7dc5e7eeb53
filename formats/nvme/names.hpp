#pragma once

// What the codes in NVMe logs mean, in words for a lay reader.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "formats/nvme/records.hpp"

namespace dw::nvme {

// How a command ended.
struct Status {
    std::uint8_t type = 0;  // 0 generic, 1 specific to the command, 2 medium, 3 path, 7 vendor
    std::uint8_t code = 0;
    friend bool operator==(Status, Status) = default;
};

// From an error entry's status field, whose bit 0 is the phase tag.
[[nodiscard]] constexpr Status status_of(std::uint16_t field) {
    return {static_cast<std::uint8_t>(field >> 9 & 7), static_cast<std::uint8_t>(field >> 1)};
}

struct StatusMeaning {
    enum class Cause : std::uint8_t { medium, transfer, address, refused, drive, other };
    Status status;
    Cause cause = Cause::other;
    std::string_view name;  // "unrecovered read error"
};

// Nothing for a status that the standard does not define, or that is not in our table.
[[nodiscard]] const StatusMeaning* meaning_of(Status status);
[[nodiscard]] std::string status_name(Status status);  // any status

[[nodiscard]] std::string command_name(bool admin, std::uint8_t opcode);  // "Get Log Page"

// These three are empty for a code that the standard does not define.
[[nodiscard]] std::string_view self_test_type_name(std::uint8_t type);
[[nodiscard]] std::string_view self_test_result_name(std::uint8_t result);
[[nodiscard]] std::string_view event_type_name(std::uint8_t type);

// From a command's CDW10.
[[nodiscard]] std::string_view format_erase_name(std::uint32_t command);
[[nodiscard]] std::string_view sanitize_action_name(std::uint32_t command);

[[nodiscard]] std::string_view format_result_name(std::uint8_t result);
[[nodiscard]] std::string_view sanitize_result_name(std::uint16_t status);
[[nodiscard]] std::string_view commit_action_name(std::uint8_t action);
[[nodiscard]] std::string_view hardware_error_name(std::uint16_t code);

// A date, as a host's claim, or a time since the last reset.
[[nodiscard]] std::string to_string(const Timestamp& time);

// The date that a host-set timestamp claims; nothing for any other, or one past the year 9999.
[[nodiscard]] std::optional<UtcTime> claimed_time(const Timestamp& time);

// "spare capacity is low and it has become read-only"; empty for 0.
[[nodiscard]] std::string warning_names(std::uint8_t warnings);

}  // namespace dw::nvme
