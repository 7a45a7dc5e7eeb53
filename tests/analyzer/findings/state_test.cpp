#include <doctest/doctest.h>

#include "formats/base/text.hpp"
#include "tests/support/analyzed.hpp"
#include "tests/support/simulated.hpp"

namespace dw::test {
namespace {

using namespace std::chrono_literals;
using sim::SimulatedDrive;

TEST_CASE("a sound drive has no findings") {
    CHECK(analysis_of(drive_with_errors(20).self_test().run_for(100h)).findings.empty());
}

TEST_CASE("hidden areas are measured") {
    const Analysis analysis =
        analysis_of(SimulatedDrive({.hidden_by_hpa = 2113, .hidden_by_dco = 1000}));
    REQUIRE(analysis.findings.size() == 2);
    CHECK(contains(analysis.findings[0].text, "2,113 sectors"));
    CHECK(contains(analysis.findings[1].text, "(DCO) hides 1,000 sectors"));
    CHECK_FALSE(finding(analysis_of(SimulatedDrive({.hidden_by_dco = 0})), "hidden-area"));
}

TEST_CASE("a password is a finding, and a freeze is not") {
    CHECK(contains(
        finding(analysis_of(SimulatedDrive({.security = {.enabled = true, .locked = true}})),
                "security-enabled")
            ->text,
        "locked"));
    CHECK_FALSE(
        finding(analysis_of(SimulatedDrive({.security = {.frozen = true}})), "security-enabled"));
}

TEST_CASE("a drive that was filled with one pattern says so") {
    CHECK(finding(analysis_of(SimulatedDrive{}.sct_write_same()), "drive-overwritten"));
}

TEST_CASE("an unreadable error log never reads as no errors") {
    Evidence evidence = sim::evidence_of(
        SimulatedDrive({.logs = {.summary = false, .comprehensive = 0, .extended = 0}}));
    put_log(evidence, {.id = LogId::gpl(3), .availability = Availability::unreadable});
    const Analysis analysis = analyze({evidence});
    CHECK(finding(analysis, "log-unreadable")->log == LogId::gpl(3));
    CHECK(finding(analysis, "no-error-log"));
    CHECK_FALSE(tally_errors(analysis).known());
}

TEST_CASE(
    "read errors amid reads in sequence, shortly before the acquisition, may be the imager's") {
    auto drive = SimulatedDrive{}.run_until(500h).fail_read(Lba{90}).run_until(900h);
    drive.read(Lba{0}).read(Lba{8}).read(Lba{16}).read(Lba{24}).fail_read(Lba{33}).run_for(6h);
    const auto imaging = finding(analysis_of(drive), "errors-during-examination");
    REQUIRE(imaging);
    CHECK(imaging->events == std::vector{1U});
}

TEST_CASE("an exhibit that lay untouched shows nothing between acquisitions") {
    auto drive = SimulatedDrive{}.run_until(50h).write(Lba{0});
    const sim::Snapshot seized = drive.snapshot();
    const Analysis analysis = analysis_of(seized, drive.power_cycle(9000h).run_for(1min));
    CHECK(analysis.comparisons.at(0).powered == false);
    CHECK(analysis.comparisons.at(0).written == false);
    CHECK(analysis.findings.empty());
}

TEST_CASE("an exhibit that was run and written to in custody shows both") {
    auto drive = SimulatedDrive{}.run_until(50h).write(Lba{0});
    const sim::Snapshot seized = drive.snapshot();
    drive.power_cycle(100h).write(Lba{0}, 24).run_for(7h).power_cycle(100h);
    const Analysis analysis = analysis_of(seized, drive);
    CHECK(contains(analysis.comparisons.at(0).conclusion,
                   "advanced by 7 hours and it counted 2 power-ons"));
    CHECK(contains(analysis.comparisons.at(0).conclusion, "\"Sectors written\" rose by 24"));
    CHECK(finding(analysis, "powered-between"));
    CHECK(finding(analysis, "written-between")->sources.size() >= 2);
}

TEST_CASE("without a counter of writes, writing cannot be ruled out") {
    auto drive = SimulatedDrive({.logs = {.statistics = false}}).run_until(50h);
    CHECK_FALSE(analysis_of(drive, drive).comparisons.at(0).written);
}

TEST_CASE("a clock and a log that were reset between acquisitions are both found") {
    auto drive = drive_with_errors(3).run_until(900h);
    const sim::Snapshot seized = drive.snapshot();
    const Analysis analysis =
        analysis_of(seized, drive.power_cycle(50h).clear_logs().set_clock(10h));
    CHECK(finding(analysis, "counter-went-back"));
    CHECK(contains(finding(analysis, "logs-cleared")->text, "from 3 to 0"));
    CHECK(analysis.chronology.events.size() == 3);
    CHECK(analysis.chronology.events[0].hours.candidates->empty());
}

TEST_CASE("a statistic of unreadable data counts only as a true value that attribute 187 allows") {
    auto drive = drive_with_errors(3).clear_logs();
    CHECK(finding(analysis_of(drive), "errors-not-logged"));
    sim::Sectors normalized = drive.sectors();
    normalized.at(LogId::gpl(0x04)).at(4 * page_size + 15) |= 0x20;
    CHECK_FALSE(finding(analysis_of(normalized), "errors-not-logged"));
    CHECK_FALSE(finding(analysis_of(drive.set_attribute(187, 0)), "errors-not-logged"));
}

}  // namespace
}  // namespace dw::test
