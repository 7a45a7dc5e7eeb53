#include <doctest/doctest.h>

#include "formats/base/failure.hpp"
#include "tests/support/analyzed.hpp"
#include "tests/support/simulated.hpp"

namespace dw::test {
namespace {

using namespace std::chrono_literals;
using sim::SimulatedDrive;

std::vector<std::uint64_t> sectors_of(const std::vector<Event>& events) {
    std::vector<std::uint64_t> sectors;
    sectors.reserve(events.size());
    for (const Event& event : events) {
        sectors.push_back(event.lba.value_or(Lba{}).value);
    }
    return sectors;
}

constexpr sim::Logs one_page_only{.summary = false, .comprehensive = 0, .extended = 1};

TEST_CASE("a wrapped ring is unrolled, numbered, and its overwritten errors are a gap") {
    const Chronology chronology =
        analysis_of(drive_with_errors(15, {.logs = one_page_only})).chronology;
    CHECK(sectors_of(chronology.events) == std::vector<std::uint64_t>{12, 13, 14, 15});
    CHECK(chronology.events.front().number == 12U);
    REQUIRE(chronology.gaps.size() == 1);
    CHECK(chronology.gaps[0].description == "Errors 1 to 11 were overwritten by later ones.");
    CHECK(chronology.gaps[0].before_event == 0U);
}

TEST_CASE("an error that three logs hold is one event, whatever they keep of its address") {
    for (const auto wide : {sim::WideErrors::truncated, sim::WideErrors::marked}) {
        const auto events =
            chronology_of(SimulatedDrive({.wide_errors = wide}).fail_read(Lba{3'000'000'001}));
        REQUIRE(events.size() == 1);
        CHECK(events[0].lba == Lba{3'000'000'001});
        REQUIRE(events[0].sources.size() == 3);
        CHECK(events[0].sources[0].log == LogId::gpl(3));
    }
}

TEST_CASE("errors that differ only in an address that the 28-bit logs lack keep their places") {
    SimulatedDrive drive({.logs = {.extended = 1}, .wide_errors = sim::WideErrors::marked});
    for (std::uint64_t round = 0; round < 6; ++round) {
        drive.power_cycle().fail_read(Lba{3'000'000'000 + 8 * round});
    }
    const auto events = chronology_of(drive);
    REQUIRE(events.size() == 6);
    for (std::size_t i = 0; i < events.size(); ++i) {
        CHECK(events[i].number == i + 1);
        CHECK(events[i].sources.size() == std::min<std::size_t>(i + 1, 3));
    }
}

TEST_CASE("logs that count differently are matched on content") {
    auto drive = SimulatedDrive({.wide_errors = sim::WideErrors::left_out});
    drive.fail_read(Lba{1}).fail_read(Lba{2}, sim::Transfer::dma28).fail_read(Lba{3});
    const auto events = chronology_of(drive);
    CHECK(sectors_of(events) == std::vector<std::uint64_t>{1, 2, 3});
    CHECK(events[1].sources.size() == 3);
    CHECK(events[1].number == 2U);
}

TEST_CASE("a longer 28-bit log reaches further back than the extended one") {
    const Chronology chronology =
        analysis_of(drive_with_errors(12, {.logs = {.extended = 1}})).chronology;
    REQUIRE(chronology.events.size() == 10);
    CHECK(chronology.events.front().number == 3U);
    CHECK(chronology.gaps.at(0).last == 2U);
}

TEST_CASE("self-tests are interleaved, and the order within one hour is unknown") {
    auto drive = SimulatedDrive{}
                     .run_until(1h)
                     .fail_read(Lba{1})
                     .run_until(2h)
                     .self_test()
                     .run_until(3h)
                     .fail_read(Lba{2})
                     .self_test();
    const auto events = chronology_of(drive);
    REQUIRE(events.size() == 4);
    CHECK(events[1].kind == EventKind::self_test);
    CHECK(events[2].after_previous);
    CHECK_FALSE(events[3].after_previous);
}

TEST_CASE("with a bad index the entries are listed without order or numbers") {
    for (const std::uint64_t index : {0U, 99U}) {
        sim::Sectors sectors = drive_with_errors(3, {.logs = one_page_only}).sectors();
        rewrite(sectors, LogId::gpl(3), 2, 2, index);
        const Analysis analysis = analysis_of(sectors);
        CHECK(finding(analysis, "index-out-of-range"));
        CHECK(analysis.chronology.events.size() == 3);
        CHECK_FALSE(analysis.chronology.events[0].number);
    }
}

TEST_CASE("a saturated count numbers nothing, and its gap is a minimum") {
    const Analysis analysis =
        analysis_of(drive_with_errors(6, {.logs = one_page_only, .earlier_errors = 70'000}));
    CHECK_FALSE(analysis.chronology.events.back().number);
    CHECK(analysis.chronology.gaps.at(0).description ==
          "At least 65,531 errors were overwritten by later ones.");
}

TEST_CASE("errors that were counted and not stored are a gap of their own") {
    const Analysis analysis =
        analysis_of(drive_with_errors(2, {.quirks = {.count_without_entries = true}}));
    CHECK(analysis.chronology.events.empty());
    CHECK(analysis.chronology.gaps.at(0).cause == Gap::Cause::empty_slots);
    CHECK(tally_errors(analysis).counted == 2);
}

TEST_CASE("entries beyond a count of 0 get no numbers") {
    sim::Sectors sectors = drive_with_errors(3, {.logs = one_page_only}).sectors();
    rewrite(sectors, LogId::gpl(3), 500, 2, 0);
    const auto events = chronology_of(sectors);
    CHECK(events.size() == 3);
    CHECK(std::none_of(events.begin(), events.end(),
                       [](const Event& event) { return event.number.has_value(); }));
}

TEST_CASE("a page that is returned twice is marked, and is no clock going back") {
    sim::Sectors sectors =
        drive_with_errors(8, {.logs = {.summary = false, .comprehensive = 0, .extended = 2}})
            .sectors();
    Bytes& log = sectors.at(LogId::gpl(3));
    std::copy_n(log.begin(), page_size, log.begin() + page_size);
    const Analysis analysis = analysis_of(sectors);
    REQUIRE(analysis.chronology.events.size() == 8);
    CHECK(analysis.chronology.events[4].repeat_of == 0U);
    CHECK(analysis.chronology.events[4].hours.candidates == std::vector{1h});
    CHECK(finding(analysis, "entries-repeated")->events.size() == 4);
    CHECK_FALSE(finding(analysis, "hours-unusable"));
}

TEST_CASE("stream errors have no hour and come last") {
    auto drive = SimulatedDrive({.logs = {.streams = true}})
                     .run_until(5h)
                     .fail_read(Lba{1})
                     .fail_stream(sim::Stream::read, Lba{77});
    const Event last = chronology_of(drive).back();
    CHECK(last.kind == EventKind::stream_error);
    CHECK(last.lba == Lba{77});
    CHECK_FALSE(last.hours.recorded);
    CHECK_FALSE(last.hours.candidates);
    CHECK_FALSE(last.after_previous);
}

TEST_CASE("a fall in uptime shows a restart") {
    auto drive = SimulatedDrive{}
                     .run_for(49s)
                     .fail_read(Lba{1})
                     .run_for(30s)
                     .fail_read(Lba{1})
                     .power_cycle()
                     .run_for(41s)
                     .fail_read(Lba{1});
    const auto sessions = analysis_of(drive).chronology.sessions;
    REQUIRE(sessions.size() == 2);
    CHECK(sessions[0].events == std::vector{0U, 1U});
    CHECK(sessions[1].restart_shown);
}

TEST_CASE("neither the uptime's wrap nor firmware jitter is a restart") {
    auto wrapped =
        SimulatedDrive{}.run_until(1190h).fail_read(Lba{1}).run_until(1200h).fail_read(Lba{2});
    CHECK(analysis_of(wrapped).chronology.sessions.size() == 1);
    auto jittery = SimulatedDrive({.quirks = {.early_last_stamp = true}}).run_for(9s);
    jittery.read(Lba{0}).fail_link(Lba{8}).fail_link(Lba{8}).fail_link(Lba{8});
    CHECK(analysis_of(jittery).chronology.sessions.size() == 1);
}

TEST_CASE("retries of a sector are one incident, with its self-test and pending defect") {
    auto drive = SimulatedDrive{}
                     .fail_read(Lba{500})
                     .fail_link(Lba{8})
                     .fail_link(Lba{16})
                     .fail_read(Lba{500})
                     .run_for(2h)
                     .fail_self_test(Lba{500})
                     .mark_pending(Lba{500})
                     .mark_pending(Lba{501});
    const auto incidents = analysis_of(drive).chronology.incidents;
    REQUIRE(incidents.size() == 2);
    CHECK(incidents[0].errors == std::vector{0U, 3U});
    CHECK(incidents[0].related.size() == 2);
    CHECK(incidents[1].error_class == ErrorClass::link);
}

TEST_CASE("acquisitions together reach further back than any one ring") {
    auto drive = drive_with_errors(4, {.logs = one_page_only});
    const sim::Snapshot first = drive.snapshot();
    drive.run_until(5h).fail_read(Lba{5}).fail_read(Lba{6});
    const sim::Snapshot second = drive.snapshot();
    for (std::uint64_t sector = 7; sector <= 12; ++sector) {
        drive.run_for(1h).fail_read(Lba{sector});
    }
    const Analysis analysis = analysis_of(first, second, drive);
    CHECK(sectors_of(analysis.chronology.events) ==
          std::vector<std::uint64_t>{1, 2, 3, 4, 5, 6, 9, 10, 11, 12});
    CHECK(analysis.chronology.events[2].sources.size() == 2);
    CHECK(analysis.chronology.gaps.at(0).description ==
          "Errors 7 to 8 were overwritten by later ones.");
    CHECK(analysis.comparisons.at(1).new_errors == 6);
}

TEST_CASE("different drives are refused, and blanked serials are joined only when asked") {
    CHECK_THROWS_AS(analysis_of(SimulatedDrive{}, SimulatedDrive({.serial = "OTHER1"})), Failure);
    const Evidence blanked = sim::evidence_of(SimulatedDrive({.serial = "--"}));
    CHECK_THROWS_AS((void)analyze({blanked, blanked}), Failure);
    CHECK(analyze({blanked, blanked}, {.same_drive = true}).comparisons.size() == 1);
}

TEST_CASE("a failed test's address beyond the drive is kept apart") {
    const Event test = chronology_of(SimulatedDrive{}.fail_self_test(Lba{7'838'319'515'691})).at(0);
    CHECK_FALSE(test.lba);
    CHECK(test.lba_at_face_value == Lba{7'838'319'515'691});
}

TEST_CASE("an uptime of six hours is no restart within one hour") {
    auto drive =
        SimulatedDrive{}.run_until(17'800h).power_cycle().run_for(376min).fail_read(Lba{1}).restamp(
            17'800);
    drive.power_cycle().run_for(375min).fail_read(Lba{2}).restamp(17'800);
    CHECK_FALSE(analysis_of(drive).chronology.sessions.at(1).restart_shown);
}

TEST_CASE("the first page of a longer log, without a directory, calls nothing overwritten") {
    for (const auto& [errors, code] : {std::pair{6U, "log-truncated"}, {17U, "length-unknown"}}) {
        sim::Sectors page{{LogId::gpl(3), drive_with_errors(errors).sectors().at(LogId::gpl(3))}};
        page.begin()->second.resize(page_size);
        const Analysis analysis = analysis_of(page);
        CHECK(finding(analysis, code));
        CHECK_FALSE(finding(analysis, "index-out-of-range"));
        CHECK(analysis.chronology.events.back().number == (errors == 6 ? 4U : 17U));
        REQUIRE(analysis.chronology.gaps.size() == 1);
        CHECK(analysis.chronology.gaps[0].cause == Gap::Cause::not_captured);
    }
}

}  // namespace
}  // namespace dw::test
