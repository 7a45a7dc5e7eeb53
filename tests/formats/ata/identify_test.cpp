#include "formats/ata/identify.hpp"

#include <doctest/doctest.h>

#include "formats/ata/checksum.hpp"
#include "tests/formats/ata/decoded.hpp"

namespace dw::test {

TEST_CASE("IDENTIFY gives the drive's names, size and state") {
    const sim::SimulatedDrive drive({.model = "SIMULATED X",
                                     .serial = "  S123",
                                     .firmware = "12345678",
                                     .wwn = 0x5000'00e0'4167'f90c,
                                     .sectors = 5'000'000'000,
                                     .sector_size = 4096,
                                     .security = {.enabled = true, .locked = true}});
    const Bytes page = drive.sectors().at(LogId::identify());
    CHECK(Bytes(page.begin() + 216, page.begin() + 224) ==
          Bytes{0x00, 0x50, 0xe0, 0x00, 0x67, 0x41, 0x0c, 0xf9});

    const ata::Identify identify = ata::decode_identify(ByteView(page));
    CHECK(identify.model == "SIMULATED X");
    CHECK(identify.serial == "S123");
    CHECK(identify.firmware == "12345678");
    CHECK(identify.wwn == 0x5000'00e0'4167'f90c);
    CHECK(identify.sectors == 5'000'000'000);
    CHECK(identify.logical_sector_size == 4096);
    CHECK(identify.rotation == 7200);
    CHECK(identify.smart_enabled == true);
    CHECK(identify.security->locked);
    CHECK(!identify.security->frozen);
    CHECK(identify.features->gpl);
    CHECK(!identify.features->dco);
}

TEST_CASE("IDENTIFY words without their signature are not believed") {
    sim::Sectors sectors = sim::SimulatedDrive{}.sectors();
    rewrite(sectors, LogId::identify(), 2 * 83, 2, 0x0400);
    const ata::Identify identify = *records_of(sectors).identify;
    CHECK(identify.sectors == 0x0fff'ffff);
    CHECK(!identify.smart_supported);
    CHECK(!identify.features->hpa);
}

TEST_CASE("the extended sector count outranks the others") {
    sim::Sectors sectors = sim::SimulatedDrive{}.sectors();
    rewrite(sectors, LogId::identify(), 2 * 230, 8, 7'000'000'000);
    CHECK(records_of(sectors).identify->sectors == 3'907'029'168);
    rewrite(sectors, LogId::identify(), 2 * 69, 2, 0x0008);
    CHECK(records_of(sectors).identify->sectors == 7'000'000'000);
}

TEST_CASE("a blank IDENTIFY page states nothing") {
    for (const Bytes& page : {Bytes(page_size, 0), Bytes(page_size, 0xff)}) {
        const ata::Identify identify = ata::decode_identify(ByteView(page));
        CHECK(!identify.sectors);
        CHECK(!identify.wwn);
        CHECK(!identify.rotation);
        CHECK(!identify.smart_enabled);
        CHECK(!identify.security->supported);
    }
}

TEST_CASE("strings that a driver has already swapped are not swapped again") {
    const ata::Records records = records_of(
        sim::SimulatedDrive({.model = "WDC SIMULATED", .quirks = {.strings_not_swapped = true}}));
    CHECK(records.identify->model == "WDC SIMULATED");
    CHECK(records.identify->serial == "SIM4K7Q2M9");
    CHECK(records.corrections.at(0).quirk == ata::Quirk::strings_not_swapped);
}

TEST_CASE("DCO IDENTIFY gives the last LBA as built") {
    const sim::SimulatedDrive drive({.sectors = 1000, .hidden_by_hpa = 20, .hidden_by_dco = 3});
    CHECK(records_of(drive).dco_max == Lba{1022});
    CHECK(!ata::decode_dco_max(ByteView(Bytes(page_size))));
}

TEST_CASE("a checksum is given as stored and as computed, only where the page has one") {
    Bytes page(page_size);
    page[0] = 0x01;
    page[511] = 0x10;
    const auto sum = ata::page_checksum(LogId::gpl(0x03), 7, ByteView(page));
    CHECK(sum->stored == 0x10);
    CHECK(sum->computed == 0xff);
    for (const LogId id : {LogId::gpl(0x00), LogId::gpl(0x04), LogId::gpl(0x0c), LogId::gpl(0x21),
                           LogId::smart(0xe0), LogId::nvme(0x01), LogId::identify()}) {
        CHECK(!ata::page_checksum(id, 0, ByteView(page)));
    }
    page[510] = 0xa5;
    CHECK(ata::page_checksum(LogId::identify(), 0, ByteView(page)));
    CHECK(ata::page_checksum(LogId::gpl(0x30), 1, ByteView(page)));
    CHECK(!ata::page_checksum(LogId::gpl(0x30), 2, ByteView(page)));
}

}  // namespace dw::test
