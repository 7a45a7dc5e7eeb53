#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/base/units.hpp"

namespace dw {

// Streams JSON through RapidJSON, whose headers stay out of ours. Bytes that are not UTF-8 are
// written as the text \xNN, so the output is always valid.
class JsonWriter {
public:
    enum class Layout { indented, one_line };
    explicit JsonWriter(Layout layout = Layout::indented);
    ~JsonWriter();

    void reserve(std::size_t size);

    JsonWriter& begin_object();
    JsonWriter& begin_row();  // an object that stays on one line
    JsonWriter& end_object();
    JsonWriter& begin_array();
    JsonWriter& end_array();
    JsonWriter& key(std::string_view name);

    JsonWriter& null();
    JsonWriter& value(std::string_view text);
    JsonWriter& value(Lba lba) { return value(lba.value); }
    JsonWriter& value(PowerOnHours hours) { return value(hours.count()); }
    JsonWriter& value(Uptime uptime) { return value(uptime.count()); }
    JsonWriter& value(UtcTime time);

    template <std::integral T>
    JsonWriter& value(T number) {
        if constexpr (std::same_as<T, bool>) {
            return write_bool(number);
        } else if constexpr (std::signed_integral<T>) {
            return write_signed(number);
        } else {
            return write_unsigned(number);
        }
    }
    template <typename T>
    JsonWriter& value(const std::optional<T>& maybe) {
        return maybe ? value(*maybe) : null();
    }
    template <typename T>
    JsonWriter& value(const std::vector<T>& items) {
        begin_array();
        for (const T& item : items) {
            value(item);
        }
        return end_array();
    }
    template <typename T>
    JsonWriter& field(std::string_view name, const T& content) {
        return key(name).value(content);
    }

    // The finished document, ending in a newline.
    [[nodiscard]] std::string finish();

private:
    JsonWriter& write_bool(bool flag);
    JsonWriter& write_signed(std::int64_t number);
    JsonWriter& write_unsigned(std::uint64_t number);

    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace dw
