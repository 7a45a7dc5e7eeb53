#include "analyzer/report/escape.hpp"

#include <glib.h>

#include <memory>

#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

bool begins_a_formula(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \"");
    return first != std::string_view::npos && contains("=+-@", text.substr(first, 1));
}

void append_csv_field(std::string& record, std::string_view text) {
    const bool quoted = text.find_first_of(",;\"") != std::string_view::npos;
    record += quoted ? "\"" : "";
    for (std::size_t at = 0; at < text.size(); ++at) {
        // Where the list separator is a semicolon, a spreadsheet starts a cell after each one.
        if ((at == 0 || text[at - 1] == ';') && begins_a_formula(text.substr(at))) {
            record += '\'';
        }
        record.append(text[at] == '"' ? 2 : 1, text[at]);
    }
    record += quoted ? "\"" : "";
}

}  // namespace

std::string html_escaped(std::string_view text) {
    std::string escaped;
    escaped.reserve(text.size());
    for (const char c : printable(text)) {
        switch (c) {
            case '&': escaped += "&amp;"; break;
            case '<': escaped += "&lt;"; break;
            case '>': escaped += "&gt;"; break;
            case '"': escaped += "&quot;"; break;
            case '\'': escaped += "&#39;"; break;
            default: escaped += c;
        }
    }
    return escaped;
}

std::string csv_record(const std::vector<std::string>& fields) {
    std::string record;
    for (const std::string& field : fields) {
        record += &field == fields.data() ? "" : ",";
        append_csv_field(record, printable(field));
    }
    return record + "\r\n";
}

std::string base64(ByteSpan bytes) {
    const std::unique_ptr<char, void (*)(void*)> text(g_base64_encode(bytes.data(), bytes.size()),
                                                      g_free);
    return text.get();
}

std::string policy_source(std::string_view content) {
    return "sha256-" + base64(from_hex(sha256_hex(as_bytes(content))).value_or(Bytes{}));
}

}  // namespace dw
