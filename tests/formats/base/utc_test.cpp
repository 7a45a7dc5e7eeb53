#include "formats/base/utc.hpp"

#include <doctest/doctest.h>

namespace dw {

TEST_CASE("a time is written in UTC") {
    const UtcTime time{std::chrono::seconds{1'744'342'785}};
    CHECK(to_iso8601(time) == "2025-04-11T03:39:45Z");
    CHECK(to_readable(time) == "2025-04-11 03:39:45 UTC");
    CHECK(to_iso8601(UtcTime{std::chrono::seconds{-1}}) == "1969-12-31T23:59:59Z");
}

TEST_CASE("every way to write an offset gives the same instant") {
    for (const std::string_view text :
         {"2025-04-11T03:39:00Z", "2025-04-10 20:39-07:00", "2025-04-11T09:09:00+0530",
          "2025-04-11T05:39+02", "2025-04-11 03:39:00 UTC"}) {
        CHECK(parse_iso8601(text) == utc_time(2025, 4, 11, 3, 39, 0));
    }
}

TEST_CASE("a time without an offset, or one that never was, is refused") {
    for (const std::string_view text :
         {"", "2025-04-11", "2025-04-11T03:39:45", "2025-02-29T00:00Z", "2025-04-11T24:00Z",
          "2025-13-01T00:00Z", "2025-04-11T03:39+15:00", "2025-04-11T03:39Zulu"}) {
        CHECK(!parse_iso8601(text));
    }
    CHECK(parse_iso8601("2024-02-29T00:00Z"));
}

}  // namespace dw
