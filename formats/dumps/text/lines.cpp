#include "formats/dumps/text/lines.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/base/failure.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/text/encoding.hpp"

namespace dw::dumps {
namespace {

bool is_padding(char c) {
    return static_cast<unsigned char>(c) <= ' ';
}

std::string_view without_margins(std::string_view line) {
    while (!line.empty() && (is_padding(line.front()) || line.front() == '>')) {
        line.remove_prefix(1);
    }
    while (!line.empty() && is_padding(line.back())) {
        line.remove_suffix(1);
    }
    return line;
}

// Finds LF, CR LF, the CR CR LF of a second conversion, and lone CR, each in one pass.
class LineEnds {
public:
    explicit LineEnds(std::string_view text)
        : text_(text), feed_(text.find('\n')), carriage_(text.find('\r')) {}

    // Where the line that begins at `from` ends, and where the next begins.
    std::pair<std::size_t, std::size_t> after(std::size_t from) {
        feed_ = feed_ < from ? text_.find('\n', from) : feed_;
        carriage_ = carriage_ < from ? text_.find('\r', from) : carriage_;
        const std::size_t end = std::min({feed_, carriage_, text_.size()});
        const bool joined = feed_ == end + 1 || (feed_ == end + 2 && text_[end + 1] == '\r');
        return {end, (joined ? feed_ : end) + 1};
    }

private:
    std::string_view text_;
    std::size_t feed_;
    std::size_t carriage_;
};

}  // namespace

void claim(Lines lines) {
    for (Line& line : lines) {
        line.claimed = true;
    }
}

Text::Text(ByteSpan bytes, std::string_view name) : whole_(as_text(bytes)) {
    if (auto plain = plain_text(bytes)) {
        converted_ = std::move(*plain);
        whole_ = converted_;
    }
    constexpr std::size_t usual_length = 32;
    lines_.reserve(std::min(whole_.size() / usual_length, limits::lines));
    LineEnds ends(whole_);
    std::uint32_t number = 0;
    for (std::size_t from = 0; from < whole_.size();) {
        const auto [end, next] = ends.after(from);
        if (++number > limits::lines) {
            throw Failure(FailureKind::unusable,
                          fmt::format("{} has more than {} lines, which is past the limit.", name,
                                      grouped(limits::lines)));
        }
        if (end - from > limits::line_length) {
            throw Failure(FailureKind::unusable,
                          fmt::format("{}, line {}: the line is longer than the limit of {} bytes. "
                                      "If it is JSON, indent it first, as \"jq .\" does.",
                                      name, number, grouped(limits::line_length)));
        }
        const std::string_view text = without_margins(whole_.substr(from, end - from));
        const bool ended = end < whole_.size();
        if (!text.empty()) {
            lines_.push_back({text, number, ended ? Line::End::line_end : Line::End::nothing});
        } else if (!lines_.empty() && ended) {
            lines_.back().end = Line::End::blank_line;
        }
        from = next;
    }
}

}  // namespace dw::dumps
