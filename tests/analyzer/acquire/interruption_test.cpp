// Whatever happens at whichever step, what the drive has returned is kept, no clearing log is
// read twice, and an NVMe event context is released.

#include <cerrno>
#include <functional>

#include "tests/analyzer/acquire/bench.hpp"

namespace dw::test {
namespace {

// Calls `scenario` with a fresh bench for each step of a faultless run, for both protocols.
void at_every_step(const std::function<void(Bench&, std::size_t)>& scenario) {
    sim::DriveSpec spec = seagate_with_every_log();
    spec.logs.farm = false;
    Bench ata(worn_drive(spec));
    ata.opening.clearing_logs = true;
    Bench nvme(worn_nvme_drive());
    nvme.target.protocol = Protocol::nvme;
    for (const Bench* fresh : {&ata, &nvme}) {
        Bench faultless = *fresh;
        faultless.run();
        REQUIRE(faultless.link.asked.size() > 10);
        for (std::size_t step = 0; step < faultless.link.asked.size(); ++step) {
            CAPTURE(step);
            Bench bench = *fresh;
            scenario(bench, step);
        }
    }
}

bool keeps(const Evidence& evidence, const Asked& asked) {
    if (asked.delivered.empty()) {
        return true;
    }
    const LogRecord* log = find_log(evidence, asked.log.value());
    const auto kept = log->bytes.view(asked.offset, asked.delivered.size());
    return kept &&
           std::equal(asked.delivered.begin(), asked.delivered.end(), kept->bytes().begin());
}

void check_nothing_lost(const Bench& bench, const Evidence& evidence) {
    CHECK(evidence.acquisition.live.value().commands.size() == bench.link.asked.size());
    for (const Asked& asked : bench.link.asked) {
        CHECK(keeps(evidence, asked));
    }
    for (const LogId log : {LogId::gpl(0x10), LogId::gpl(0x21), LogId::gpl(0x22)}) {
        CHECK(bench.link.times_asked(log) <= 1);
    }
}

Evidence recovered_from(std::string_view text) {
    return acquire::assemble_evidence(acquire::parse_journal(text, "journal"));
}

}  // namespace

TEST_CASE("one failure at any command loses nothing, and a passing one costs no ordinary log") {
    using Spoil = std::function<void(const Bench&, acquire::Reply&)>;
    const std::vector<std::pair<Spoil, bool>> faults{
        {[](auto& /*bench*/, auto& reply) { reply = timed_out(); }, true},
        {[](auto& /*bench*/, auto& reply) { reply = {.system_error = EIO}; }, true},
        {[](auto& /*bench*/, auto& reply) { reply.data.resize(reply.data.size() / 2); }, true},
        {[](auto& bench, auto& reply) { (reply = bench.link.refusal()).nvme_status = 2; }, false},
        {[](auto& /*bench*/, auto& reply) { reply = {.system_error = EINVAL}; }, false},
    };
    for (const auto& fault : faults) {
        at_every_step([&](Bench& bench, std::size_t step) {
            bench.link.on_the_way_back = [&](const Asked& asked, acquire::Reply& reply) {
                if (asked.index == step) {
                    fault.first(bench, reply);
                }
            };
            bench.run();
            check_nothing_lost(bench, bench.evidence);
            CHECK_FALSE(bench.link.holds_event_context);
            CHECK((bench.live().complete || (step == 0 && !fault.second)));
            for (const auto& [log, bytes] : bench.served) {
                if (fault.second && !acquire::is_clearing_log(log)) {
                    CHECK(bench.log(log).bytes.view(0, bytes.size()).has_value());
                }
            }
        });
    }
}

TEST_CASE("a drive that is unplugged or falls silent at any command leaves incomplete evidence") {
    for (const acquire::Reply& silence : {unplugged(), timed_out()}) {
        at_every_step([&](Bench& bench, std::size_t step) {
            bench.link.on_the_way_out = [&](const Asked& asked) {
                return asked.index >= step ? std::optional(silence) : std::nullopt;
            };
            bench.run();
            if (step > 0) {
                check_nothing_lost(bench, bench.evidence);
            }
            CHECK(bench.link.asked.size() <= step + 8 + 4);  // time-outs, and NVMe releases
            if (silence.system_error == ENODEV) {
                CHECK(bench.live().interruption.starts_with("the drive was disconnected"));
                CHECK_FALSE(bench.live().complete);
            }
        });
    }
}

TEST_CASE("a kill during any command leaves every earlier reply in the journal") {
    at_every_step([](Bench& bench, std::size_t step) {
        std::string at_the_kill;
        bench.link.on_the_way_back = [&](const Asked& asked, acquire::Reply& /*reply*/) {
            at_the_kill = asked.index == step ? bench.store.text : at_the_kill;
        };
        bench.run();
        // A power cut may leave part of the next line, and the room that was set aside.
        const std::string torn = bench.store.text.substr(0, at_the_kill.size() + 90);
        for (const std::string& text : {at_the_kill, torn + std::string(999, '\0')}) {
            const Evidence evidence = recovered_from(text);
            const LiveAcquisition& live = evidence.acquisition.live.value();
            CHECK_FALSE(live.complete);
            REQUIRE(live.commands.size() == step + 1);
            CHECK(live.commands.back().status == "unanswered");
            for (std::size_t index = 0; index < step; ++index) {
                CHECK(keeps(evidence, bench.link.asked[index]));
            }
            const auto log = bench.link.asked[step].log;
            CHECK(contains(join(live.effects, " "), "That may have") ==
                  (log && acquire::is_clearing_log(*log)));
        }
    });
}

TEST_CASE("a request to stop is obeyed before the next command") {
    at_every_step([](Bench& bench, std::size_t step) {
        bench.observer.stop_requested = [&] { return bench.link.asked.size() >= step; };
        bench.run();
        check_nothing_lost(bench, bench.evidence);
        CHECK_FALSE(bench.live().complete);
        CHECK_FALSE(bench.link.holds_event_context);
        for (std::size_t index = step; index < bench.link.asked.size(); ++index) {
            CHECK(bench.link.asked[index].selector == 2);  // only the release
        }
        for (const LogRecord& log : bench.evidence.logs) {
            CHECK((log.availability == Availability::present || !log.note.empty()));
        }
    });
}

TEST_CASE("on a disk that fills at any step, no command goes out without room for its reply") {
    at_every_step([](Bench& bench, std::size_t step) {
        Bench roomy = bench;
        roomy.link.on_the_way_back = [&](const Asked& asked, acquire::Reply& /*reply*/) {
            if (asked.index == step) {
                bench.store.capacity = roomy.store.text.size() + 2 * asked.length;
            }
        };
        roomy.run();
        bench.run();
        CHECK(bench.live().interruption == "the disk is full");
        CHECK_FALSE(bench.link.holds_event_context);
        const Evidence recovered = recovered_from(bench.store.text);
        for (const Asked& asked : bench.link.asked) {
            CHECK(keeps(recovered, asked));
        }
    });
}

TEST_CASE("a reply that the journal fails to take is still in the evidence") {
    at_every_step([](Bench& bench, std::size_t step) {
        bench.link.on_the_way_back = [&](const Asked& asked, acquire::Reply& /*reply*/) {
            if (asked.index == step) {
                bench.store.lines_before_failing = 0;
            }
        };
        bench.run();
        check_nothing_lost(bench, bench.evidence);
        CHECK(bench.live().interruption == "the output is gone");
        CHECK_FALSE(bench.link.holds_event_context);
    });
}

}  // namespace dw::test
