#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace dw {

// A place in a JsonDocument, valid while that lives. A missing member or a wrong type gives
// nothing rather than an error, so paths chain: root["smart"]["hours"].as_unsigned().
class JsonValue {
public:
    JsonValue() = default;

    [[nodiscard]] bool exists() const;  // present, and not null
    [[nodiscard]] bool is_object() const;
    [[nodiscard]] bool is_array() const;

    [[nodiscard]] JsonValue operator[](std::string_view name) const;
    [[nodiscard]] std::vector<JsonValue> items() const;
    [[nodiscard]] std::vector<std::pair<std::string_view, JsonValue>> members() const;

    [[nodiscard]] std::optional<std::string_view> as_string() const;
    [[nodiscard]] std::optional<std::uint64_t> as_unsigned() const;
    [[nodiscard]] std::optional<std::int64_t> as_signed() const;
    [[nodiscard]] std::optional<bool> as_bool() const;

    // Where the value begins in the text, from 1; 0 if it is missing.
    [[nodiscard]] std::uint32_t line() const;

private:
    friend class JsonDocument;
    struct Node;
    explicit JsonValue(const Node* node) : node_(node) {}
    const Node* node_ = nullptr;
};

class JsonDocument {
public:
    // Throws Failure (unusable) with the name, line, column and cause, also past the limits.
    JsonDocument(std::string_view text, std::string_view name);
    ~JsonDocument();
    [[nodiscard]] JsonValue root() const;

private:
    class Builder;
    std::unique_ptr<JsonValue::Node> root_;
};

}  // namespace dw
