#include <future>

#include "analyzer/report/render/wrap.hpp"
#include "corpus/scenario/random_history.hpp"
#include "tests/analyzer/report/reports.hpp"

namespace dw::test {
namespace {

using namespace std::chrono_literals;

Analysis usual_analysis() {
    return analysis_of(sim::SimulatedDrive{}.run_until(9h).self_test().fail_read(Lba{900}));
}

}  // namespace

TEST_CASE("a folder holds the formats asked for, and its manifest") {
    std::vector<std::string> names;
    for (const OutputFile& file : report_files(
             usual_analysis(), {.formats = parse_report_formats("csv,json")}, nullptr, {})) {
        names.push_back(file.name);
    }
    CHECK(join(names, " ") == "timeline.csv report.json VERIFY.txt manifest-sha256.txt");
}

TEST_CASE("only the PDF and the HTML depend on the day of writing") {
    const Analysis analysis = usual_analysis();
    for (const ReportFormat format : parse_report_formats("all,body")) {
        CAPTURE(std::string(file_name(format)));
        CHECK((file_of(analysis, format) != file_of(analysis, format, nullptr, UtcTime{48h})) ==
              (format == ReportFormat::pdf || format == ReportFormat::html));
    }
}

TEST_CASE("PDFs made on several threads at once are the same bytes") {
    const Analysis analysis = usual_analysis();
    const auto make = [&] { return file_of(analysis, ReportFormat::pdf); };
    std::vector<std::future<std::string>> others(3);
    std::ranges::generate(others, [&] { return std::async(std::launch::async, make); });
    const std::string own = make();
    for (std::future<std::string>& other : others) {
        const bool same = other.get() == own;
        CHECK(same);
    }
}

TEST_CASE("thousands of errors give a short report, and a full spreadsheet") {
    sim::SimulatedDrive drive({.logs = {.extended = 500}});
    for (std::uint64_t i = 0; i < 2000; ++i) {
        drive.run_for(1h).fail_read(Lba{1'000'000 * i});
    }
    const Analysis analysis = analysis_of(drive);
    const std::string text = file_of(analysis, ReportFormat::txt);
    CHECK(std::ranges::count(text, '\n') < 1500);
    check_says(unwrapped(text), "There are 2,000 events");
    check_says(unwrapped(text), "are not listed here");
    check_says(unwrapped(text), "Error 2,000:");
    check_says(unwrapped(text), "All the errors, in outline");
    CHECK(std::ranges::count(file_of(analysis, ReportFormat::csv), '\n') == 2001);
}

TEST_CASE("whatever the history, no line of text passes 80 columns or ends in a space") {
    for (std::uint64_t seed = 1; seed <= 40; ++seed) {
        std::vector<Evidence> acquisitions;
        for (const sim::History::Reading& reading : sim::random_history(seed).readings) {
            acquisitions.push_back(sim::evidence_of(reading.snapshot));
        }
        const std::string text = file_of(analyze(acquisitions), ReportFormat::txt);
        std::string unfit;
        for (const std::string_view line : split(text, '\n')) {
            unfit += doc::columns_of(line) > 80 || line.ends_with(' ') ? line : "";
        }
        CAPTURE(seed);
        CHECK(unfit.empty());
    }
}

}  // namespace dw::test
