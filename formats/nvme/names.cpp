#include "formats/nvme/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <initializer_list>
#include <vector>

#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw::nvme {
namespace {

using Cause = StatusMeaning::Cause;

constexpr auto status_meanings = std::to_array<StatusMeaning>({
    {{0, 0x00}, Cause::other, "no fault stated"},
    {{0, 0x01}, Cause::refused, "unknown command"},
    {{0, 0x02}, Cause::refused, "invalid field in the command"},
    {{0, 0x03}, Cause::refused, "command number already in use"},
    {{0, 0x04}, Cause::transfer, "data transfer error"},
    {{0, 0x05}, Cause::other, "aborted by a warning of power loss"},
    {{0, 0x06}, Cause::drive, "internal error"},
    {{0, 0x07}, Cause::other, "aborted at the host's request"},
    {{0, 0x08}, Cause::other, "aborted as its queue was deleted"},
    {{0, 0x09}, Cause::other, "aborted as its fused partner failed"},
    {{0, 0x0a}, Cause::refused, "its fused partner is missing"},
    {{0, 0x0b}, Cause::refused, "invalid namespace or format"},
    {{0, 0x0c}, Cause::refused, "commands out of sequence"},
    {{0, 0x0d}, Cause::refused, "invalid buffer list segment"},
    {{0, 0x0e}, Cause::refused, "invalid number of buffers"},
    {{0, 0x0f}, Cause::refused, "invalid buffer length"},
    {{0, 0x10}, Cause::refused, "invalid metadata length"},
    {{0, 0x11}, Cause::refused, "invalid buffer type"},
    {{0, 0x12}, Cause::refused, "invalid use of the controller's memory"},
    {{0, 0x13}, Cause::refused, "invalid buffer offset"},
    {{0, 0x14}, Cause::refused, "too long for an atomic write"},
    {{0, 0x15}, Cause::refused, "operation denied"},
    {{0, 0x1c}, Cause::refused, "the last sanitize failed"},
    {{0, 0x1d}, Cause::refused, "a sanitize is in progress"},
    {{0, 0x20}, Cause::refused, "the namespace is write-protected"},
    {{0, 0x21}, Cause::other, "command interrupted"},
    {{0, 0x22}, Cause::transfer, "passing transport error"},
    {{0, 0x23}, Cause::refused, "command locked down"},
    {{0, 0x24}, Cause::other, "medium not ready"},
    {{0, 0x80}, Cause::address, "address out of range"},
    {{0, 0x81}, Cause::address, "capacity exceeded"},
    {{0, 0x82}, Cause::other, "namespace not ready"},
    {{0, 0x83}, Cause::refused, "reserved by another host"},
    {{0, 0x84}, Cause::refused, "a format is in progress"},
    {{1, 0x00}, Cause::refused, "invalid completion queue"},
    {{1, 0x01}, Cause::refused, "invalid queue number"},
    {{1, 0x02}, Cause::refused, "invalid queue size"},
    {{1, 0x03}, Cause::refused, "too many abort commands"},
    {{1, 0x05}, Cause::refused, "too many event requests"},
    {{1, 0x06}, Cause::refused, "invalid firmware slot"},
    {{1, 0x07}, Cause::refused, "invalid firmware image"},
    {{1, 0x08}, Cause::refused, "invalid interrupt vector"},
    {{1, 0x09}, Cause::refused, "invalid log page"},
    {{1, 0x0a}, Cause::refused, "invalid format"},
    {{1, 0x0b}, Cause::other, "the new firmware needs a reset"},
    {{1, 0x0c}, Cause::refused, "invalid queue deletion"},
    {{1, 0x0d}, Cause::refused, "the setting cannot be saved"},
    {{1, 0x0e}, Cause::refused, "the setting cannot be changed"},
    {{1, 0x0f}, Cause::refused, "the setting is not one of a namespace"},
    {{1, 0x10}, Cause::other, "the new firmware needs a subsystem reset"},
    {{1, 0x11}, Cause::other, "the new firmware needs a controller reset"},
    {{1, 0x12}, Cause::other, "the new firmware would take too long to start without a reset"},
    {{1, 0x13}, Cause::refused, "starting that firmware is prohibited"},
    {{1, 0x14}, Cause::refused, "overlapping ranges"},
    {{1, 0x15}, Cause::refused, "too little capacity for the namespace"},
    {{1, 0x16}, Cause::refused, "no namespace number is free"},
    {{1, 0x1d}, Cause::refused, "a self-test is in progress"},
    {{1, 0x80}, Cause::refused, "conflicting attributes"},
    {{1, 0x81}, Cause::refused, "invalid protection information"},
    {{1, 0x82}, Cause::refused, "write to a read-only range"},
    {{2, 0x80}, Cause::medium, "write fault"},
    {{2, 0x81}, Cause::medium, "unrecovered read error"},
    {{2, 0x82}, Cause::medium, "the data failed its guard check"},
    {{2, 0x83}, Cause::medium, "the data failed its application tag check"},
    {{2, 0x84}, Cause::medium, "the data failed its reference tag check"},
    // The standard files these three under the medium, but none shows damage.
    {{2, 0x85}, Cause::other, "the data compared was not equal"},
    {{2, 0x86}, Cause::refused, "access denied"},
    {{2, 0x87}, Cause::other, "the sector was never written, or was released"},
    {{3, 0x00}, Cause::transfer, "internal path error"},
});

struct CodeName {
    unsigned code;
    std::string_view name;
};

std::string_view name_among(std::initializer_list<CodeName> names, unsigned code,
                            std::string_view otherwise = {}) {
    const auto* const found = std::find_if(names.begin(), names.end(),
                                           [=](const CodeName& one) { return one.code == code; });
    return found == names.end() ? otherwise : found->name;
}

}  // namespace

const StatusMeaning* meaning_of(Status status) {
    const auto* const found =
        std::find_if(status_meanings.begin(), status_meanings.end(),
                     [=](const StatusMeaning& meaning) { return meaning.status == status; });
    return found == status_meanings.end() ? nullptr : found;
}

std::string status_name(Status status) {
    if (const StatusMeaning* meaning = meaning_of(status)) {
        return std::string(meaning->name);
    }
    const bool vendors = status.type == 7 || status.code >= 0xc0;
    return fmt::format("{} status {:02X}h of type {}", vendors ? "the maker's own" : "unknown",
                       status.code, status.type);
}

std::string command_name(bool admin, std::uint8_t opcode) {
    const std::string_view name = admin ? name_among({{0x02, "Get Log Page"},
                                                      {0x06, "Identify"},
                                                      {0x09, "Set Features"},
                                                      {0x0a, "Get Features"},
                                                      {0x0d, "Namespace Management"},
                                                      {0x10, "Firmware Commit"},
                                                      {0x11, "Firmware Image Download"},
                                                      {0x14, "Device Self-test"},
                                                      {0x15, "Namespace Attachment"},
                                                      {0x80, "Format NVM"},
                                                      {0x81, "Security Send"},
                                                      {0x82, "Security Receive"},
                                                      {0x84, "Sanitize"}},
                                                     opcode)
                                        : name_among({{0x00, "Flush"},
                                                      {0x01, "Write"},
                                                      {0x02, "Read"},
                                                      {0x04, "Write Uncorrectable"},
                                                      {0x05, "Compare"},
                                                      {0x08, "Write Zeroes"},
                                                      {0x09, "Dataset Management"},
                                                      {0x0c, "Verify"}},
                                                     opcode);
    return name.empty() ? fmt::format("opcode {:02X}h", opcode) : std::string(name);
}

std::string_view self_test_type_name(std::uint8_t type) {
    return name_among({{0x1, "Short"}, {0x2, "Extended"}, {0x3, "Refresh"}, {0xe, "Maker's own"}},
                      type);
}

std::string_view self_test_result_name(std::uint8_t result) {
    return name_among({{0, "passed"},
                       {1, "aborted by the host"},
                       {2, "aborted by a reset"},
                       {3, "aborted by the removal of a namespace"},
                       {4, "aborted by a format"},
                       {5, "ended by a fatal error"},
                       {6, "failed"},
                       {7, "failed"},
                       {8, "aborted for an unknown reason"},
                       {9, "aborted by a sanitize"}},
                      result);
}

std::string_view event_type_name(std::uint8_t type) {
    return name_among({{0x01, "Health snapshot"},
                       {0x02, "Firmware commit"},
                       {0x03, "Clock change"},
                       {0x04, "Power-on or reset"},
                       {0x05, "Hardware error"},
                       {0x06, "Namespace change"},
                       {0x07, "Format started"},
                       {0x08, "Format ended"},
                       {0x09, "Sanitize started"},
                       {0x0a, "Sanitize ended"},
                       {0x0b, "Setting changed"},
                       {0x0c, "Telemetry log created"},
                       {0x0d, "Temperature out of range"},
                       {0x0e, "Sanitize verification"},
                       {0xde, "Maker's own event"},
                       {0xdf, "Security (TCG) event"}},
                      type);
}

std::string_view format_erase_name(std::uint32_t command) {
    return name_among({{0, "no secure erase"}, {1, "user data erase"}, {2, "cryptographic erase"}},
                      command >> 9 & 7, "undefined kind of erase");
}

std::string_view sanitize_action_name(std::uint32_t command) {
    return name_among({{0, "kind not recorded"},
                       {1, "leave failure mode"},
                       {2, "block erase"},
                       {3, "overwrite"},
                       {4, "cryptographic erase"},
                       {5, "leave verification state"}},
                      command & 7, "undefined kind");
}

std::string_view format_result_name(std::uint8_t result) {
    if (bit(result, 1)) {
        return "incomplete, with some data changed";
    }
    return bit(result, 0) ? "failed" : "succeeded";
}

std::string_view sanitize_result_name(std::uint16_t status) {
    return name_among({{0, "never sanitized"},
                       {1, "succeeded"},
                       {2, "in progress"},
                       {3, "failed"},
                       {4, "succeeded"}},
                      status & 7U, "undefined");
}

std::string_view commit_action_name(std::uint8_t action) {
    return name_among({{0, "store it without starting it"},
                       {1, "store it and start it at the next reset"},
                       {2, "start the stored one at the next reset"},
                       {3, "start it at once"},
                       {6, "replace a boot partition"},
                       {7, "choose a boot partition"}},
                      action, "undefined");
}

std::string_view hardware_error_name(std::uint16_t code) {
    return name_among({{0x01, "correctable PCIe error"},
                       {0x02, "uncorrectable PCIe error"},
                       {0x03, "fatal PCIe error"},
                       {0x04, "PCIe link changed"},
                       {0x05, "PCIe link not active"},
                       {0x06, "critical warning"},
                       {0x07, "critical warning for an endurance group"},
                       {0x08, "unexpected loss of power"},
                       {0x09, "fatal controller status"},
                       {0x0a, "media or data integrity error"},
                       {0x0b, "controller not ready in time"}},
                      code, "undefined kind");
}

std::string to_string(const Timestamp& time) {
    if (const auto claimed = claimed_time(time)) {
        return to_readable(*claimed) + ", as set by a host";
    }
    return fmt::format("{} ms since {}", grouped(static_cast<std::uint64_t>(time.value.count())),
                       time.set_by_host ? "1970, as set by a host" : "the last reset");
}

std::optional<UtcTime> claimed_time(const Timestamp& time) {
    const UtcTime claimed(std::chrono::floor<std::chrono::seconds>(time.value));
    const bool printable = claimed < std::chrono::sys_days{std::chrono::year{10'000} / 1 / 1};
    return time.set_by_host && printable ? std::optional(claimed) : std::nullopt;
}

std::string warning_names(std::uint8_t warnings) {
    constexpr std::array<std::string_view, 8> names{
        "spare capacity is low",
        "the temperature is out of range",
        "reliability is degraded",
        "it has become read-only",
        "the backup of volatile memory has failed",
        "the persistent memory region has become read-only",
        "bit 6 is set",
        "bit 7 is set",
    };
    std::vector<std::string> raised;
    for (unsigned i = 0; i < names.size(); ++i) {
        if (bit(warnings, i)) {
            raised.emplace_back(names.at(i));
        }
    }
    return listed(raised);
}

}  // namespace dw::nvme
