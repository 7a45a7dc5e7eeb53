#include "formats/dumps/text/json_in_text.hpp"

#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

// A prompt such as "[root@lab ~]#" also begins with a bracket.
bool opens_json(std::string_view text) {
    if (text.front() != '{' && text.front() != '[') {
        return false;
    }
    const std::string_view next = Scanner(text.substr(1)).rest();
    const std::string_view openers = text.front() == '{' ? "\"}" : "{[]";
    return next.empty() || openers.find(next.front()) != std::string_view::npos;
}

// Follows the brackets of a document, outside its strings.
class Nesting {
public:
    // How much of the line belongs to the document.
    std::size_t follow(std::string_view text) {
        bool in_string = false;
        for (std::size_t at = 0; at < text.size(); ++at) {
            const char c = text[at];
            if (in_string) {
                at += c == '\\' ? 1 : 0;
                in_string = c != '"';
            } else if (c == '"') {
                in_string = true;
            } else if (c == '{' || c == '[') {
                ++depth_;
            } else if ((c == '}' || c == ']') && --depth_ == 0) {
                return at + 1;
            }
        }
        return text.size();
    }
    [[nodiscard]] bool open() const { return depth_ > 0; }

private:
    std::size_t depth_ = 0;
};

// So that a fault is reported in the column where an editor shows it.
std::size_t indentation(std::string_view whole, const Line& line) {
    const auto at = static_cast<std::size_t>(line.text.data() - whole.data());
    return at == 0 ? 0 : at - (whole.find_last_of("\r\n", at - 1) + 1);
}

}  // namespace

std::optional<std::string> take_json(Text& text) {
    std::string json;
    std::size_t documents = 0;
    std::uint32_t number = 1;
    Nesting nesting;
    for (Line& line : text.lines()) {
        if (!nesting.open() && !opens_json(line.text)) {
            continue;
        }
        line.claimed = true;
        json.append(line.number - number, '\n');
        json.append(indentation(text.whole(), line), ' ');
        number = line.number;
        std::string_view rest = line.text;
        while (!rest.empty() && (nesting.open() || opens_json(rest))) {
            if (!nesting.open() && ++documents > 1) {
                json += ',';
            }
            const std::size_t length = nesting.follow(rest);
            json += rest.substr(0, length);
            rest = Scanner(rest.substr(length)).rest();
        }
    }
    if (documents > 1) {
        json.insert(0, 1, '[');
        json += nesting.open() ? "" : "]";
    }
    return documents == 0 ? std::nullopt : std::optional(std::move(json));
}

}  // namespace dw::dumps
