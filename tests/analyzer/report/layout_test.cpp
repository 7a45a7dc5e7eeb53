#include <doctest/doctest.h>

#include <algorithm>

#include "analyzer/report/pdf/pages.hpp"
#include "analyzer/report/render/text_page.hpp"
#include "analyzer/report/render/wrap.hpp"
#include "analyzer/report/wording.hpp"

namespace dw::doc {
namespace {

Strip strip_of_lines(int lines, bool keep_with_next = false) {
    Strip strip{.keep_with_next = keep_with_next};
    for (int i = 0; i < lines; ++i) {
        strip.add({strip.height, 10, {}});
    }
    return strip;
}

// Pages hold 20 lines.
std::vector<std::size_t> lines_by_page(std::vector<Strip> strips) {
    std::vector<Strip> pages;
    fill_pages(pages, std::move(strips), 200);
    std::vector<std::size_t> lines;
    for (const Strip& page : pages) {
        CHECK(page.height <= 200);
        lines.push_back(page.pieces.size());
    }
    return lines;
}

}  // namespace

TEST_CASE("values read as people say them") {
    CHECK(size_text(320'072'933'376) == "320 GB");
    CHECK(size_text(999'999'000'000) == "1 TB");
    CHECK(size_text(1'500'301'910'016) == "1.5 TB");
    CHECK(uptime_text(Uptime{83'856}) == "00:01:23.856");
    CHECK(uptime_text(Uptime{0xffff'ffff}) == "49d 17:02:47.295");
    CHECK(moment_text(UtcTime{std::chrono::seconds{1'744'306'785}}) ==
          "10 April 2025 at 17:39:45 UTC");
    CHECK(numbers_text({8, 2, 3, 4, 5, 10, 11}) == "3 to 6, 9, 11, 12");
    CHECK(numbers_text({0, 2, 4, 6, 8, 10}) == "1, 3, 5, 7 and 2 more");
    CHECK(shortened("aé", 2) == "a...");
}

TEST_CASE("lines break at spaces, and by the width that a terminal gives each character") {
    std::string_view text = "one two three 事件番号 abcdefghij";
    for (const char* line : {"one two", "three", "事件番", "号", "abcdefg", "hij"}) {
        CHECK(std::string(take_line(text, 7)) == line);
    }
    CHECK(text.empty());
    CHECK(columns_of("e\u0301事") == 3);
}

TEST_CASE("a text table lines its columns up") {
    TextPage page;
    page.table({{{"No.", Column::Kind::number}, {"What", Column::Kind::prose}, {"Where"}},
                {{{{"7"}, {"事件", "more"}, {"here"}}}, {.across = "A gap."}}});
    CHECK(page.finish() ==
          "  No.  What  Where\n"
          "  ----------------\n"
          "    7  事件  here\n"
          "       more\n"
          "  ... A gap.\n");
}

TEST_CASE("a heading moves to the next page with what follows it") {
    CHECK(lines_by_page({strip_of_lines(9), strip_of_lines(9), strip_of_lines(1, true),
                         strip_of_lines(3)}) == std::vector<std::size_t>{18, 4});
}

TEST_CASE("a table's head is repeated on each page that its rows reach") {
    Strip row = strip_of_lines(4);
    row.head = std::make_shared<const Strip>(strip_of_lines(1));
    CHECK(lines_by_page(std::vector(10, row)) == std::vector<std::size_t>{20, 17, 5});
}

TEST_CASE("text taller than a page runs on, and loses no line") {
    CHECK(lines_by_page({strip_of_lines(5), strip_of_lines(50)}) ==
          std::vector<std::size_t>{20, 20, 15});
}

TEST_CASE("a mark is drawn at its place, and crowded marks are counted together") {
    const Chart chart{.lanes = {{"Errors", Tone::alarm, {{0.5, 1200}, {0.501, 34}, {1, 1}}}}};
    const Drawing drawing = draw(chart, 500);
    const auto count = std::ranges::find(drawing.labels, "1,234", &Label::text);
    REQUIRE(count != drawing.labels.end());
    const std::vector<Point>& lane = drawing.shapes.front().points;
    CHECK(count->baseline.x == doctest::Approx((lane[0].x + lane[1].x) / 2));
    CHECK(std::ranges::count(drawing.shapes, colour_of(Tone::alarm), &Shape::fill) == 2);
}

}  // namespace dw::doc
