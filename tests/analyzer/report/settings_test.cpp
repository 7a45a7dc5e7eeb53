#include "analyzer/report/settings.hpp"

#include "tests/analyzer/report/reports.hpp"
#include "tests/support/failure_of.hpp"

namespace dw::test {

TEST_CASE("a list of formats may have spaces, capitals and repeats") {
    CHECK(to_string(parse_report_formats("TXT, json,txt")) == "json,txt");
    CHECK(to_string(parse_report_formats("all")) == "json,txt,html,pdf,csv,jsonl");
    CHECK(parse_report_formats("all,body").size() == 7);
}

TEST_CASE("an unknown format or paper is named, with the choices") {
    check_says(failure_of(FailureKind::usage, [] { (void)parse_report_formats("json,docx"); }),
               "\"docx\" is not a report format. List any of json,");
    check_says(failure_of(FailureKind::usage, [] { (void)parse_report_formats(""); }), "\"\"");
    check_says(failure_of(FailureKind::usage, [] { (void)parse_paper("legal"); }), "a4 nor letter");
    CHECK(parse_paper("Letter") == Paper::letter);
}

TEST_CASE("a logo is refused if it is no PNG, is cut off, or would unpack to gigabytes") {
    const auto refusal = [](std::string_view hex) {
        return failure_of(FailureKind::usage,
                          [&] { check_logo(from_hex(hex).value_or(Bytes{}), "logo"); });
    };
    check_says(refusal("ffd8ffe0"), "logo is not a whole PNG");
    check_says(refusal("89504e470d0a1a0a0000000d49484452000000100000001008"), "not a whole PNG");
    check_says(refusal("89504e470d0a1a0a0000000d49484452000075300000001008"), "30000 by 16 pixels");
}

TEST_CASE("every setting changes the settings' hash") {
    const std::set<std::string> hashes{
        settings_hash({}),
        settings_hash({.formats = {ReportFormat::json}}),
        settings_hash({.lab = "x"}),
        settings_hash({.logo = {'x'}}),
        settings_hash({.declaration = "x"}),
        settings_hash({.paper = Paper::letter}),
    };
    CHECK(hashes.size() == 6);
}

}  // namespace dw::test
