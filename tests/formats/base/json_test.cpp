#include <doctest/doctest.h>

#include <string>

#include "formats/base/failure.hpp"
#include "formats/base/json_reader.hpp"
#include "formats/base/json_writer.hpp"
#include "formats/base/limits.hpp"

namespace dw {

TEST_CASE("JSON is written with null for what is unknown") {
    JsonWriter json(JsonWriter::Layout::one_line);
    json.begin_object()
        .field("lba", std::optional<Lba>{})
        .field("hours", std::vector{PowerOnHours{0}, PowerOnHours{65'536}})
        .field("low", -5)
        .field("ok", true)
        .field("at", UtcTime{})
        .end_object();
    CHECK(json.finish() ==
          R"({"lba":null,"hours":[0,65536],"low":-5,"ok":true,"at":"1970-01-01T00:00:00Z"})"
          "\n");
}

TEST_CASE("any bytes make a valid JSON string") {
    JsonWriter json;
    json.begin_array().value("q\"\\\n").value("bad\xff").end_array();
    const JsonDocument document(json.finish(), "written");
    CHECK(document.root().items().at(0).as_string() == "q\"\\\n");
    CHECK(document.root().items().at(1).as_string() == "bad\\xff");
}

TEST_CASE("a JSON value knows its line, and a wrong path or type gives nothing") {
    const JsonDocument document("{\n\"a\": {\n\"big\": 18446744073709551615,\n\"low\": -1}}", "t");
    const JsonValue a = document.root()["a"];
    CHECK(a["big"].as_unsigned() == 18'446'744'073'709'551'615U);
    CHECK(a["big"].line() == 3);
    CHECK(!a["big"].as_signed());
    CHECK(a["low"].as_signed() == -1);
    CHECK(!a["low"].as_unsigned());
    CHECK(!a["low"].as_string());
    CHECK(!a["none"]["deeper"].exists());
    CHECK(a.items().empty());
    CHECK(a.members().size() == 2);
}

TEST_CASE("a whole number may end in a point and zeros, but not in an exponent") {
    const JsonDocument document(
        "[900.0, 123456789012.000, -40.0, 900.5, 1.23457e+11, 1.0e10, 9007199254740993.0]", "file");
    const std::vector<JsonValue> numbers = document.root().items();
    CHECK(numbers.at(0).as_unsigned() == 900U);
    CHECK(numbers.at(1).as_unsigned() == 123'456'789'012U);
    CHECK(numbers.at(2).as_signed() == -40);
    for (std::size_t i = 3; i < numbers.size(); ++i) {
        CHECK_FALSE(numbers[i].as_signed());
    }
}

TEST_CASE("broken JSON is refused with its name, place and cause") {
    CHECK_THROWS_WITH_AS(JsonDocument("{\n\"a\": [1,", "cut.json"),
                         doctest::Contains("cut.json, line 2, column 9"), Failure);
    CHECK_THROWS_AS(JsonDocument("", "empty.json"), Failure);
    CHECK_THROWS_AS(JsonDocument("{} x", "more.json"), Failure);
}

TEST_CASE("JSON may be nested up to the limit and no deeper") {
    const auto nested = [](std::size_t n) { return std::string(n, '[') + std::string(n, ']'); };
    CHECK(JsonDocument(nested(limits::json_depth), "t").root().is_array());
    CHECK_THROWS_WITH_AS(JsonDocument(nested(1'000'000), "t"), doctest::Contains("nested"),
                         Failure);
}

}  // namespace dw
