#include <doctest/doctest.h>

#include "formats/base/text.hpp"
#include "tests/support/analyzed.hpp"

namespace dw::test {
namespace {

using namespace std::chrono_literals;
using sim::SimulatedDrive;

using AttributeForm = sim::Clocks::Attribute;
using StatisticForm = sim::Clocks::Statistic;

Clock clock_of(const SimulatedDrive& drive) {
    return analysis_of(drive).acquisitions.front().clock;
}

TEST_CASE("an attribute with an offset gives way to the statistic") {
    const Clock clock =
        clock_of(SimulatedDrive({.clocks = {.attribute_offset = 894'794}}).run_until(58'592h));
    CHECK(clock.hours == 58'592h);
    CHECK(clock.chosen == "device statistic");
    CHECK(contains(clock.reason, "953,386"));
}

TEST_CASE("a statistic of 0 gives way to the attribute") {
    const Clock clock =
        clock_of(SimulatedDrive({.clocks = {.statistic = StatisticForm::zero}}).run_until(17'085h));
    CHECK(clock.hours == 17'085h);
    CHECK(clock.chosen == "attribute 9");
}

TEST_CASE("a lagging statistic is not the clock, but widens the dates until a stamp refutes it") {
    auto drive = tested_at({100}, {.clocks = {.statistic_lag = 500h}}).run_until(2000h);
    CHECK(clock_of(drive).hours == 2000h);
    CHECK(chronology_of(drive).front().calendar.latest == drive.now() - 1399h);
    drive.self_test();
    CHECK(chronology_of(drive).front().calendar.latest == drive.now() - 1899h);
}

TEST_CASE("attribute 9 is read in the unit that the other evidence shows") {
    for (const auto form : {AttributeForm::minutes, AttributeForm::half_minutes,
                            AttributeForm::seconds, AttributeForm::packed}) {
        for (const auto statistic : {StatisticForm::hours, StatisticForm::absent}) {
            auto drive = tested_at({8990}, {.clocks = {.attribute = form, .statistic = statistic}});
            const Clock clock = clock_of(drive.run_until(9000h).run_for(10min));
            CHECK(clock.readings.back().hours == 9000h);
            CHECK(clock.hours == 9000h);
        }
    }
}

TEST_CASE("a value too high for hours, with nothing to compare it with, is no clock") {
    auto drive = tested_at(
        {3}, {.clocks = {.attribute = AttributeForm::seconds, .statistic = StatisticForm::absent}});
    const Analysis analysis = analysis_of(drive.run_until(1000h));
    CHECK_FALSE(analysis.acquisitions.front().clock.hours);
    CHECK_FALSE(analysis.chronology.events.front().hours.candidates);
    CHECK_FALSE(analysis.chronology.events.front().calendar.latest);
    CHECK(finding(analysis, "clock-unusable"));
}

TEST_CASE("a unit that another tool assumed, and the stamps refute, is in doubt") {
    auto drive = SimulatedDrive({.clocks = {.statistic = StatisticForm::absent}})
                     .run_until(7942h)
                     .fail_read(Lba{1})
                     .run_until(15'285h);
    Evidence evidence = sim::evidence_of(drive);
    for (ata::Attribute& attribute : evidence.ata.smart_data->attributes) {
        attribute.tool_unit = ata::TimeUnit::minutes;
    }
    const Analysis analysis = analyze({evidence});
    CHECK(analysis.acquisitions.front().clock.hours == 15'285h);
    CHECK(finding(analysis, "clock-unit-doubtful"));
    CHECK(analysis.chronology.events.front().calendar.latest == drive.now());
}

TEST_CASE("FARM is the clock only where nothing else is") {
    auto drive = SimulatedDrive({.logs = {.farm = true}}).run_until(30'000h);
    CHECK_FALSE(finding(analysis_of(drive), "clock-reset"));
    drive.set_clock(12h);
    CHECK(clock_of(drive).hours == 12h);
    CHECK(contains(finding(analysis_of(drive), "clock-reset")->text, "30,000"));
    drive.spec().clocks = {.attribute = AttributeForm::absent, .statistic = StatisticForm::absent};
    CHECK(clock_of(drive).chosen == "FARM");
}

}  // namespace
}  // namespace dw::test
