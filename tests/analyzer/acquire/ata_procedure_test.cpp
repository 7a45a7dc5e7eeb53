#include <stdexcept>

#include "tests/analyzer/acquire/bench.hpp"

namespace dw::test {

TEST_CASE("a healthy acquisition holds every byte, the sizes and the record") {
    Bench bench(worn_drive());
    bench.opening = {.case_details = {.item = "HD1"}, .host = "lab", .clearing_logs = true};
    const Evidence& evidence = bench.run();
    for (const auto& served : bench.served) {
        CHECK_MESSAGE(bench.holds_all_of(served.first), to_string(served.first));
    }
    const std::uint64_t accessible = sim::DriveSpec{}.sectors;
    CHECK(evidence.ata.native_max == Lba{accessible + 2048 - 1});
    CHECK(evidence.ata.dco_max == Lba{accessible + 2048 + 1024 - 1});
    CHECK(evidence.ata.smart_healthy == true);
    CHECK(evidence.notices.empty());
    CHECK(evidence.acquisition.case_details.item == "HD1");
    CHECK(bench.live().complete);
    CHECK(bench.live().host == "lab");
    REQUIRE(bench.live().commands.size() == bench.link.asked.size());
    for (const Asked& asked : bench.link.asked) {
        const CommandRecord& record = bench.live().commands[asked.index];
        CHECK(record.cdb == asked.block);
        CHECK(record.status == "ok");
        CHECK(record.bytes_received == asked.delivered.size());
        CHECK(record.sense.empty() == asked.log.has_value());
        CHECK(record.time <= evidence.acquisition.time.value().clock);
    }
}

TEST_CASE("the clearing logs are read once, straight after the directory that lists them") {
    Bench bench(worn_drive());
    bench.opening = {.clearing_logs = true, .extra_logs = {LogId::gpl(0x21)}};
    bench.link.drive.sectors.at(LogId::gpl(0x10))[300] ^= 1;
    bench.run();
    std::vector<std::string> first;
    for (std::size_t index = 0; index < 5; ++index) {
        first.push_back(to_string(bench.link.asked[index].log.value()));
    }
    CHECK(join(first, " ") == "identify gpl:00 gpl:21 gpl:22 gpl:10");
    CHECK(bench.link.times_asked(LogId::gpl(0x21)) == 1);
    CHECK(bench.link.times_asked(LogId::gpl(0x10)) == 1);  // although its checksum is wrong
    CHECK(bench.live().clearing_logs);
    CHECK(bench.has_effect("Reading the read stream error log (gpl:22) emptied it"));
}

TEST_CASE("without the examiner's choice the clearing logs stay, and the record says so") {
    Bench bench(worn_drive());
    bench.opening.extra_logs = {LogId::gpl(0x22)};
    bench.run();
    CHECK(bench.link.drive.sectors == bench.served);
    CHECK(bench.link.times_asked(LogId::gpl(0x10)) == 0);
    CHECK(bench.says(LogId::gpl(0x22), Availability::not_attempted, "did not choose"));
    CHECK(bench.has_effect("Power-off loses what they hold"));
    CHECK(bench.live().complete);
    CHECK_FALSE(bench.live().clearing_logs);
}

TEST_CASE("a session itself refuses a clearing log that is unchosen or already read") {
    for (const bool chosen : {false, true}) {
        Bench bench(worn_drive());
        acquire::Session session(bench.link, bench.store, {.clearing_logs = chosen}, {});
        const auto command = acquire::Command::read(LogId::gpl(0x21), {}, {});
        if (chosen) {
            CHECK(session.send(command).ok());
        }
        CHECK_THROWS_AS(session.send(command), std::logic_error);
        CHECK(bench.link.asked.size() == (chosen ? 1 : 0));
    }
}

TEST_CASE("with SMART off, no SMART command is sent and the GP logs are still taken") {
    Bench bench(worn_drive({.smart_enabled = false}));
    bench.link.drive.sectors.erase(LogId::gpl(0x07));
    bench.run();
    for (const Asked& asked : bench.link.asked) {
        CHECK(asked.opcode != 0xb0);
    }
    CHECK(bench.holds_all_of(LogId::gpl(0x04)));
    CHECK(bench.says(LogId::smart(0x01), Availability::not_attempted, "SMART is switched off"));
    CHECK(bench.says(LogId::gpl(0x07), Availability::unreadable, "SMART is switched off"));
    CHECK_FALSE(bench.evidence.ata.smart_healthy.has_value());
}

TEST_CASE("without directories, IDENTIFY decides, and a GP log is read until it ends") {
    Bench bench(worn_drive({.quirks = {.no_directory = true}}));
    bench.run();
    CHECK(bench.holds_all_of(LogId::smart(0x01)));
    CHECK(bench.holds_all_of(LogId::smart(0x06)));
    CHECK(bench.holds_all_of(LogId::gpl(0x03)));
    CHECK(bench.holds_all_of(LogId::gpl(0x11)));
    CHECK(bench.says(LogId::gpl(0x0c), Availability::not_attempted, "no directory"));
    CHECK(bench.link.times_asked(LogId::gpl(0x0c)) == 0);
}

TEST_CASE("Intel 320 and 710 drives are never asked for a directory") {
    for (const char* model :
         {"INTEL SSDSA2CW120G3", "INTEL SSDSA1NW080G3L", "INTEL SSDSA2BZ200G3"}) {
        Bench bench(worn_drive({.model = model}));
        bench.opening.extra_logs = {LogId::gpl(0x00), LogId::smart(0x00)};
        bench.run();
        CHECK(bench.link.times_asked(LogId::gpl(0)) + bench.link.times_asked(LogId::smart(0)) == 0);
        CHECK(bench.says(LogId::gpl(0x00), Availability::not_attempted, "hang"));
        CHECK(bench.says(LogId::gpl(0x03), Availability::present, "may be longer"));
        CHECK(bench.holds_all_of(LogId::smart(0x01)));
    }
    Bench earlier_model(worn_drive({.model = "INTEL SSDSA2M080G2GC"}));
    earlier_model.run();
    CHECK(earlier_model.holds_all_of(LogId::gpl(0x00)));
}

TEST_CASE("one directory for both commands does not send a log by the wrong command") {
    Bench bench(worn_drive({.quirks = {.one_directory = true}}));
    bench.run();
    CHECK(bench.link.times_asked(LogId::gpl(0x01)) + bench.link.times_asked(LogId::smart(3)) == 0);
    CHECK(bench.holds_all_of(LogId::gpl(0x03)));
    CHECK(bench.holds_all_of(LogId::smart(0x02)));
    CHECK(bench.evidence.notices.empty());
}

TEST_CASE("empty logs that look alike are not blamed on a bridge") {
    Bench bench(sim::SimulatedDrive({.logs = {.comprehensive = 1}}).fail_read(Lba{900}));
    Bench unused{sim::SimulatedDrive()};
    for (Bench* one : {&bench, &unused}) {
        CHECK(one->run().notices.empty());
        CHECK(one->holds_all_of(LogId::smart(0x02)));
    }
}

TEST_CASE("log A6h is read only on a Seagate drive, or when asked for") {
    Bench other(worn_drive({.model = "STEC MACH16", .logs = {.farm = true}}));
    other.run();
    CHECK(other.link.times_asked(LogId::gpl(0xa6)) == 0);
    CHECK(other.says(LogId::gpl(0xa6), Availability::not_attempted, "Seagate"));

    Bench rebadged(
        worn_drive({.model = "MB4000", .wwn = 0x5000c500'12345678, .logs = {.farm = true}}));
    rebadged.run();
    CHECK(rebadged.holds_all_of(LogId::gpl(0xa6)));

    Bench chosen(worn_drive({.logs = {.farm = true}}));
    chosen.opening.extra_logs = {LogId::gpl(0xa6)};
    chosen.run();
    CHECK(chosen.holds_all_of(LogId::gpl(0xa6)));
}

TEST_CASE("further logs are read at the length that the directory gives") {
    Bench bench(worn_drive());
    const auto add = [&](LogId log, const Bytes& content) {
        bench.served[log] = bench.link.drive.sectors[log] = content;
        sim::FieldWriter(bench.link.drive.sectors.at(LogId::gpl(0x00)))
            .u16(2 * std::size_t{log.address}, content.size() / page_size);
    };
    Bytes identity_log(2 * page_size);
    std::copy_n(bench.served.at(LogId::identify()).begin(), page_size, &identity_log[page_size]);
    add(LogId::gpl(0x30), identity_log);
    add(LogId::gpl(0x80), Bytes(16 * page_size, 'x'));
    add(LogId::gpl(0x81), Bytes(16 * page_size, 'x'));
    bench.opening.extra_logs = {LogId::gpl(0x80), LogId::gpl(0x81), LogId::gpl(0x82)};
    bench.run();
    CHECK(bench.holds_all_of(LogId::gpl(0x30)));
    CHECK(bench.holds_all_of(LogId::gpl(0x80)));
    CHECK(bench.holds_all_of(LogId::gpl(0x81)));
    CHECK(bench.says(LogId::gpl(0x82), Availability::unsupported, "does not list"));
}

TEST_CASE("counters are read at both ends, and a change is kept with its bytes") {
    sim::SimulatedDrive drive = worn_drive();
    Bench bench(drive);
    bench.link.on_the_way_back = [&](const Asked& asked, acquire::Reply& /*reply*/) {
        if (asked.log == LogId::dco_identify()) {
            bench.link.drive = drive.run_for(PowerOnHours(1)).fail_read(Lba{5}).snapshot();
        }
    };
    bench.run();
    std::vector<std::string> changed;
    for (const CounterChange& counter : bench.live().counters) {
        if (counter.at_end.value() == counter.at_start.value() + 1) {
            changed.push_back(counter.name);
        }
    }
    CHECK(contains(join(changed, ";"), "power-on hours;"));
    CHECK(contains(join(changed, ";"), "errors logged (gpl:03)"));
    CHECK_FALSE(contains(join(changed, ";"), "power cycles"));
    CHECK(bench.holds_all_of(LogId::gpl(0x03)));
    CHECK(bench.log(LogId::gpl(0x03)).other_reads.size() == 1);
    CHECK(bench.evidence.notices.empty());
}

TEST_CASE("a locked drive's refusals are put down to the lock") {
    Bench bench(worn_drive({.security = {.enabled = true, .locked = true}}));
    bench.link.drive.sectors.at(LogId::smart(0x00))[2 * 0xe0] = 1;
    bench.run();
    CHECK(bench.says(LogId::smart(0xe0), Availability::unreadable, "locked with a password"));
    CHECK(bench.holds_all_of(LogId::gpl(0x03)));
}

TEST_CASE("a drive with AMAC is asked for its size in that feature's way") {
    Bench bench(worn_drive());
    Bytes& identify = bench.link.drive.sectors.at(LogId::identify());
    sim::FieldWriter(identify).u16(2 * 119, 0x4100);
    sim::fix_checksum(identify);
    CHECK(bench.run().ata.native_max == bench.link.drive.native_max);
    CHECK(std::count_if(bench.link.asked.begin(), bench.link.asked.end(),
                        [](const Asked& asked) { return asked.opcode == 0x78; }) == 1);
}

}  // namespace dw::test
