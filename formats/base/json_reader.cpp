#include "formats/base/json_reader.hpp"

#include <fmt/core.h>
#include <rapidjson/error/en.h>
#include <rapidjson/memorystream.h>
#include <rapidjson/reader.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include "formats/base/failure.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"

namespace dw {

// RapidJSON's own tree keeps no positions, and every statement needs the line it came from.
struct JsonValue::Node {
    enum class Type : std::uint8_t { null, flag, natural, negative, real, text, array, object };
    Type type = Type::null;
    std::uint32_t line = 0;
    std::uint64_t number = 0;
    std::string name;  // within its parent object
    std::string text;
    std::vector<Node> children;
};

// The method names are those that rapidjson::Reader calls.
class JsonDocument::Builder : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, Builder> {
    using Node = JsonValue::Node;

public:
    Builder(std::string_view text, const rapidjson::MemoryStream& stream, Node& top)
        : text_(text), stream_(stream), open_{&top} {}

    bool Null() { return add(Node::Type::null); }
    bool Bool(bool flag) { return add(Node::Type::flag, flag ? 1 : 0); }
    bool Int(int number) { return Int64(number); }
    bool Uint(unsigned number) { return Uint64(number); }
    bool Uint64(std::uint64_t number) { return add(Node::Type::natural, number); }
    bool Int64(std::int64_t number) {
        return add(number < 0 ? Node::Type::negative : Node::Type::natural,
                   static_cast<std::uint64_t>(number));
    }
    // A program that passes JSON on may write 900 as 900.0. With an exponent, or in a huge number,
    // digits may have been lost to rounding.
    bool Double(double number) {
        const std::string_view read = text_.substr(0, stream_.Tell());
        const bool whole = read.substr(0, read.find_last_not_of('0') + 1).ends_with('.');
        return whole && std::abs(number) < 0x1p49 ? Int64(std::llround(number))
                                                  : add(Node::Type::real);
    }
    bool String(const char* text, rapidjson::SizeType size, bool /*copy*/) {
        return add(Node::Type::text, 0, {text, size});
    }
    bool Key(const char* text, rapidjson::SizeType size, bool /*copy*/) {
        name_.assign(text, size);
        return true;
    }
    bool StartObject() { return open(Node::Type::object); }
    bool StartArray() { return open(Node::Type::array); }
    bool EndObject(rapidjson::SizeType /*members*/) { return EndArray(0); }
    bool EndArray(rapidjson::SizeType /*items*/) {
        open_.pop_back();
        return true;
    }

    [[nodiscard]] const std::string& refusal() const { return refusal_; }

private:
    bool add(Node::Type type, std::uint64_t number = 0, std::string_view text = {}) {
        if (++values_ > limits::json_values) {
            refusal_ = fmt::format("it holds more than the limit of {} values",
                                   grouped(limits::json_values));
            return false;
        }
        const std::string_view passed = text_.substr(counted_, stream_.Tell() - counted_);
        line_ += static_cast<std::uint32_t>(std::count(passed.begin(), passed.end(), '\n'));
        counted_ += passed.size();
        open_.back()->children.push_back(
            {type, line_, number, std::exchange(name_, {}), std::string(text), {}});
        return true;
    }

    bool open(Node::Type type) {
        if (open_.size() > limits::json_depth) {
            refusal_ = fmt::format("it is nested past the limit of {} levels", limits::json_depth);
            return false;
        }
        if (!add(type)) {
            return false;
        }
        open_.push_back(&open_.back()->children.back());
        return true;
    }

    std::string_view text_;
    const rapidjson::MemoryStream& stream_;
    std::vector<Node*> open_;
    std::string name_;
    std::string refusal_;
    std::size_t values_ = 0;
    std::size_t counted_ = 0;
    std::uint32_t line_ = 1;
};

JsonDocument::JsonDocument(std::string_view text, std::string_view name)
    : root_(std::make_unique<JsonValue::Node>()) {
    rapidjson::MemoryStream stream(text.data(), text.size());
    Builder builder(text, stream, *root_);
    const rapidjson::ParseResult result = rapidjson::Reader().Parse(stream, builder);
    if (!result.IsError()) {
        return;
    }
    const std::string_view before = text.substr(0, result.Offset());
    std::string cause = builder.refusal();
    if (cause.empty() && trim(text.substr(before.size())).empty()) {
        cause = "it is cut off there";
    } else if (cause.empty()) {
        cause = lower_case(rapidjson::GetParseError_En(result.Code()));
        cause.pop_back();
    }
    throw Failure(FailureKind::unusable,
                  fmt::format("{}, line {}, column {}: the JSON cannot be read: {}.",
                              printable(name), 1 + std::count(before.begin(), before.end(), '\n'),
                              before.size() - before.rfind('\n'), cause));
}

JsonDocument::~JsonDocument() = default;

JsonValue JsonDocument::root() const {
    return JsonValue(&root_->children.front());
}

bool JsonValue::exists() const {
    return node_ != nullptr && node_->type != Node::Type::null;
}

bool JsonValue::is_object() const {
    return exists() && node_->type == Node::Type::object;
}

bool JsonValue::is_array() const {
    return exists() && node_->type == Node::Type::array;
}

JsonValue JsonValue::operator[](std::string_view name) const {
    if (is_object()) {
        for (const Node& child : node_->children) {
            if (child.name == name) {
                return JsonValue(&child);
            }
        }
    }
    return {};
}

std::vector<JsonValue> JsonValue::items() const {
    std::vector<JsonValue> items;
    if (is_array()) {
        for (const Node& child : node_->children) {
            items.push_back(JsonValue(&child));
        }
    }
    return items;
}

std::vector<std::pair<std::string_view, JsonValue>> JsonValue::members() const {
    std::vector<std::pair<std::string_view, JsonValue>> members;
    if (is_object()) {
        for (const Node& child : node_->children) {
            members.emplace_back(child.name, JsonValue(&child));
        }
    }
    return members;
}

std::optional<std::string_view> JsonValue::as_string() const {
    if (exists() && node_->type == Node::Type::text) {
        return node_->text;
    }
    return std::nullopt;
}

std::optional<std::uint64_t> JsonValue::as_unsigned() const {
    if (exists() && node_->type == Node::Type::natural) {
        return node_->number;
    }
    return std::nullopt;
}

std::optional<std::int64_t> JsonValue::as_signed() const {
    constexpr auto most = static_cast<std::uint64_t>(std::numeric_limits<std::int64_t>::max());
    if (as_unsigned().value_or(most + 1) <= most ||
        (exists() && node_->type == Node::Type::negative)) {
        return static_cast<std::int64_t>(node_->number);
    }
    return std::nullopt;
}

std::optional<bool> JsonValue::as_bool() const {
    if (exists() && node_->type == Node::Type::flag) {
        return node_->number != 0;
    }
    return std::nullopt;
}

std::uint32_t JsonValue::line() const {
    return node_ == nullptr ? 0 : node_->line;
}

}  // namespace dw
