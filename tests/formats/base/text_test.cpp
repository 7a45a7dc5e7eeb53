#include "formats/base/text.hpp"

#include <doctest/doctest.h>

#include "formats/base/log_id.hpp"

namespace dw {

TEST_CASE("printable text keeps every script and disarms what a terminal would obey") {
    CHECK(printable("Müller 事件 7") == "Müller 事件 7");
    CHECK(printable("a\x1b[2J\r\n\x7f") == R"(a\x1b[2J\x0d\x0a\x7f)");
    CHECK(printable(std::string_view("a\0b", 3)) == R"(a\x00b)");
    CHECK(printable("\xc2\x9b") == "\\u009b");
    CHECK(printable(std::string{'\xe2', '\x80', '\xae'}) == "\\u202e");
}

TEST_CASE("invalid UTF-8 is recognised, and shown byte by byte") {
    for (const std::string_view text : {"\xff", "\xc3", "\xc0\xaf", "\xed\xa0\x80", "\xe2\x82"}) {
        CHECK(!is_valid_utf8(text));
        CHECK(printable(text).size() == 4 * text.size());
    }
    CHECK(is_valid_utf8("\xf0\x9f\x92\xbe"));
}

TEST_CASE("a number is parsed whole or not at all") {
    CHECK(parse_unsigned("18446744073709551615") == 18'446'744'073'709'551'615U);
    CHECK(parse_unsigned("fF", 16) == 255);
    for (const std::string_view text :
         {"", " 1", "1 ", "-1", "+1", "1,0", "18446744073709551616"}) {
        CHECK(!parse_unsigned(text));
    }
}

TEST_CASE("hex goes both ways") {
    CHECK(to_hex(Bytes{0x00, 0xab, 0x7f}) == "00ab7f");
    CHECK(from_hex("00Ab7f") == Bytes{0x00, 0xab, 0x7f});
    CHECK(!from_hex("abc"));
    CHECK(!from_hex("0g"));
}

TEST_CASE("text is trimmed, split and joined") {
    CHECK(trim(std::string_view(" \ta b\r\n\0", 8)) == "a b");
    CHECK(split("a,,b,", ',') == std::vector<std::string_view>{"a", "", "b", ""});
    CHECK(join({"a", "", "b"}, "-") == "a--b");
    CHECK(lower_case("AÄz") == "aÄz");
}

TEST_CASE("numbers and lists read as English") {
    CHECK(grouped(999) == "999");
    CHECK(grouped(1'234'567) == "1,234,567");
    CHECK(counted(0, "error") == "0 errors");
    CHECK(counted(1, "entry") == "1 entry");
    CHECK(counted(2000, "entry") == "2,000 entries");
    CHECK(counted(2, "address") == "2 addresses");
    CHECK(listed({}).empty());
    CHECK(listed({"a"}) == "a");
    CHECK(listed({"a", "b", "c"}, "or") == "a, b or c");
}

TEST_CASE("a log's name and file name both lead back to it") {
    for (const LogId id : {LogId::identify(), LogId::smart_data(), LogId::smart_thresholds(),
                           LogId::smart(0x01), LogId::gpl(0xa6), LogId::nvme(0x0d)}) {
        CHECK(parse_log_id(to_string(id)) == id);
        CHECK(log_of_file_name(file_name(id)) == id);
    }
    CHECK(to_string(LogId::gpl(0x0c)) == "gpl:0c");
    CHECK(log_of_file_name("GPL-0C.BIN") == LogId::gpl(0x0c));
    for (const std::string_view text : {"", "gpl", "gpl:", "gpl:100", "gpl:zz", "sata:03"}) {
        CHECK(!parse_log_id(text));
    }
    CHECK(!log_of_file_name("gpl-03.txt"));
}

}  // namespace dw
