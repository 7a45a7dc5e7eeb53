#include "formats/container/inventory.hpp"

#include <fmt/core.h>

#include <limits>
#include <type_traits>

#include "formats/base/failure.hpp"
#include "formats/base/json_reader.hpp"
#include "formats/base/json_writer.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"
#include "formats/container/inventory_fields.hpp"

namespace dw {
namespace {

constexpr std::string_view inventory_format = "diskwitness-acquisition/1";

class FieldWriter {
public:
    explicit FieldWriter(JsonWriter& json) : json_(json) {}

    void operator()(std::string_view name, const auto& value) {
        json_.key(name);
        write(value);
    }

private:
    void write(LogId id) { json_.value(to_string(id)); }
    void write(const Bytes& bytes) { json_.value(to_hex(bytes)); }
    void write(inventory::Zoneless<const UtcTime> clock) {
        std::string text = to_iso8601(*clock.time);
        text.pop_back();
        json_.value(text);
    }
    template <typename T>
    void write(const std::optional<T>& maybe) {
        if (maybe) {
            write(*maybe);
        } else {
            json_.null();
        }
    }
    template <typename T>
    void write(const std::vector<T>& items) {
        json_.begin_array();
        for (const T& item : items) {
            write(item);
        }
        json_.end_array();
    }
    template <typename T>
    void write(const T& value) {
        if constexpr (std::is_enum_v<T>) {
            json_.value(inventory::stored_name(value));
        } else if constexpr (requires { json_.value(value); }) {
            json_.value(value);
        } else {
            json_.begin_object();
            inventory::fields(*this, value);
            json_.end_object();
        }
    }

    JsonWriter& json_;
};

// Texts and lists may be left out, and unknown names are ignored, so that a later release can
// add to the format.
class FieldReader {
public:
    FieldReader(JsonValue object, std::string_view file) : object_(object), file_(file) {}

    void operator()(std::string_view name, auto& value) {
        name_ = name;
        read(object_[name], value);
    }

private:
    template <typename T>
    T need(std::optional<T> value, JsonValue json, std::string_view expected) const {
        if (!value) {
            throw Failure(FailureKind::unusable,
                          fmt::format("{}, line {}: \"{}\" should be {}.", file_,
                                      (json.exists() ? json : object_).line(), name_, expected));
        }
        return std::move(*value);
    }
    void expect(bool holds, JsonValue json, std::string_view expected) const {
        need(holds ? std::optional(true) : std::nullopt, json, expected);
    }
    [[nodiscard]] std::string_view text(JsonValue json) const {
        return need(json.as_string(), json, "a string");
    }

    void read(JsonValue json, std::string& value) const { value = json.exists() ? text(json) : ""; }
    void read(JsonValue json, bool& value) const {
        value = need(json.as_bool(), json, "true or false");
    }
    void read(JsonValue json, Lba& lba) const { read(json, lba.value); }
    void read(JsonValue json, LogId& id) const {
        id = need(parse_log_id(text(json)), json, "the name of a log");
    }
    void read(JsonValue json, Bytes& bytes) const {
        bytes = need(from_hex(text(json)), json, "bytes in hex");
    }
    void read(JsonValue json, UtcTime& time) const {
        time = need(parse_iso8601(text(json)), json, "a date and time");
    }
    void read(JsonValue json, inventory::Zoneless<UtcTime> clock) const {
        *clock.time = need(parse_iso8601(std::string(text(json)) + "Z"), json, "a date and time");
    }
    template <typename T>
    void read(JsonValue json, std::optional<T>& maybe) const {
        if (json.exists()) {
            read(json, maybe.emplace());
        }
    }
    template <typename T>
    void read(JsonValue json, std::vector<T>& items) const {
        expect(!json.exists() || json.is_array(), json, "a list");
        for (const JsonValue item : json.items()) {
            expect(item.exists(), json, "a list without nulls");
            read(item, items.emplace_back());
        }
    }
    template <typename T>
    void read(JsonValue json, T& value) const {
        if constexpr (std::is_enum_v<T>) {
            value = need(value_named<T>(text(json)), json, "a value that this version knows");
        } else if constexpr (std::is_unsigned_v<T>) {
            const std::uint64_t number = need(json.as_unsigned(), json, "a whole number");
            expect(number <= std::numeric_limits<T>::max(), json, "a smaller number");
            value = static_cast<T>(number);
        } else {
            expect(json.is_object(), json, "an object");
            FieldReader inner(json, file_);
            inventory::fields(inner, value);
        }
    }

    template <typename Enum>
    static std::optional<Enum> value_named(std::string_view name) {
        for (std::uint8_t code = 0; !inventory::stored_name(Enum{code}).empty(); ++code) {
            if (inventory::stored_name(Enum{code}) == name) {
                return Enum{code};
            }
        }
        return std::nullopt;
    }

    JsonValue object_;
    std::string_view file_;
    std::string_view name_;
};

}  // namespace

std::string write_inventory(const Inventory& inventory) {
    JsonWriter json;
    json.begin_object().field("format", inventory_format);
    FieldWriter writer(json);
    inventory::fields(writer, inventory);
    return json.end_object().finish();
}

Inventory read_inventory(std::string_view json, std::string_view name) {
    const JsonDocument document(json, name);
    const std::string_view format = document.root()["format"].as_string().value_or("");
    if (format != inventory_format) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{} has the format \"{}\"; this version reads \"{}\". A later "
                                  "diskwitness may read it.",
                                  name, printable(format.substr(0, 80)), inventory_format));
    }
    Inventory inventory;
    FieldReader reader(document.root(), name);
    inventory::fields(reader, inventory);
    return inventory;
}

}  // namespace dw
