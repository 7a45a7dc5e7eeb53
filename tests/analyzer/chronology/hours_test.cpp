#include <doctest/doctest.h>

#include "tests/support/analyzed.hpp"

namespace dw::test {
namespace {

using namespace std::chrono_literals;
using sim::SimulatedDrive;

using HourLists = std::vector<std::vector<long>>;

HourLists candidates_of(const SimulatedDrive& drive) {
    HourLists lists;
    for (const Event& event : chronology_of(drive)) {
        lists.emplace_back();
        for (const PowerOnHours hour : event.hours.candidates.value()) {
            lists.back().push_back(hour.count());
        }
    }
    return lists;
}

// Self-tests with exactly these stamps, on a drive whose clock then shows `clock`.
SimulatedDrive stamped(std::initializer_list<std::uint16_t> stamps, PowerOnHours clock) {
    SimulatedDrive drive;
    for (const std::uint16_t stamp : stamps) {
        drive.self_test().restamp(stamp);
    }
    return drive.run_until(clock);
}

TEST_CASE("an error after the hour counter wraps is placed after the wrap") {
    auto drive = SimulatedDrive{}
                     .run_until(64'575h)
                     .fail_read(Lba{900})
                     .run_until(66'781h)
                     .fail_read(Lba{901})
                     .run_until(66'947h);
    CHECK(candidates_of(drive) == HourLists{{64'575}, {66'781}});
    CHECK(chronology_of(drive).back().hours.recorded == 1245h);
    CHECK(finding(analysis_of(drive), "hours-wrapped")->events == std::vector{1U});
}

TEST_CASE("self-tests stamped 54,440, 1,453 and 1,770 under a clock of 67,346") {
    CHECK(candidates_of(stamped({54'440, 1453, 1770}, 67'346h)) ==
          HourLists{{54'440}, {66'989}, {67'306}});
}

TEST_CASE("a newest self-test stamped 0 is neither a wrap nor a reset") {
    const auto drive = stamped({29'700, 0}, 29'747h);
    CHECK(candidates_of(drive) == HourLists{{29'700}, {}});
    CHECK_FALSE(finding(analysis_of(drive), "hours-wrapped"));
    CHECK_FALSE(finding(analysis_of(drive), "clock-conflict"));
    CHECK_FALSE(chronology_of(drive).back().calendar.latest);
}

TEST_CASE("a stamp that fits on both sides of the wrap keeps both hours") {
    auto drive = SimulatedDrive{}.run_until(2601h).fail_read(Lba{9}).run_until(74'963h);
    CHECK(candidates_of(drive) == HourLists{{2601, 68'137}});
    CHECK(chronology_of(drive).front().hours.reading == StampReading::ambiguous);
}

TEST_CASE("stamps above the clock are a conflict, with no hour and no date") {
    auto drive = SimulatedDrive{}
                     .run_until(100h)
                     .fail_read(Lba{8})
                     .run_until(49'026h)
                     .fail_read(Lba{9})
                     .fail_read(Lba{9})
                     .set_clock(4952h);
    CHECK(candidates_of(drive) == HourLists{{}, {}, {}});
    CHECK_FALSE(chronology_of(drive).back().calendar.latest);
    CHECK(finding(analysis_of(drive), "clock-conflict")->events.size() == 3);
}

TEST_CASE("after a clock that wrapped and then restarted, only the newest run is placed") {
    CHECK(candidates_of(stamped({64'061, 65'525, 1453, 2917, 13'646, 15'110, 0, 3806, 3810},
                                4813h)) == HourLists{{}, {}, {}, {}, {}, {}, {0}, {3806}, {3810}});
}

TEST_CASE("one bad stamp does not spoil its neighbours") {
    CHECK(candidates_of(stamped({100, 5000, 200, 300}, 6000h)) ==
          HourLists{{100}, {}, {200}, {300}});
    CHECK(candidates_of(stamped({100, 200, 7, 300}, 6000h)) == HourLists{{100}, {200}, {}, {300}});
    CHECK(candidates_of(stamped({100, 50'000, 200}, 6000h)) == HourLists{{100}, {}, {200}});
    CHECK(candidates_of(stamped({100, 200, 50'000}, 6000h)) == HourLists{{100}, {200}, {}});
    CHECK_FALSE(finding(analysis_of(stamped({100, 50'000, 200}, 6000h)), "clock-conflict"));
}

TEST_CASE("where either of two stamps could be the bad one, neither is believed") {
    CHECK(candidates_of(stamped({100, 300, 200, 400}, 6000h)) == HourLists{{100}, {}, {}, {400}});
}

TEST_CASE("stamps that jump about keep the log's order and claim no wrap") {
    const Analysis analysis =
        analysis_of(stamped({4172, 4509, 1153, 1395, 3183, 7443, 11'656, 193}, 8583h));
    for (const Event& event : analysis.chronology.events) {
        CHECK(event.hours.candidates->empty());
    }
    CHECK(analysis.chronology.events.front().hours.recorded == 4172h);
    CHECK(analysis.chronology.events.back().hours.recorded == 193h);
    CHECK(finding(analysis, "hours-unusable"));
    CHECK_FALSE(finding(analysis, "hours-wrapped"));
}

TEST_CASE("filler gets no hour, and forces no wrap on its neighbours") {
    SimulatedDrive drive;
    for (const int filler : {0xabcd, 0xeeee}) {
        drive.log_entry({{.control = 0x11}}, {.error = 0, .status = 0})
            .restamp(static_cast<std::uint16_t>(filler));
    }
    drive.run_until(51'830h).fail_read(Lba{5}).run_until(51'992h);
    CHECK(candidates_of(drive) == HourLists{{}, {}, {51'830}});
    CHECK(candidates_of(stamped({100, 0xeeee, 200}, 5000h)) == HourLists{{100}, {}, {200}});
    CHECK(candidates_of(stamped({100, 0xeeee, 200}, 70'000h)).back() == std::vector{200L, 65'736L});
}

TEST_CASE("hour 61,166 is believed where it fits") {
    CHECK(candidates_of(tested_at({61'000, 61'166, 61'200})) ==
          HourLists{{61'000}, {61'166}, {61'200}});
}

TEST_CASE("stamps that stop at 65,535 give no hour") {
    const auto drive = tested_at({60'000, 66'000, 70'000}, {.clocks = {.stamps_stick = true}});
    CHECK(candidates_of(drive) == HourLists{{60'000}, {}, {}});
    CHECK(chronology_of(drive).back().hours.reading == StampReading::stuck);
}

TEST_CASE("an earlier acquisition settles an ambiguous hour") {
    auto drive = SimulatedDrive{}.run_until(60'000h);
    const sim::Snapshot before = drive.snapshot();
    drive.run_until(66'000h).fail_read(Lba{7});
    CHECK(chronology_of(drive).front().hours.candidates == std::vector{464h, 66'000h});
    CHECK(chronology_of(before, drive).front().hours.candidates == std::vector{66'000h});
}

TEST_CASE("a few tests in a drive's first hour are believed, and a log full of them is not") {
    CHECK(candidates_of(stamped({0, 0}, 9000h)) == HourLists{{0}, {0}});
    CHECK(candidates_of(stamped({0, 0, 0, 0, 0, 0, 0, 0, 0, 0}, 9000h)) == HourLists(10));
}

TEST_CASE("one error that shows 0 to be filler speaks for the others of its log") {
    auto drive = SimulatedDrive{}.run_until(900h).fail_read(Lba{1}).restamp(0);
    CHECK(candidates_of(drive.power_cycle().fail_read(Lba{2}).restamp(0)) == HourLists(2));
}

TEST_CASE("self-tests made of fill patterns are no failures, and say nothing of the clock") {
    auto drive = SimulatedDrive{}.run_until(21'793h);
    drive.self_test({.type = 0x7a, .status = 0x34, .lba = Lba{0xffff}}).restamp(0xff00);
    drive.self_test({.type = 0xff, .status = 0xff}).restamp(0x00ff);
    const Analysis analysis = analysis_of(drive);
    CHECK(candidates_of(drive) == HourLists(2));
    CHECK_FALSE(analysis.chronology.events.at(0).failed.has_value());
    CHECK_FALSE(analysis.chronology.events.at(0).lba);
    REQUIRE(analysis.findings.size() == 1);
    CHECK(analysis.findings[0].code == "entry-implausible");
}

}  // namespace
}  // namespace dw::test
