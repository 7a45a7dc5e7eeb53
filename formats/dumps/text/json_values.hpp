#pragma once

#include <optional>
#include <string>

#include "formats/base/bytes.hpp"
#include "formats/base/json_reader.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {

template <typename Field>
std::optional<Field> number_in(JsonValue value) {
    return fit<Field>(value.as_unsigned());
}

inline std::string text_in(JsonValue value) {
    return std::string(trim(value.as_string().value_or("")));
}

inline Origin origin_in(JsonValue value) {
    return {.line = value.line()};
}

// Reads the members that a record cannot do without, and remembers if one is missing.
class Needed {
public:
    template <typename Field>
    Needed& read(JsonValue value, Field& field) {
        const auto number = number_in<Field>(value);
        field = number.value_or(0);
        whole_ = whole_ && number;
        return *this;
    }
    [[nodiscard]] bool whole() const { return whole_; }

private:
    bool whole_ = true;
};

}  // namespace dw::dumps
