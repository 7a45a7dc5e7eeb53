#include "corpus/scenario/random_history.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "corpus/scenario/verbs.hpp"

namespace dw::sim {
namespace {

// The standard fixes the engine's numbers, but not those of its distributions. No call below has
// two arguments that roll, since compilers evaluate arguments in different orders.
class Dice {
public:
    explicit Dice(std::uint64_t seed) : engine_(seed) {}

    std::uint64_t below(std::uint64_t limit) { return engine_() % limit; }
    bool one_in(std::uint64_t chances) { return below(chances) == 0; }
    template <typename T>
    T among(std::initializer_list<T> choices) {
        return std::data(choices)[below(choices.size())];
    }
    Duration within(Duration limit) {
        return Duration{below(static_cast<std::uint64_t>(limit.count()) + 1)};
    }
    // Every order of magnitude is as likely as the next.
    Duration any_scale(Duration limit) { return within(limit / (std::int64_t{1} << below(24))); }

private:
    std::mt19937_64 engine_;
};

// As a scenario would say it.
std::string_view any_oddity(Dice& dice) {
    return dice.among<std::string_view>({
        "hours-attribute minutes",
        "hours-attribute half-minutes",
        "hours-attribute seconds",
        "hours-attribute packed",
        "hours-statistic zero",
        "hours-statistic hours lag=150",
        "stamps-stick",
        "error-filler 0",
        "error-filler 0xffff",
        "quirk big-endian-error-log",
        "quirk big-endian-error-count",
        "quirk swapped-self-test-log",
        "quirk error-index-in-byte-1",
        "quirk plain-lba-order",
        "quirk zero-based-index",
        "quirk count-without-entries",
        "quirk only-last-slot",
        "quirk early-last-stamp",
        "quirk no-directory",
        "quirk one-directory",
    });
}

DriveSpec random_spec(std::uint64_t seed, Dice& dice) {
    DriveSpec spec{.serial = fmt::format("SIM{:07}", seed)};
    spec.sectors = dice.among<std::uint64_t>({234'441'648, 976'773'168, 31'251'759'104});
    spec.model = fmt::format("SIMULATED DW{}", spec.sectors / 1'953'125);
    spec.first_power_on = std::chrono::sys_days{std::chrono::year{2001} / 1 / 1};
    spec.logs = {
        .comprehensive = dice.among<std::uint8_t>({0, 1, 2, 5}),
        .extended = dice.among<std::uint16_t>({0, 1, 2, 5, 6}),
        .statistics = !dice.one_in(3),
        .extended_self_test = dice.among<std::uint16_t>({0, 1, 1, 2}),
        .pending_defects = dice.among<std::uint16_t>({0, 1}),
        .streams = dice.one_in(8),
    };
    spec.wide_errors =
        dice.among({WideErrors::truncated, WideErrors::marked, WideErrors::left_out});
    spec.high_nibble = dice.among({HighNibble::device, HighNibble::lba_byte, HighNibble::both});
    if (dice.one_in(25)) {
        spec.earlier_errors = 65'500 + dice.below(50);
    }
    return spec;
}

class Life {
public:
    Life(const DriveSpec& spec, Dice& dice) : history_{SimulatedDrive(spec)}, dice_(dice) {}

    History live() {
        const PowerOnHours span{dice_.among({300, 5'000, 30'000, 60'000, 90'000, 150'000})};
        std::vector<Duration> moments(1 + dice_.below(24));
        for (Duration& moment : moments) {
            moment = dice_.within(span);
            if (span > hour_wrap && dice_.one_in(12)) {
                moment = hour_wrap - PowerOnHours{2} + dice_.within(PowerOnHours{4});
            }
        }
        std::ranges::sort(moments);
        for (const Duration moment : moments) {
            reach(moment);
            for (std::uint64_t more = dice_.one_in(3) ? 1 + dice_.below(4) : 1; more > 0; --more) {
                episode();
                pause();
            }
        }
        if (dice_.one_in(2)) {
            reach(span);
        }
        acquire();
        return std::move(history_);
    }

private:
    static constexpr PowerOnHours hour_wrap{65'536};
    static constexpr Duration uptime_wrap{std::int64_t{1} << 32};

    SimulatedDrive& drive() { return history_.drive; }

    // The last power-on before the moment is long ago, recent, or just about one wrap of the
    // uptime.
    void reach(Duration moment) {
        const Duration left = std::max(Duration{}, moment - drive().hours() - PowerOnHours{1});
        Duration uptime = dice_.any_scale(left);
        if (dice_.one_in(8)) {
            uptime = uptime_wrap - dice_.any_scale(std::chrono::minutes{10});
        }
        if (uptime > left || dice_.one_in(4)) {
            drive().run_for(left);
        } else {
            drive().run_for(left - uptime).power_cycle(shelf_time()).run_for(uptime);
        }
    }

    Duration shelf_time() { return dice_.any_scale(std::chrono::days{2'000}); }

    void pause() {
        drive().run_for(dice_.any_scale(PowerOnHours{30}));
        if (dice_.one_in(6)) {
            drive().power_cycle(shelf_time());
            drive().run_for(std::chrono::seconds{5} + dice_.any_scale(PowerOnHours{2}));
        }
    }

    Transfer transfer() {
        return dice_.among({Transfer::dma28, Transfer::dma48, Transfer::queued});
    }

    Lba address(Transfer how) {
        const std::uint64_t most = how == Transfer::dma28 ? 0x0fff'ff00 : ~std::uint64_t{0};
        return Lba{64 + dice_.below(std::min(most, drive().spec().sectors - 1024))};
    }

    void traffic(Transfer how) {
        for (std::uint64_t more = dice_.below(6); more > 0; --more) {
            const Lba first = address(how);
            dice_.one_in(3) ? drive().write(first, 8, how) : drive().read(first, 128, how);
        }
    }

    void bad_sector(Transfer how) {
        const Lba bad = address(how);
        for (auto tries = dice_.among({1, 1, 1, 2, 3, 6, 12}); tries > 0; --tries) {
            if (how == Transfer::queued) {
                const auto later = static_cast<unsigned>(dice_.below(7));
                drive().fail_queued_read(bad, later, dice_.one_in(4));
            } else {
                drive().fail_read(bad, how);
            }
            if (dice_.one_in(8)) {
                dice_.one_in(2) ? drive().hardware_reset() : drive().software_reset();
            }
        }
        if (dice_.one_in(3)) {
            drive().mark_pending(bad);
        }
        if (dice_.one_in(4)) {
            drive().run_for(dice_.any_scale(PowerOnHours{9})).fail_self_test(bad);
        }
    }

    void self_tests() {
        for (auto more = dice_.among({1, 1, 1, 2, 9}); more > 0; --more) {
            drive().self_test({.type = dice_.among<std::uint8_t>({1, 1, 2, 3}),
                               .status = dice_.among<std::uint8_t>({0, 0, 0, 0x19, 0x24})});
            drive().run_for(dice_.any_scale(PowerOnHours{170}));
        }
    }

    void stream_errors() {
        const Stream stream = dice_.among({Stream::read, Stream::write});
        for (auto more = dice_.among({1, 3, 35}); more > 0 && drive().spec().logs.streams; --more) {
            drive().fail_stream(stream, address(Transfer::dma48));
        }
    }

    void episode() {
        const Transfer how = transfer();
        traffic(how);
        switch (dice_.below(16)) {
            case 0:
            case 1: drive().fail_link(address(how), how); break;
            case 2: drive().fail_address(Lba{drive().spec().sectors + dice_.below(64)}); break;
            case 3: drive().refuse({.opcode = 0xef, .features = 0x10, .count = 2}); break;
            case 4: stream_errors(); break;
            case 5: history_.sightings.push_back({drive().hours(), drive().now()}); break;
            case 6:
                if (history_.readings.size() < 3) {
                    acquire();
                }
                break;
            case 7:
            case 8:
            case 9:
            case 10: self_tests(); break;
            default: bad_sector(how);
        }
    }

    void acquire() {
        if (dice_.one_in(2)) {
            drive().power_cycle(shelf_time());
        }
        drive().run_for(std::chrono::seconds{20});
        history_.readings.push_back(
            {fmt::format("sectors-{}", history_.readings.size() + 1), drive().acquire()});
    }

    History history_;
    Dice& dice_;
};

}  // namespace

History random_history(std::uint64_t seed, Firmware firmware) {
    Dice dice(seed);
    DriveSpec spec = random_spec(seed, dice);
    const std::string_view oddity = firmware == Firmware::odd ? any_oddity(dice) : "";
    if (!oddity.empty()) {
        Step setting(oddity, 0);
        apply_setting(setting, spec);
    }
    History history = Life(spec, dice).live();
    history.oddity = oddity;
    return history;
}

}  // namespace dw::sim
