#include <cerrno>

#include "tests/analyzer/acquire/bench.hpp"

namespace dw::test {
namespace {

using acquire::Reply;
using MaybeReply = std::optional<Reply>;

constexpr LogId extended_log = LogId::gpl(0x03);

Bench long_log_bench() {
    return Bench(worn_drive({.logs = {.comprehensive = 51, .extended = 200}}));
}

}  // namespace

TEST_CASE("all three forms of sense data tell a refusal from an answer") {
    for (const SenseForm form : {SenseForm::descriptor, SenseForm::fixed, SenseForm::linux_6_1}) {
        Bench bench(worn_drive({.sectors = 1'000'000, .hidden_by_hpa = 63}));
        bench.link.sense_form = form;
        bench.link.failing = true;
        bench.link.drive.sectors.erase(LogId::smart(0x06));
        bench.run();
        CHECK(bench.says(LogId::smart(0x06), Availability::unreadable, "the drive refused"));
        CHECK(bench.says(LogId::smart(0x06), Availability::unreadable, "error 04h"));
        CHECK(bench.evidence.ata.smart_healthy == false);
        CHECK(bench.evidence.ata.native_max == Lba{1'000'062});
    }
}

TEST_CASE("a native size that the sense data cuts short is unknown") {
    Bench bench(worn_drive());
    bench.link.sense_form = SenseForm::fixed;
    CHECK_FALSE(bench.run().ata.native_max.has_value());
}

TEST_CASE("half of a health verdict is enough, and none is no verdict") {
    for (const bool failing : {false, true}) {
        Bench bench(worn_drive());
        bench.link.failing = failing;
        bench.link.on_the_way_back = [](const Asked& asked, Reply& reply) {
            if (asked.selector == 0xda) {
                reply.sense.at(19) = 0;
            }
        };
        CHECK(bench.run().ata.smart_healthy == !failing);
    }
    Bench silent(worn_drive());
    silent.link.on_the_way_back = [](const Asked& asked, Reply& reply) {
        reply = asked.log ? reply : Reply{};
    };
    CHECK_FALSE(silent.run().ata.smart_healthy.has_value());
    CHECK_FALSE(silent.evidence.ata.native_max.has_value());
}

TEST_CASE("what the kernel reports is told apart") {
    const auto command = acquire::Command::read(LogId::identify(), {}, {});
    const auto status_of = [&](Reply reply) {
        reply.data = Bytes(page_size, 1);
        const acquire::Outcome outcome = acquire::interpret(command, std::move(reply));
        CHECK(outcome.data.empty() == !outcome.ok());
        return to_string(outcome.status);
    };
    CHECK(status_of({.host_status = 0x03}) == "timeout");
    CHECK(status_of({.driver_status = 0x06}) == "timeout");
    CHECK(status_of({.host_status = 0x01}) == "disconnected");
    CHECK(status_of({.host_status = 0x07}) == "failed");
    CHECK(status_of({.scsi_status = 0x08}) == "failed");
    CHECK(status_of({.scsi_status = 0x02, .sense = {0x72, 0x03}}) == "failed");
    CHECK(status_of({.scsi_status = 0x02, .sense = {0x72, 0x0b, 0, 0, 0, 0, 0, 0xff, 9}}) ==
          "aborted");
    CHECK(status_of({.system_error = EPERM}) == "denied");
    CHECK(status_of(bridge_refusal()) == "rejected");
    CHECK(status_of({.sense = Bytes(18)}) == "ok");
}

TEST_CASE("a bridge that takes only 12-byte commands gives the SMART logs") {
    Bench bench(worn_drive({.sectors = 200'000'000, .hidden_by_hpa = 63}));
    bench.link.on_the_way_out = [](const Asked& asked) {
        return asked.block.size() == 16 ? MaybeReply(bridge_refusal()) : std::nullopt;
    };
    SUBCASE("on a disk") {
        bench.run();
        CHECK(bench.holds_all_of(LogId::smart(0x02)));
        CHECK(bench.says(extended_log, Availability::unreadable, "only 12-byte"));
        CHECK(bench.evidence.ata.native_max == Lba{200'000'062});
    }
    SUBCASE("but opcode A1h never goes to what may be an optical drive") {
        bench.target.may_be_optical = true;
        bench.run();
        CHECK(bench.link.asked.size() == 1);
        CHECK(contains(bench.live().interruption, "not an ATA drive"));
    }
}

TEST_CASE("a bridge that refuses 48-bit commands makes the GP logs unreadable, not unsupported") {
    Bench bench(worn_drive());
    bench.link.on_the_way_out = [](const Asked& asked) {
        return asked.wide ? MaybeReply(bridge_refusal()) : std::nullopt;
    };
    bench.run();
    CHECK(bench.says(extended_log, Availability::unreadable, "48-bit"));
    CHECK(bench.says(LogId::gpl(0x04), Availability::unreadable, "bridge"));
    CHECK(bench.holds_all_of(LogId::smart(0x01)));
    CHECK_FALSE(bench.evidence.ata.native_max.has_value());  // 28 bits cannot hold it
}

TEST_CASE("a bridge's zeros or repeated page never pass for a log") {
    Bench bench(worn_drive());
    const auto fill_wide_reads_with = [&](const Bytes& page) {
        bench.link.on_the_way_back = [page](const Asked& asked, Reply& reply) {
            for (std::size_t at = 0; asked.wide && at < reply.data.size(); ++at) {
                reply.data[at] = page[at % page_size];
            }
        };
    };
    SUBCASE("zeros") {
        fill_wide_reads_with(Bytes(page_size));
    }
    SUBCASE("IDENTIFY again") {
        fill_wide_reads_with(bench.served.at(LogId::identify()));
    }
    SUBCASE("the directory again") {
        fill_wide_reads_with(bench.served.at(LogId::gpl(0x00)));
    }
    bench.run();
    CHECK(bench.says(extended_log, Availability::unreadable, "faulty bridge"));
    CHECK(bench.log(extended_log).bytes.empty());
    CHECK_FALSE(bench.log(extended_log).other_reads.empty());
    CHECK(bench.has_notice(Notice::Kind::transport_fault));
    CHECK(bench.holds_all_of(LogId::smart(0x01)));
    CHECK(bench.evidence.ata.error_logs.size() == 2);
}

TEST_CASE("a bridge that repeats a log's first page is worked around, or reported") {
    Bench bench(worn_drive());
    bool single_pages_work = false;
    SUBCASE("in long transfers only") {
        single_pages_work = true;
    }
    SUBCASE("always") {}
    bench.link.on_the_way_back = [&](const Asked& asked, Reply& reply) {
        if (asked.log == extended_log && (asked.length > page_size || !single_pages_work)) {
            for (std::size_t at = 0; at < reply.data.size(); ++at) {
                reply.data[at] = bench.served.at(extended_log)[at % page_size];
            }
        }
    };
    bench.run();
    CHECK(bench.holds_all_of(extended_log) == single_pages_work);
    CHECK(bench.has_notice(Notice::Kind::transport_fault) == !single_pages_work);
    CHECK(bench.log(extended_log).bytes.page(1).has_value() == single_pages_work);
}

TEST_CASE("a long log is read in chunks, and page by page around a bad page") {
    Bench bench = long_log_bench();
    bench.link.on_the_way_out = [&](const Asked& asked) {
        const bool bad = asked.covers(extended_log, 70) || asked.covers(LogId::smart(0x02), 40);
        return bad ? MaybeReply(bench.link.refusal()) : std::nullopt;
    };
    bench.run();
    const LogBytes& bytes = bench.log(extended_log).bytes;
    CHECK(bytes.size() == 199 * page_size);
    CHECK_FALSE(bytes.page(70).has_value());
    CHECK(bench.says(extended_log, Availability::present, "Only 101,888 of its 102,400 bytes"));
    CHECK(bench.link.times_asked(extended_log) == 4 + 64 + 1);
    // SMART READ LOG cannot start past the bad page.
    CHECK(bench.log(LogId::smart(0x02)).bytes.size() == 40 * page_size);
}

TEST_CASE("transfers that come up short are completed") {
    Bench bench = long_log_bench();
    bench.link.on_the_way_back = [](const Asked& asked, Reply& reply) {
        if (asked.log == extended_log) {
            reply.data.resize(std::min<std::size_t>(reply.data.size(), 1300));
        }
    };
    bench.run();
    CHECK(bench.holds_all_of(extended_log));
    CHECK(bench.log(extended_log).other_reads.empty());
    CHECK(std::count_if(bench.live().commands.begin(), bench.live().commands.end(),
                        [](const CommandRecord& sent) { return sent.status == "short"; }) == 2);
}

TEST_CASE("a page that never arrives whole is kept as far as it came") {
    Bench bench(worn_drive());
    bench.link.on_the_way_back = [](const Asked& asked, Reply& reply) {
        reply.data.resize(asked.log == LogId::smart(0x01) ? 200 : reply.data.size());
    };
    bench.run();
    CHECK(bench.log(LogId::smart(0x01)).bytes.size() == 200);
    CHECK(bench.says(LogId::smart(0x01), Availability::present, "fewer bytes arrived"));
}

TEST_CASE("a log that keeps timing out is given up, and the others are read") {
    Bench bench = long_log_bench();
    bench.link.on_the_way_out = [](const Asked& asked) {
        return asked.log == extended_log ? MaybeReply(timed_out()) : std::nullopt;
    };
    bench.run();
    CHECK(bench.link.times_asked(extended_log) == 3);
    CHECK(bench.says(extended_log, Availability::unreadable, "did not answer in time"));
    CHECK(bench.holds_all_of(LogId::smart(0x02)));
    CHECK(bench.has_effect("3 commands timed out"));
    CHECK(bench.live().complete);
}

TEST_CASE("a page with a bad checksum is read again") {
    Bench bench(worn_drive());
    int spoiled_reads = 1;
    SUBCASE("and a good second read is the one decoded") {}
    SUBCASE("and two equal reads are one") {
        spoiled_reads = 99;
    }
    const bool heals = spoiled_reads == 1;
    bench.link.on_the_way_back = [&](const Asked& asked, Reply& reply) {
        if (asked.covers(extended_log, 2) && spoiled_reads-- > 0) {
            reply.data.at(2 * page_size - asked.offset + 40) ^= 0x10;
        }
    };
    bench.run();
    CHECK(bench.link.times_asked(extended_log) == 3);  // the log, the page, and the counter
    CHECK(bench.holds_all_of(extended_log) == heals);
    CHECK(bench.has_notice(Notice::Kind::readings_disagree) == heals);
    const auto& others = bench.log(extended_log).other_reads;
    REQUIRE(others.size() == (heals ? 1 : 0));
    if (heals) {
        CHECK(others[0].page(2).value().u8(40) ==
              (bench.served.at(extended_log)[2 * page_size + 40] ^ 0x10));
    }
}

TEST_CASE("a log whose every checksum is wrong is read twice, not page by page") {
    Bench bench = long_log_bench();
    Bytes& log = bench.link.drive.sectors.at(extended_log);
    for (std::size_t at = 511; at < log.size(); at += page_size) {
        ++log[at];
    }
    bench.run();
    CHECK(bench.link.times_asked(extended_log) == 4 + 4 + 1);
}

TEST_CASE("each reason for getting nothing has its own words") {
    const auto reason = [](const Reply& reply) {
        Bench bench(worn_drive());
        bench.link.on_the_way_out = [&](const Asked& /*asked*/) { return reply; };
        bench.run();
        CHECK_FALSE(acquire::holds_identity(bench.journal));
        return bench.live().interruption;
    };
    CHECK(contains(reason({.system_error = EACCES}), "did not permit"));
    CHECK(contains(reason({.system_error = ENOTTY}), "not an ATA or NVMe drive"));
    CHECK(contains(reason(bridge_refusal()), "not an ATA drive, or its bridge"));
    CHECK(contains(reason(timed_out()), "did not answer in time"));
    CHECK(contains(reason(unplugged()), "disconnected"));
    CHECK(contains(reason({.data = Bytes(page_size)}), "came back blank"));
}

}  // namespace dw::test
