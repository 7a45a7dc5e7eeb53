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
        layout == Layout::indented&& open_in_row == 0 ? action(indented) : action(one_line);
    }

    // RapidJSON's buffer is the quicker to write to, but only a string can be handed over uncopied.
    void drain() {
        text.append(buffer.GetString(), buffer.GetSize());
        buffer.Clear();
    }

    Layout layout;
    std::string text;
    int open_in_row = 0;  // objects not yet ended, of the row being written
    rapidjson::StringBuffer buffer;
    rapidjson::PrettyWriter<rapidjson::StringBuffer> indented{buffer};
    rapidjson::Writer<rapidjson::StringBuffer> one_line{buffer};
};

JsonWriter::JsonWriter(Layout layout) : state_(std::make_unique<State>(layout)) {}

JsonWriter::~JsonWriter() = default;

void JsonWriter::reserve(std::size_t size) {
    state_->text.reserve(size);
}

JsonWriter& JsonWriter::begin_object() {
    state_->write([](auto& out) { out.StartObject(); });
    state_->open_in_row += state_->open_in_row > 0 ? 1 : 0;
    return *this;
}

JsonWriter& JsonWriter::begin_row() {
    if (state_->layout == Layout::one_line || state_->open_in_row > 0) {
        return begin_object();
    }
    state_->indented.RawValue("", 0, rapidjson::kObjectType);  // the comma and the indentation
    state_->one_line.Reset(state_->buffer);
    state_->one_line.StartObject();
    state_->open_in_row = 1;
    return *this;
}

JsonWriter& JsonWriter::end_object() {
    state_->write([](auto& out) { out.EndObject(); });
    state_->open_in_row -= state_->open_in_row > 0 ? 1 : 0;
    if (constexpr std::size_t piece = 1 << 16; state_->buffer.GetSize() > piece) {
        state_->drain();
    }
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
    // Keys are our own literals, so they need no check of their encoding.
    state_->write(
        [=](auto& out) { out.Key(name.data(), static_cast<rapidjson::SizeType>(name.size())); });
    return *this;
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
    state_->drain();
    return std::move(state_->text);
}

}  // namespace dw
