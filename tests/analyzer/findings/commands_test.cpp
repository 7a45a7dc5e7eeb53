#include <doctest/doctest.h>

#include "formats/base/text.hpp"
#include "tests/support/analyzed.hpp"

namespace dw::test {
namespace {

using namespace std::chrono_literals;
using sim::SimulatedDrive;

Analysis after_sending(const sim::Command& command) {
    return analysis_of(
        SimulatedDrive{}.run_until(55'986h).issue(command).refuse({.opcode = 0xe5}).run_for(9h));
}

TEST_CASE("an erase in a history is an attempt, with its hour") {
    const auto erase = finding(
        after_sending({.opcode = 0xb4, .features = 0x11, .lba = 0x4372'7970}), "erase-command");
    REQUIRE(erase);
    CHECK(contains(erase->text, "SANITIZE CRYPTO SCRAMBLE EXT"));
    CHECK(contains(erase->text, "hour 55,986"));
    CHECK(contains(erase->text, "does not show whether it was carried out"));
    CHECK(erase->sources.at(0).log == LogId::gpl(3));
    CHECK(erase->prevalence);
}

TEST_CASE("each kind of command has its own code") {
    CHECK(finding(after_sending({.opcode = 0xf4}), "erase-command"));
    CHECK(finding(after_sending({.opcode = 0xf1}), "security-command"));
    CHECK(finding(after_sending({.opcode = 0xb1, .features = 0xc3}), "capacity-command"));
    CHECK(finding(after_sending({.opcode = 0x92}), "firmware-command"));
}

TEST_CASE("freeze locks, status queries and TRIM are no findings") {
    for (const sim::Command& command :
         std::initializer_list<sim::Command>{{.opcode = 0xb4, .features = 0x20},
                                             {.opcode = 0xb4, .features = 0x00},
                                             {.opcode = 0xf5},
                                             {.opcode = 0xb1, .features = 0xc1},
                                             {.opcode = 0xf9, .features = 0x04},
                                             {.opcode = 0x78, .features = 0x02},
                                             {.opcode = 0x06, .features = 0x01}}) {
        CHECK(after_sending(command).findings.empty());
    }
}

TEST_CASE("a refused SET MAX ADDRESS is said to be refused") {
    const auto limit =
        finding(analysis_of(SimulatedDrive{}.refuse({.opcode = 0x37, .lba = 625'140'334})),
                "capacity-command");
    REQUIRE(limit);
    CHECK(contains(limit->text, "answered it with an error"));
    CHECK(to_string(limit->facts.at(1).value) == "625,140,334");
}

TEST_CASE("garbage that reads as a password command supports no finding but its own") {
    auto drive =
        SimulatedDrive{}.run_until(9h).log_entry({{.opcode = 0x46, .features = 0x930f},
                                                  {.opcode = 0x01, .count = 0xc642},
                                                  {.opcode = 0xf1},
                                                  {.opcode = 0x44, .lba = 0x0f69'c146'eb20},
                                                  {.opcode = 0x98}},
                                                 {.error = 0x00, .status = 0x11});
    const Analysis analysis = analysis_of(drive);
    REQUIRE(analysis.findings.size() == 1);
    CHECK(analysis.findings[0].code == "entry-implausible");
    CHECK(analysis.chronology.events.at(0).hours.candidates->empty());
    CHECK_FALSE(analysis.chronology.events.at(0).failing_command);
}

TEST_CASE("an entry with shifted registers and hour 0 gives no conclusions") {
    auto drive = SimulatedDrive{}
                     .run_until(5135h)
                     .log_entry({{.opcode = 0x00, .count = 0x28, .lba = 0x379b'0453'6000}},
                                {.error = 0x01, .status = 0x00, .lba = 0x51'0000'4001})
                     .restamp(0);
    const Event event = chronology_of(drive).front();
    CHECK_FALSE(event.implausible.empty());
    CHECK(event.error_class == ErrorClass::unknown);
    CHECK_FALSE(event.lba);
    CHECK_FALSE(event.calendar.latest);
}

}  // namespace
}  // namespace dw::test
