#include "analyzer/report/escape.hpp"

#include <doctest/doctest.h>

namespace dw::test {

TEST_CASE("markup, quotes, escapes and bad UTF-8 become text in a page") {
    CHECK(html_escaped("<b a=\"1\" c='2'>&\x1b\xff") ==
          "&lt;b a=&quot;1&quot; c=&#39;2&#39;&gt;&amp;\\x1b\\xff");
    CHECK(html_escaped("Müller 事件") == "Müller 事件");
}

TEST_CASE("a CSV record quotes only what needs it") {
    CHECK(csv_record({"", "plain", "a,b", "say \"no\"", "two\nlines"}) ==
          ",plain,\"a,b\",\"say \"\"no\"\"\",two\\x0alines\r\n");
}

TEST_CASE("no CSV field starts a formula, whatever the list separator") {
    CHECK(csv_record({"=1+1", "+1", "-1", "@SUM(A1)", " =1"}) ==
          "'=1+1,'+1,'-1,'@SUM(A1),' =1\r\n");
    CHECK(csv_record({"\t=1"}) == "\\x09=1\r\n");
    CHECK(csv_record({"x;=1+1"}) == "\"x;'=1+1\"\r\n");
    CHECK(csv_record({"a=b-c"}) == "a=b-c\r\n");
}

}  // namespace dw::test
