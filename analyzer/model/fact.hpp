#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "formats/base/bytes.hpp"
#include "formats/base/log_id.hpp"

namespace dw {

// Where a statement comes from.
struct Source {
    std::uint32_t acquisition = 0;
    LogId log;
    Origin origin;
};

// A named value that only some events or drives have. Reports show any fact without knowing it.
struct Fact {
    using Value = std::variant<std::uint64_t, std::int64_t, bool, std::string>;
    std::string_view key;    // in report.json; a literal
    std::string_view label;  // for people; a literal
    Value value;
};

[[nodiscard]] const Fact* find_fact(const std::vector<Fact>& facts, std::string_view key);
[[nodiscard]] std::string fact_text(const std::vector<Fact>& facts, std::string_view key);  // or ""

[[nodiscard]] std::string to_string(const Fact::Value& value);  // "1,024", "yes"
[[nodiscard]] std::string to_string(const Source& source);      // "gpl:03, byte 252"

}  // namespace dw
