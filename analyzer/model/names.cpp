// The spelling of each enum in report.json. The lists follow the order of the enums.

#include <fmt/core.h>

#include <initializer_list>

#include "analyzer/model/analysis.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

template <typename Enum>
std::string_view spelling(Enum value, std::initializer_list<std::string_view> names) {
    return std::data(names)[static_cast<std::size_t>(value)];
}

}  // namespace

std::string_view to_string(EventKind kind) {
    return spelling(
        kind, {"error", "self_test", "pending_defect", "stream_error", "ncq_error", "power_on",
               "firmware_change", "clock_change", "format", "sanitize", "other"});
}

std::string_view to_string(ErrorClass error_class) {
    return spelling(error_class,
                    {"medium", "link", "address", "refused", "device_fault", "unknown"});
}

std::string_view to_string(StampReading reading) {
    return spelling(
        reading, {"no_stamp", "no_clock", "as_recorded", "wrapped", "ambiguous", "filler", "stuck",
                  "out_of_order", "meaningless", "after_clock", "implausible"});
}

std::string_view to_string(Command::Slot slot) {
    return spelling(slot, {"command", "hardware_reset", "software_reset", "garbage"});
}

std::string_view to_string(FindingRule::Nature nature) {
    return spelling(nature, {"observation", "inference"});
}

std::string_view to_string(FindingRule::Weight weight) {
    return spelling(weight, {"note", "caution", "attention"});
}

std::string_view to_string(LogStatus status) {
    return spelling(status,
                    {"valid", "faulty", "unchecked", "unsupported", "unreadable", "not_attempted"});
}

std::string_view to_string(LogSummary::Checksum checksum) {
    return spelling(checksum, {"none", "good", "bad", "not_checkable"});
}

std::string_view to_string(Gap::Cause cause) {
    return spelling(cause, {"overwritten", "not_captured", "empty_slots"});
}

std::string_view to_string(Comparison::Order order) {
    return spelling(order, {"by_times", "by_counts", "as_given", "in_doubt"});
}

std::string to_string(const Fact::Value& value) {
    if (const auto* natural = std::get_if<std::uint64_t>(&value)) {
        return grouped(*natural);
    }
    if (const auto* integer = std::get_if<std::int64_t>(&value)) {
        const auto bits = static_cast<std::uint64_t>(*integer);
        return *integer < 0 ? "-" + grouped(0 - bits) : grouped(bits);
    }
    if (const auto* flag = std::get_if<bool>(&value)) {
        return *flag ? "yes" : "no";
    }
    return std::get<std::string>(value);
}

std::string to_string(const Source& source) {
    if (source.origin.offset) {
        return fmt::format("{}, byte {}", to_string(source.log), *source.origin.offset);
    }
    if (source.origin.line) {
        return fmt::format("{}, line {}", to_string(source.log), *source.origin.line);
    }
    return to_string(source.log);
}

}  // namespace dw
