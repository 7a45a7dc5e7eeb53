#include <doctest/doctest.h>

#include "formats/base/utc.hpp"
#include "formats/dumps/smartctl/raw_value.hpp"
#include "tests/formats/dumps/captures.hpp"

namespace dw::test {

TEST_CASE("a capture gives the drive's identity, security and time") {
    const Evidence evidence = imported(extended_capture);
    const ata::Identify drive = evidence.ata.identify.value_or(ata::Identify{});
    CHECK(drive.serial == "SIM4K7Q2M9");
    CHECK(drive.wwn == 0x5000000123456789U);
    CHECK(drive.sectors == 976'754'646U);
    CHECK(drive.logical_sector_size == 4096);
    CHECK(drive.rotation == 5400);
    const ata::Security security = drive.security.value_or(ata::Security{});
    CHECK((security.enabled && security.locked && !security.frozen));
    CHECK(evidence.ata.smart_healthy == false);
    const StatedTime time = evidence.acquisition.time.value_or(StatedTime{});
    CHECK(to_iso8601(time.clock) == "2025-04-10T20:39:45Z");
    CHECK(time.zone == "PDT");
    CHECK(evidence.sources.at(0).tool == "smartctl 7.4");
}

TEST_CASE("blanked values are unknown, and a zone made up on Windows is marked") {
    CHECK(!imported(replaced(extended_capture, "10 20:39:45", "...")).acquisition.time);
    CHECK(!identity_of(imported(replaced(extended_capture, "123456789", "..."))).wwn);
    const Evidence windows = imported(replaced(extended_capture, "linux", "w64-mingw32-w10"));
    CHECK(windows.acquisition.time.value_or(StatedTime{}).zone == "PDT (Windows)");
}

TEST_CASE("errors come oldest first, with their registers as logged") {
    const ata::ErrorLog log = imported(extended_capture).ata.error_logs.at(0);
    CHECK(log.count == 3);
    CHECK(log.ring.index == 3U);
    CHECK(log.ring.slots == 4U);
    CHECK(log.slots_shown == 3U);
    REQUIRE(log.entries.size() == 2);
    CHECK(log.entries[0].age == 2U);
    CHECK(!log.entries[0].state);
    const ata::ErrorEntry& newest = log.entries[1];
    CHECK(newest.origin.line == 40U);
    CHECK(newest.slot == 2U);
    CHECK(newest.state == 3);
    CHECK(newest.count == 0x0102);
    CHECK(newest.lba == 0x0a0b0c0d0e0f);
    CHECK(!newest.commands.at(0).uptime);
    CHECK(newest.commands.at(1).features == 0x0100);
    CHECK(newest.commands.at(1).control == 0x08);
    CHECK(newest.commands.at(1).uptime == Uptime(148'952'736));
}

TEST_CASE("the other tables are read") {
    const ata::Records records = imported(extended_capture).ata;
    const auto& tests = records.self_test_logs.at(0).entries;
    CHECK((tests.at(0).type == 0x57 && tests.at(0).status == 0xce));
    CHECK((tests.at(1).status == 0x79 && tests.at(1).lba == Lba{486'264'885}));
    CHECK(records.thresholds == std::map<std::uint8_t, std::uint8_t>{{5, 36}});
    CHECK(records.smart_data.value_or(ata::SmartData{}).attributes.at(0).flags == 0x33);
    CHECK(records.directories.at(0).pages.at(0x9f) == 16);
    CHECK(records.selective.value_or(ata::SelectiveLog{}).spans.size() == 1);
    const auto status = records.sct_status.value_or(ata::SctStatus{});
    CHECK((status.state == 1 && !status.lifetime_min && status.lifetime_max == 39));
    CHECK(records.statistics.value_or(ata::Statistics{}).values.at(1).value == -3);
    const auto defects = records.pending_defects.value_or(ata::PendingDefects{});
    CHECK((defects.count == 42 && !defects.entries.at(1).hours));
    CHECK(records.phy_counters.at(0).saturated);
    CHECK(records.farm.value_or(ata::Farm{}).power_on_hours == PowerOnHours(31'000));
}

TEST_CASE("smartctl's warning is its own statement") {
    const Evidence evidence = imported(extended_capture);
    REQUIRE(evidence.notices.size() == 1);
    CHECK(evidence.notices[0].kind == Notice::Kind::checksum_mismatch);
    CHECK(evidence.notices[0].log == LogId::gpl(0x07));
    CHECK(evidence.notices[0].attributed_to == "smartctl 7.4");
}

TEST_CASE("a missing log is unsupported, unreadable or not attempted") {
    const std::string unsupported =
        "Device Model: X\nSMART Extended Comprehensive Error Log (GP Log 0x03) not supported\n";
    const auto after = [&](const std::string& line) {
        return availability(imported(line + unsupported), LogId::gpl(0x03));
    };
    CHECK(after("") == Availability::unsupported);
    CHECK(after("Read GP Log Directory failed\n") == Availability::unreadable);
    CHECK(after("Log Directories not read due to '-F nologdir'\n") == Availability::not_attempted);
    CHECK(availability(imported(extended_capture), LogId::smart(0x01)) ==
          Availability::not_attempted);
}

TEST_CASE("every print of a raw value gives back its bits") {
    const auto raw = [](std::string_view printed, const std::string& name = "") {
        ata::Attribute attribute{.tool_name = name};
        dumps::read_raw_value(printed, attribute);
        return std::pair(attribute.raw.value_or(~std::uint64_t{0}), attribute.tool_unit);
    };
    CHECK(raw("14389").first == 14'389);
    CHECK(raw("1 (3 2)").first == 0x0003'0002'0001);
    CHECK(raw("1 (6 5 4)").first == 0x06'05'04'000001);
    CHECK(raw("1 (Average 2)").first == 0x0002'0001);
    CHECK(raw("1 (6 5 4 3 2)").first == 0x060504030201);
    CHECK(raw("41 (Min/Max 34/45 #6)").first == 41);
    CHECK(raw("-11 (Min/Max -11/43)").first == 0xf5);
    CHECK(raw("3 2 1").first == 0x0003'0002'0001);
    CHECK(raw("7/404").first == 404);
    CHECK(raw("0x004400000001").first == 0x004400000001);
    CHECK(raw("23.5").first == 235);
    using Time = std::pair<std::uint64_t, std::optional<ata::TimeUnit>>;
    CHECK(raw("254h+45m") == Time{15'285, ata::TimeUnit::minutes});
    CHECK(raw("27 h + 13 m") == Time{1633, ata::TimeUnit::minutes});
    CHECK(raw("1h+01m", "Power_On_Half_Minutes") == Time{122, ata::TimeUnit::half_minutes});
    CHECK(raw("1h+01m+01s") == Time{3661, ata::TimeUnit::seconds});
    CHECK(raw("940h+12m+20.860s") == Time{940, ata::TimeUnit::hours});
}

TEST_CASE("text cut off anywhere gives only whole values, and says that it was cut") {
    const Evidence whole = imported(extended_capture);
    const std::size_t from = extended_capture.find("General SMART Values:") + 21;
    for (std::size_t size = from; size < extended_capture.find("SATA Phy Event Counters (GP");
         ++size) {
        CAPTURE(size);
        const Evidence cut = imported(extended_capture.substr(0, size));
        CHECK(has_notice(cut, Notice::Kind::log_truncated));
        CHECK(!has_notice(cut, Notice::Kind::layout_unread));
        for (const ata::Attribute& attribute :
             cut.ata.smart_data.value_or(ata::SmartData{}).attributes) {
            CHECK(attribute.raw == (attribute.id == 9 ? 14'389U : 4111U));
        }
        for (const ata::ErrorLog& log : cut.ata.error_logs) {
            CHECK(log.count == 3);
            for (const ata::ErrorEntry& entry : log.entries) {
                CHECK(entry.commands.size() == 2);
            }
        }
        for (const ata::SelfTestLog& log : cut.ata.self_test_logs) {
            REQUIRE(!log.entries.empty());
            CHECK(log.entries.back().lba == Lba{486'264'885});
        }
        for (const auto& defect : cut.ata.pending_defects.value_or(ata::PendingDefects{}).entries) {
            CHECK(defect.hours.value_or(PowerOnHours(7498)) == PowerOnHours(7498));
        }
    }
}

TEST_CASE("a count that may have lost digits is not believed") {
    const Evidence cut = imported("SMART Error Log Version: 1\nATA Error Count: 12");
    CHECK(availability(cut, LogId::smart(0x01)) == Availability::unreadable);
    CHECK(has_notice(cut, Notice::Kind::log_truncated));
}

TEST_CASE("a layout that we do not know is named, and never reads as no errors") {
    for (const std::string_view old : {"40 -- 41 01", "60 01 00 00 08", "Error 3 [2] occurred",
                                       "Completed: read", "CR FEATR COUNT"}) {
        CAPTURE(old);
        CHECK(has_notice(imported(replaced(extended_capture, old, "new form")),
                         Notice::Kind::layout_unread));
    }
    const Evidence errors = imported("SMART Error Log Version: 1\nFaults: 2\nFault 2: UNC\n\n");
    CHECK(availability(errors, LogId::smart(0x01)) == Availability::unreadable);
    CHECK(has_notice(errors, Notice::Kind::layout_unread));
    const Evidence tests =
        imported("SMART Self-test log structure revision number 1\nTest Result\nShort failed\n\n");
    CHECK(availability(tests, LogId::smart(0x06)) == Availability::unreadable);
}

TEST_CASE("entries pasted without their heading are read, with no count") {
    const std::size_t start = extended_capture.find("Error 3 [2]");
    const Evidence pasted =
        imported(extended_capture.substr(start, extended_capture.find("Warning!") - start));
    CHECK(pasted.ata.error_logs.at(0).entries.size() == 2);
    CHECK(!pasted.ata.error_logs.at(0).count);
    CHECK(has_notice(pasted, Notice::Kind::log_truncated));
}

TEST_CASE("a time before smartctl was made is not used") {
    const Evidence early = imported(replaced(extended_capture, "2025 PDT", "2007 PDT"));
    CHECK_FALSE(early.acquisition.time);
    CHECK(has_notice(early, Notice::Kind::time_refuted));
    CHECK(imported(replaced(extended_capture, "Apr 10 20:39:45 2025", "Jul 31 20:39:45 2023"))
              .acquisition.time);
}

TEST_CASE("attributes may be numbered in hex") {
    const Evidence hex = imported(replaced(extended_capture, "  9 Power_On", "0x09 Power_On"));
    CHECK(hex.ata.smart_data.value().attributes.at(1).id == 9);
}

}  // namespace dw::test
