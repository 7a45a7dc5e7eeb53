#include <doctest/doctest.h>

#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"
#include "tests/support/analyzed.hpp"
#include "tests/support/simulated.hpp"

namespace dw::test {
namespace {

using namespace std::chrono_literals;
using sim::SimulatedDrive;

UtcTime at(std::string_view time) {
    return parse_iso8601(time).value();
}

Analysis read_at(std::string_view local_time, std::string zone,
                 const AnalysisOptions& options = {}) {
    Evidence evidence =
        sim::evidence_of(SimulatedDrive{}.run_until(18'983h).fail_read(Lba{1}).run_until(18'994h));
    evidence.acquisition.time = StatedTime{at(std::string(local_time) + "Z"), std::move(zone)};
    return analyze({evidence}, options);
}

Calendar first_date(const Analysis& analysis) {
    return analysis.chronology.events.front().calendar;
}

TEST_CASE("one acquisition gives a latest date, and no earliest") {
    const Calendar date = first_date(read_at("2025-04-10T20:39:45", "PDT"));
    CHECK(date.latest == at("2025-04-10T17:39:45Z"));
    CHECK_FALSE(date.earliest);
}

TEST_CASE("without the time of reading there are hours but no dates") {
    const Event event = chronology_of(drive_with_errors(1).sectors()).front();
    CHECK(event.hours.candidates == std::vector{1h});
    CHECK_FALSE(event.calendar.latest);
}

TEST_CASE("an ambiguous hour takes the widest bound") {
    auto drive = SimulatedDrive{}.run_until(2601h).fail_read(Lba{9}).run_until(74'963h);
    CHECK(chronology_of(drive).front().calendar.latest == drive.now() - (74'963h - 68'137h - 1h));
}

TEST_CASE("an earlier acquisition gives an earliest date, whichever input comes first") {
    auto drive = SimulatedDrive{}.run_until(100h);
    const sim::Snapshot before = drive.snapshot();
    drive.power_cycle(5000h).run_until(110h).fail_read(Lba{9}).run_until(130h);
    for (const Analysis& analysis : {analysis_of(before, drive), analysis_of(drive, before)}) {
        CHECK(first_date(analysis).earliest == before.time + 9h);
        CHECK(first_date(analysis).latest == drive.now() - 19h);
    }
}

TEST_CASE("an ambiguous zone widens the bound until the examiner settles it") {
    const Analysis open = read_at("2025-01-10T12:00:00", "IST");
    CHECK(first_date(open).latest == at("2025-01-10T01:00:00Z"));
    CHECK(open.acquisitions.front().time->earliest == at("2025-01-10T06:30:00Z"));
    CHECK(contains(finding(open, "time-zone-ambiguous")->text, "IST"));
    for (const char* zone : {"+05:30", "Asia/Kolkata"}) {
        const Analysis settled = read_at("2025-01-10T12:00:00", "IST", {.timezone = zone});
        CHECK(first_date(settled).latest == at("2025-01-09T20:30:00Z"));
        CHECK_FALSE(finding(settled, "time-zone-ambiguous"));
    }
}

TEST_CASE("the examiner's zone does not overrule a certain one, and a missing zone may be any") {
    CHECK(first_date(read_at("2025-01-10T12:00:00", "CET", {.timezone = "+09"})).latest ==
          at("2025-01-10T01:00:00Z"));
    CHECK(first_date(read_at("2025-01-10T12:00:00", "")).latest == at("2025-01-10T14:00:00Z"));
}

TEST_CASE("anchors bound an event from either side, and are marked") {
    const Calendar date = first_date(read_at("2025-04-10T00:00:00", "UTC",
                                             {.anchors = {{18'000h, at("2024-01-01T00:00:00Z")},
                                                          {18'990h, at("2024-06-01T06:00:00Z")}}}));
    CHECK(date.earliest == at("2024-01-01T00:00:00Z") + 982h);
    CHECK(date.latest == at("2024-06-01T00:00:00Z"));
    CHECK(date.earliest_from_anchor);
    CHECK(date.latest_from_anchor);
}

TEST_CASE("an anchor that the drive's clock contradicts is reported and not used") {
    const Analysis analysis =
        read_at("2025-04-10T00:00:00", "UTC", {.anchors = {{100h, at("2025-04-01T00:00:00Z")}}});
    CHECK(finding(analysis, "time-conflict"));
    CHECK_FALSE(first_date(analysis).earliest);
    CHECK(first_date(analysis).latest == at("2025-04-09T14:00:00Z"));
}

TEST_CASE("an acquisition does not date an error that came after it, on a clock that was reset") {
    auto drive = SimulatedDrive{}.run_until(5000h);
    const sim::Snapshot before = drive.acquire();
    drive.set_clock(0h).run_for(300h).fail_read(Lba{7000});
    const UtcTime truth = drive.now();
    const Analysis analysis = analysis_of(before, drive.run_for(6000h));
    CHECK(first_date(analysis).earliest == before.time);
    CHECK(first_date(analysis).latest >= truth);
    CHECK(finding(analysis, "clock-reset"));
}

TEST_CASE("no date rests on an anchor once the clock has restarted") {
    auto drive = SimulatedDrive{}.run_until(10'000h);
    const Anchor anchor{10'000h, drive.now()};
    drive.run_until(40'000h).self_test().set_clock(0h).run_for(300h).self_test();
    const UtcTime truth = drive.now();
    const Analysis analysis =
        analyze({sim::evidence_of(drive.run_for(19'000h))}, {.anchors = {anchor}});
    CHECK(analysis.chronology.events.back().calendar.latest >= truth);
    CHECK(finding(analysis, "time-conflict"));
}

TEST_CASE("an unchanged count of writes does not rule out a fill or an erase") {
    auto drive = SimulatedDrive{}.run_until(100h).write(Lba{500});
    const sim::Snapshot before = drive.acquire();
    CHECK(analysis_of(before, drive.power_cycle(24h)).comparisons.at(0).written == false);
    CHECK_FALSE(analysis_of(before, SimulatedDrive(drive).sct_write_same())
                    .comparisons.at(0)
                    .written.has_value());
    CHECK_FALSE(
        analysis_of(before, drive.refuse({.opcode = 0xf4})).comparisons.at(0).written.has_value());
}

}  // namespace
}  // namespace dw::test
