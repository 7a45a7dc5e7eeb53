#include <doctest/doctest.h>

#include "formats/base/sha256.hpp"
#include "tests/analyzer/validate/validated.hpp"

namespace dw::test {

TEST_CASE("a bad checksum is a finding with its page and both values, and decoding goes on") {
    const LogId id = LogId::gpl(0x03);
    sim::Sectors sectors = drive_with_errors(3).sectors();
    sectors.at(id).at(2 * page_size + 505) = 0x10;
    const Validated checked(sectors);
    REQUIRE(checked.findings() == "checksum-mismatch gpl:03/2");
    const Finding& finding = checked.result.findings.front();
    CHECK(finding.sources.at(0).origin.offset == 2 * page_size + 511);
    CHECK(to_string(finding.facts.at(0).value) == "0");
    CHECK(to_string(finding.facts.at(1).value) == "240");
    CHECK(checked.log(id).status == LogStatus::faulty);
    CHECK(checked.log(id).checksum == LogSummary::Checksum::bad);
    CHECK(checked.log(id).entries == 3);
    CHECK(checked.log(id).sha256 == sha256_hex(sectors.at(id)));
    CHECK(checked.log(LogId::smart(0x01)).checksum == LogSummary::Checksum::good);
}

TEST_CASE("a log that has no checksum is never said to have a good or a bad one") {
    sim::Sectors sectors = sim::SimulatedDrive({.logs = {.streams = true}}).sectors();
    for (const LogId id : {LogId::gpl(0x04), LogId::gpl(0x21), LogId::gpl(0x22)}) {
        sectors.at(id).at(5) = 0x77;
        CHECK(Validated(sectors).log(id).checksum == LogSummary::Checksum::none);
        CHECK(Validated(sectors).log(id).status == LogStatus::valid);
    }
}

TEST_CASE("hundreds of bad pages are all named, in a bounded number of findings") {
    sim::Sectors sectors = sim::SimulatedDrive({.logs = {.extended = 500}}).sectors();
    for (std::size_t page = 0; page < 500; ++page) {
        sectors.at(LogId::gpl(0x03)).at(page * page_size + 511) ^= 1U;
    }
    const auto findings = Validated(sectors).result.findings;
    REQUIRE(findings.size() == 65);
    CHECK(to_string(findings.back().facts.at(0).value) == "64 to 499");
}

TEST_CASE("a log that is shorter than its directory says is cut off") {
    sim::Sectors sectors = drive_with_errors(3).sectors();
    sectors.at(LogId::gpl(0x03)).resize(4 * page_size - 1);
    CHECK(Validated(sectors).findings() == "log-truncated gpl:03/3");
    sectors.at(LogId::gpl(0x03)).resize(page_size);
    CHECK(Validated(sectors).findings() == "directory-mismatch gpl:03/1; log-truncated gpl:03/1");
    CHECK(Validated(sectors).log(LogId::gpl(0x03)).entries == 3);
}

TEST_CASE("a log that is longer than its directory says, or not listed, is a mismatch") {
    sim::Sectors sectors = drive_with_errors(3).sectors();
    sectors.at(LogId::smart(0)).at(2 * 0x02) = 1;
    sectors.at(LogId::gpl(0)).at(2 * 0x07) = 0;
    CHECK(Validated(sectors).findings() ==
          "directory-mismatch smart:02/1; directory-mismatch gpl:07/0");
}

TEST_CASE("any log or sector that ends inside a page is faulty") {
    const sim::Sectors whole = sim::SimulatedDrive({.logs = {.streams = true}}).sectors();
    for (const auto& entry : whole) {
        INFO(to_string(entry.first));
        sim::Sectors sectors = whole;
        sectors.at(entry.first).pop_back();
        const Validated checked(sectors);
        CHECK(checked.findings().starts_with("log-truncated " + to_string(entry.first)));
        CHECK(checked.log(entry.first).status == LogStatus::faulty);
    }
}

TEST_CASE("a directory with another version is faulty, and one without logs is not") {
    for (const LogId id : {LogId::smart(0), LogId::gpl(0)}) {
        sim::Sectors sectors{{id, Bytes(page_size)}};
        sectors.at(id).at(0) = 1;
        CHECK(Validated(sectors).findings().empty());
        sectors.at(id).at(0) = 7;
        CHECK(Validated(sectors).findings() == "version-unexpected " + to_string(id) + "/0");
    }
}

TEST_CASE("unsupported, not attempted, unreadable and empty stay different things") {
    sim::Sectors sectors = sim::SimulatedDrive{}.sectors();
    sectors.erase(LogId::smart(0x02));
    sectors.erase(LogId::gpl(0x03));
    Evidence evidence = sim::evidence_of(sectors);
    put_log(evidence, {.id = LogId::gpl(0x03), .availability = Availability::unreadable});
    const Validated checked(evidence);
    CHECK(checked.log(LogId::gpl(0x21)).status == LogStatus::unsupported);
    CHECK(checked.log(LogId::smart(0x02)).status == LogStatus::not_attempted);
    CHECK(checked.log(LogId::gpl(0x03)).status == LogStatus::unreadable);
    for (const LogId id : {LogId::gpl(0x21), LogId::smart(0x02), LogId::gpl(0x03)}) {
        CHECK(!checked.log(id).error_count);
    }
    CHECK(checked.log(LogId::smart(0x01)).error_count == 0);
    CHECK(checked.findings() == "log-unreadable gpl:03");
}

TEST_CASE("another tool's reading is unchecked, and its warning is attributed to it") {
    const LogId id = LogId::gpl(0x03);
    Evidence evidence;
    put_log(evidence, {.id = id, .basis = Basis::decoded});
    CHECK(Validated(evidence).log(id).status == LogStatus::unchecked);
    CHECK(Validated(evidence).log(id).checksum == LogSummary::Checksum::not_checkable);

    evidence.notices.push_back(
        {.kind = Notice::Kind::checksum_mismatch, .log = id, .attributed_to = "smartctl 7.4"});
    const Validated warned(evidence);
    CHECK(warned.findings() == "checksum-mismatch gpl:03");
    CHECK(warned.result.findings.at(0).attributed_to == "smartctl 7.4");
    CHECK(warned.log(id).status == LogStatus::faulty);
}

}  // namespace dw::test
