#include "formats/base/json_writer.hpp"

#include <rapidjson/prettywriter.h>
#include <rapidjson/stringbuffer.h>

#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw {

struct JsonWriter::State {
    explicit State(Layout chosen) : layout(chosen) { indented.SetIndent(' ', 2); }

    template <typename Action>
    void write(Action action) {
        layout == Layout::indented ? action(indented) : action(one_line);
    }

    Layout layout;
    rapidjson::StringBuffer buffer;
    rapidjson::PrettyWriter<rapidjson::StringBuffer> indented{buffer};
    rapidjson::Writer<rapidjson::StringBuffer> one_line{buffer};
};

JsonWriter::JsonWriter(Layout layout) : state_(std::make_unique<State>(layout)) {}

JsonWriter::~JsonWriter() = default;

JsonWriter& JsonWriter::begin_object() {
    state_->write([](auto& out) { out.StartObject(); });
    return *this;
}

JsonWriter& JsonWriter::end_object() {
    state_->write([](auto& out) { out.EndObject(); });
    return *this;
}

JsonWriter& JsonWriter::begin_array() {
    state_->write([](auto& out) { out.StartArray(); });
    return *this;
}

JsonWriter& JsonWriter::end_array() {
    state_->write([](auto& out) { out.EndArray(); });
    return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
    return value(name);
}

JsonWriter& JsonWriter::null() {
    state_->write([](auto& out) { out.Null(); });
    return *this;
}

JsonWriter& JsonWriter::value(std::string_view text) {
    std::string repaired;
    if (text.empty() || !is_valid_utf8(text)) {
        repaired = printable(text);
        text = repaired;
    }
    state_->write(
        [=](auto& out) { out.String(text.data(), static_cast<rapidjson::SizeType>(text.size())); });
    return *this;
}

JsonWriter& JsonWriter::value(UtcTime time) {
    return value(to_iso8601(time));
}

JsonWriter& JsonWriter::write_bool(bool flag) {
    state_->write([=](auto& out) { out.Bool(flag); });
    return *this;
}

JsonWriter& JsonWriter::write_signed(std::int64_t number) {
    state_->write([=](auto& out) { out.Int64(number); });
    return *this;
}

JsonWriter& JsonWriter::write_unsigned(std::uint64_t number) {
    state_->write([=](auto& out) { out.Uint64(number); });
    return *this;
}

std::string JsonWriter::finish() {
    state_->buffer.Put('\n');
    return {state_->buffer.GetString(), state_->buffer.GetSize()};
}

}  // namespace dw
