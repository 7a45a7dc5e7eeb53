#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "analyzer/report/document.hpp"

namespace dw::doc {

// Lines of plain text, 80 columns wide. All that is wrapped is made `printable` first.
class TextPage {
public:
    static constexpr std::size_t width = 80;
    static constexpr std::size_t margin = 2;

    // The first line begins with `opening`, and the others with as many spaces.
    void wrapped(std::string_view opening, std::string_view text);
    void wrapped(std::size_t indent, std::string_view text);
    void line(std::string_view own_text);
    void skip();  // one empty line, however often it is called

    void fields(const Fields& fields);
    void table(const Table& table);
    void chart(const Chart& chart);

    [[nodiscard]] std::string finish();

private:
    std::string text_;
};

}  // namespace dw::doc
