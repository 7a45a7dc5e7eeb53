#include "tests/analyzer/acquire/bench.hpp"

namespace dw::test {
namespace {

constexpr LogId events = LogId::nvme(0x0d);

}  // namespace

TEST_CASE("an NVMe acquisition holds every byte, retains events and releases the context") {
    Bench bench(worn_nvme_drive({}, 200));
    REQUIRE(bench.served.at(events).size() > 100'000);
    bench.served.at(events).resize((bench.served.at(events).size() + 3) / 4 * 4);
    SUBCASE("where the system says that it is NVMe") {
        bench.target.protocol = Protocol::nvme;
    }
    SUBCASE("where that has to be found out") {}
    const Evidence& evidence = bench.run();
    CHECK(evidence.protocol == Protocol::nvme);
    CHECK(evidence.logs.size() == bench.served.size());
    for (const auto& served : bench.served) {
        CHECK_MESSAGE(bench.holds_all_of(served.first), to_string(served.first));
    }
    for (const Asked& asked : bench.link.asked) {
        CHECK((asked.opcode != 0x02 || bit(asked.block[41], 7)));
    }
    CHECK_FALSE(bench.link.holds_event_context);
    CHECK(bench.has_effect("It was released afterwards"));
    CHECK(bench.live().complete);
    CHECK(bench.live().counters.at(0).name == "power-on hours");
    CHECK(bench.live().counters.at(0).at_end == 900);
}

TEST_CASE("a log that the controller does not claim is not asked for") {
    Bench bench(sim::SimulatedNvmeDrive(
        {.self_test_log = false, .sanitize_log = false, .event_log = false}));
    bench.run();
    for (const LogId log : {LogId::nvme(0x06), LogId::nvme(0x81), events}) {
        CHECK(bench.link.times_asked(log) == 0);
        CHECK(bench.log(log).availability == Availability::unsupported);
    }
    CHECK(bench.live().effects.empty());
}

TEST_CASE("a controller before NVMe 1.3 gets no retain bit and no offsets") {
    Bench bench(sim::SimulatedNvmeDrive({.error_slots = 256, .event_log = false}));
    const sim::FieldWriter identity(bench.link.drive.sectors.at(LogId::nvme_identify()));
    identity.u32(80, 0x00010100);
    identity.u8(261, 0);
    identity.u8(77, 1);
    bench.link.on_the_way_out = [](const Asked& asked) -> std::optional<acquire::Reply> {
        CHECK(asked.offset == 0);
        CHECK((asked.opcode != 0x02 || !bit(asked.block[41], 7)));
        return asked.length > 8192 ? std::optional(acquire::Reply{.nvme_status = 2}) : std::nullopt;
    };
    bench.run();
    CHECK(bench.log(LogId::nvme(0x01)).bytes.size() == 8192);
    CHECK(bench.has_effect("older than NVMe 1.3"));
    CHECK(bench.has_effect("may have logged that as an error"));
}

TEST_CASE("another reader's snapshot is replaced, and the record says so") {
    Bench bench(worn_nvme_drive());
    bench.link.holds_event_context = true;
    bench.run();
    CHECK(bench.evidence.nvme.events.value().faults.empty());
    CHECK(bench.has_effect("left by another reader"));
    CHECK_FALSE(bench.link.holds_event_context);
}

TEST_CASE("a false length in the event log is bounded by the controller's own limit") {
    Bench bench(worn_nvme_drive());
    sim::FieldWriter(bench.link.drive.sectors.at(LogId::nvme_identify())).u32(352, 1);
    sim::FieldWriter(bench.link.drive.sectors.at(events)).u64(8, ~std::uint64_t{0});
    bench.run();
    CHECK(bench.log(events).bytes.size() == 65'536);
    CHECK(bench.says(events, Availability::present, "at most 65,536"));
}

TEST_CASE("a snapshot that changes under the reader is noted") {
    Bench bench(worn_nvme_drive());
    bench.link.on_the_way_back = [&](const Asked& asked, acquire::Reply& /*reply*/) {
        if (asked.covers(events, 1)) {
            ++bench.link.drive.sectors.at(events)[372];
        }
    };
    bench.run();
    CHECK(bench.says(events, Availability::present, "generation number changed"));
}

TEST_CASE("a lost snapshot does not flood the error log with refused commands") {
    Bench bench(worn_nvme_drive({}, 200));
    bench.link.on_the_way_back = [&](const Asked& asked, acquire::Reply& /*reply*/) {
        if (asked.covers(events, 1)) {
            bench.link.holds_event_context = false;
        }
    };
    bench.run();
    CHECK(bench.says(events, Availability::present, "Only 33,280 of its"));
    CHECK(bench.has_effect("refused or failed 5 commands"));
}

TEST_CASE("a release that cannot be confirmed is not claimed") {
    Bench bench(worn_nvme_drive());
    bench.link.on_the_way_out = [](const Asked& asked) {
        return asked.selector == 2 ? std::optional(timed_out()) : std::nullopt;
    };
    bench.run();
    CHECK(bench.has_effect("No release is confirmed"));
}

}  // namespace dw::test
