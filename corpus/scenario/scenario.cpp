#include "corpus/scenario/scenario.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "corpus/scenario/nvme_actions.hpp"
#include "corpus/scenario/verbs.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"

namespace dw::sim {
namespace {

constexpr std::string_view last_reading = "sectors";
constexpr std::uint64_t most_steps = 2'000'000;

class Player {
public:
    void play_line(std::string_view line) {
        if (!has_version_) {
            if (line != "scenario 1") {
                throw std::invalid_argument("a scenario begins with the line \"scenario 1\"");
            }
            has_version_ = true;
            return;
        }
        std::uint32_t rounds = 1;
        if (const std::size_t colon = line.find(':'); line.starts_with("repeat")) {
            if (colon == std::string_view::npos) {
                throw std::invalid_argument("write it as \"repeat 3: STEP; STEP\"");
            }
            Step heading(line.substr(0, colon), 0);
            rounds = heading.number<std::uint32_t>();
            heading.expect_end();
            line.remove_prefix(colon + 1);
        }
        for (std::uint32_t round = 0; round < rounds; ++round) {
            for (const std::string_view text : split(line, ';')) {
                play_step(Step(text, round));
            }
        }
    }

    History finish() {
        if (!has_version_) {
            throw std::invalid_argument("the scenario is empty");
        }
        history_.readings.push_back({std::string(last_reading), snapshot()});
        return std::move(history_);
    }

private:
    void play_step(Step step) {
        if (++steps_ > most_steps) {
            throw std::invalid_argument("it has more than " + grouped(most_steps) + " steps");
        }
        if (step.verb() == "protocol" && steps_ == 1) {
            if (step.choice<bool>({"ata", "nvme"})) {
                history_.nvme.emplace();
            }
        } else if (history_.nvme ? set_up(*history_.nvme, step)
                                 : apply_setting(step, history_.drive.spec())) {
            settle(step.verb());
        } else if (step.verb() == "acquire") {
            acquire(std::string(step.word()));
        } else if (history_.nvme ? apply_nvme_action(step, *history_.nvme)
                                 : apply_action(step, history_.drive)) {
            begun_ = true;
        } else {
            throw std::invalid_argument(fmt::format("\"{}\" is not a step", step.verb()));
        }
        step.expect_end();
    }

    [[nodiscard]] Snapshot snapshot() {
        return history_.nvme ? history_.nvme->snapshot() : history_.drive.acquire();
    }

    static bool set_up(SimulatedNvmeDrive& drive, Step& step) {
        NvmeSpec spec = drive.spec();
        const bool known = apply_nvme_setting(step, spec);
        if (known) {
            drive = SimulatedNvmeDrive(std::move(spec));
        }
        return known;
    }

    void settle(std::string_view verb) {
        constexpr std::array<std::string_view, 6> changeable{"firmware", "sectors", "hpa",
                                                             "dco",      "smart",   "security"};
        if (!begun_) {
            history_.drive = SimulatedDrive(history_.drive.spec());
        } else if (history_.nvme || std::ranges::find(changeable, verb) == changeable.end()) {
            throw std::invalid_argument(fmt::format("\"{}\" must come before the history", verb));
        }
    }

    void acquire(const std::string& name) {
        const bool taken =
            name == last_reading ||
            std::ranges::any_of(history_.readings, [&](const auto& r) { return r.name == name; });
        if (taken ||
            name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") != std::string::npos) {
            throw std::invalid_argument(
                "an acquisition needs a name of its own, made of a-z, 0-9 and hyphens");
        }
        history_.readings.push_back({name, snapshot()});
        begun_ = true;
    }

    History history_;
    bool has_version_ = false;
    bool begun_ = false;
    std::uint64_t steps_ = 0;
};

}  // namespace

History play_scenario(std::string_view text, std::string_view name) {
    if (constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
        text.starts_with(byte_order_mark)) {
        text.remove_prefix(byte_order_mark.size());
    }
    Player player;
    std::size_t number = 0;
    try {
        for (const std::string_view whole : split(text, '\n')) {
            ++number;
            if (const std::string_view line = trim(whole.substr(0, whole.find('#')));
                !line.empty()) {
                player.play_line(line);
            }
        }
        return player.finish();
    } catch (const std::invalid_argument& fault) {
        throw Failure(FailureKind::unusable,
                      printable(fmt::format("{}, line {}: {}.", name, number, fault.what())));
    }
}

}  // namespace dw::sim
