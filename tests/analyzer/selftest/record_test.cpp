#include "analyzer/selftest/record.hpp"

#include <doctest/doctest.h>

#include <array>
#include <stdexcept>

#include "formats/base/json_reader.hpp"
#include "formats/base/text.hpp"

namespace dw {

TEST_CASE("a wrong answer or a case that stops fails the record, and the rest still run") {
    const std::array<KnownAnswer, 3> answers{{
        {"wrong", "Is it 2?", "2", [] { return std::string("3"); }},
        {"stops", "Is it 2?", "2", []() -> std::string { throw std::runtime_error("no font"); }},
        {"right", "Is it 2?", "2", [] { return std::string("2"); }},
    }};
    ValidationRecord record;
    record.run(answers);
    const std::string text = record_text(record);
    CHECK(contains(text, "FAIL  wrong"));
    CHECK(contains(text, "observed  stopped: no font"));
    CHECK(contains(text, "pass  right"));
    CHECK(contains(text, "2 of 3 cases FAILED"));
    CHECK(JsonDocument(record_json(record), "record").root()["passed"].as_bool() == false);
}

}  // namespace dw
