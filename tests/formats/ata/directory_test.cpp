#include "formats/ata/directory.hpp"

#include <doctest/doctest.h>

#include "tests/formats/ata/decoded.hpp"

namespace dw::test {

TEST_CASE("each directory lists the logs of its own command") {
    const ata::Records records =
        records_of(sim::SimulatedDrive({.logs = {.comprehensive = 51, .extended = 300}}));
    CHECK(ata::listed_pages(records, LogId::smart(0x02)) == 51);
    CHECK(ata::listed_pages(records, LogId::gpl(0x03)) == 300);
    CHECK(!ata::listed_pages(records, LogId::smart(0x03)));
    CHECK(!ata::listed_pages(records, LogId::gpl(0x21)));
}

TEST_CASE("a directory may be empty or list every address at its largest") {
    Bytes page(page_size);
    page[0] = 1;
    for (const LogId id : {LogId::smart(0), LogId::gpl(0)}) {
        CHECK(ata::decode_directory(id, ByteView(page)).version == 1);
        CHECK(ata::decode_directory(id, ByteView(page)).pages.empty());
    }
    std::fill(page.begin() + 2, page.end(), 0xff);
    const ata::Directory smart = ata::decode_directory(LogId::smart(0), ByteView(page));
    const ata::Directory gpl = ata::decode_directory(LogId::gpl(0), ByteView(page));
    CHECK(smart.pages.size() == 255);
    CHECK(gpl.pages.size() == 255);
    CHECK(smart.pages.at(0xff) == 0xff);  // its second byte is reserved
    CHECK(gpl.pages.at(0xff) == 0xffff);
}

TEST_CASE("a directory of version 0, or a part of one, sizes no log") {
    for (const LogId id : {LogId::smart(0), LogId::gpl(0)}) {
        const LogId log{id.space, static_cast<std::uint8_t>(id == LogId::gpl(0) ? 3 : 2)};
        sim::Sectors sectors = drive_with_errors(3).sectors();
        sectors.at(id).at(0) = 0;
        CHECK(!ata::listed_pages(records_of(sectors), log));
        sectors.at(id).at(0) = 1;
        sectors.at(id).resize(100);
        CHECK(!ata::listed_pages(records_of(sectors), log));
        CHECK(hours_in(log_named(records_of(sectors).error_logs, log)) == from_to(1, 3));
    }
}

TEST_CASE("a directory that understates a log hides none of its entries") {
    sim::Sectors sectors = drive_with_errors(14).sectors();
    sectors.at(LogId::gpl(0)).at(2 * 3) = 1;
    CHECK(hours_in(log_named(records_of(sectors).error_logs, LogId::gpl(0x03))) == from_to(1, 14));
}

}  // namespace dw::test
