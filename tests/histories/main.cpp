// check-histories: analyzes seeded random drives, and fails on any statement that is not true.

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <exception>
#include <map>

#include "analyzer/pipeline/analyze.hpp"
#include "analyzer/pipeline/report_json.hpp"
#include "corpus/audit/audit.hpp"
#include "corpus/exhibit/exhibit.hpp"
#include "corpus/scenario/random_history.hpp"
#include "formats/base/text.hpp"

namespace dw::sim {
namespace {

constexpr std::string_view usage = R"(Usage: check-histories [--odd] [--show] COUNT [FIRST-SEED]

  --odd    give each drive one of the deviations that real firmware shows
  --show   print each history's truth and reports, to look into a failure

Example: check-histories 100000
)";

using Readings = std::span<const History::Reading>;

class Trial {
public:
    Trial(Firmware firmware, bool show) : firmware_(firmware), show_(show) {}

    void run(std::uint64_t seed) {
        const History history = random_history(seed, firmware_);
        if (show_) {
            fmt::print("{}", truth_json(history));
        }
        const Readings all = history.readings;
        analyze_once(seed, history, all.last(1), {}, "last acquisition");
        if (all.size() > 1) {
            analyze_once(seed, history, all, {}, "all acquisitions");
        }
        if (!history.sightings.empty()) {
            AnalysisOptions options;
            for (const History::Sighting& sighting : history.sightings) {
                options.anchors.push_back({sighting.hours, sighting.time});
            }
            analyze_once(seed, history, all, options, "with anchors");
        }
    }

    void print() {
        for (auto& [name, figures] : tightness_) {
            fmt::print("\n{}: {} analyses, {} events\n", name, grouped(figures.analyses),
                       grouped(figures.events));
            print_share("one hour, clock below 65,536", figures.unique_hour);
            print_share("one hour, clock past 65,536", figures.unique_wrapped_hour);
            print_share("given no hour", figures.no_hour);
            print_share("known to follow the one before", figures.ordered);
            print_share("error numbered", figures.numbered);
            print_share("failing command named", figures.failing_command);
            print_share("restart shown", figures.restart_shown);
            print_share("bounded on both sides", figures.both_bounds);
            print_spread("hours between the bounds", figures.widths);
            print_spread("hours from truth to latest", figures.latest_slack);
        }
        fmt::print("\n{} of untrue statement\n", counted(untruths_.size(), "kind"));
        for (const auto& [kind, tally] : untruths_) {
            fmt::print("{}: in {}\n", kind, counted(tally.histories, "history"));
            for (const std::string& example : tally.examples) {
                fmt::print("    {}\n", example);
            }
        }
    }

    [[nodiscard]] bool passed() const { return untruths_.empty(); }

private:
    struct Tally {
        std::uint64_t histories = 0;
        std::uint64_t last_seed = 0;
        std::vector<std::string> examples;
    };

    void analyze_once(std::uint64_t seed, const History& history, Readings readings,
                      const AnalysisOptions& options, std::string_view name) {
        const std::string oddity = history.oddity.empty() ? "" : std::string(history.oddity) + ": ";
        const auto record = [&](const std::vector<Untruth>& found) {
            for (const Untruth& untruth : found) {
                Tally& tally = untruths_[oddity + untruth.kind];
                if (tally.histories > 0 && tally.last_seed == seed) {
                    continue;
                }
                tally.last_seed = seed;
                if (++tally.histories <= 4) {
                    tally.examples.push_back(
                        fmt::format("seed {}, {}: {}", seed, name, untruth.detail));
                }
            }
        };
        try {
            std::vector<Evidence> evidence;
            for (const History::Reading& reading : readings) {
                evidence.push_back(evidence_of(reading.snapshot));
            }
            const Analysis analysis = analyze(std::move(evidence), options);
            if (show_) {
                fmt::print("{}", report_json(analysis));
            }
            record(audit(analysis, history.drive, readings, tightness_[name]));
            if (firmware_ == Firmware::standard) {
                record(false_alarms(analysis));
            }
        } catch (const std::exception& error) {
            record({{"refused", error.what()}});
        }
    }

    static void print_share(std::string_view label, Share share) {
        if (share.whole > 0) {
            fmt::print("  {:<32}{:6.2f}% of {}\n", label,
                       100.0 * static_cast<double>(share.part) / static_cast<double>(share.whole),
                       grouped(share.whole));
        }
    }

    static void print_spread(std::string_view label, std::vector<PowerOnHours>& values) {
        std::ranges::sort(values);
        if (!values.empty()) {
            const auto at = [&](std::size_t tenths) {
                return values[values.size() * tenths / 10].count();
            };
            fmt::print("  {:<32}median {}; a tenth within {}, nine tenths within {}\n", label,
                       at(5), at(1), at(9));
        }
    }

    Firmware firmware_;
    bool show_;
    std::map<std::string_view, Tightness> tightness_;
    std::map<std::string, Tally> untruths_;
};

int check_histories(std::vector<std::string_view> words) {
    const bool odd = std::erase(words, "--odd") > 0;
    const bool show = std::erase(words, "--show") > 0;
    const auto count = words.empty() ? std::nullopt : parse_unsigned(words[0]);
    const auto first =
        words.size() < 2 ? std::optional<std::uint64_t>(1) : parse_unsigned(words[1]);
    if (!count || *count == 0 || !first || words.size() > 2) {
        fmt::print(stderr, "{}", usage);
        return 2;
    }
    Trial trial(odd ? Firmware::odd : Firmware::standard, show);
    for (std::uint64_t i = 0; i < *count; ++i) {
        trial.run(*first + i);
    }
    fmt::print("{} from seed {}, {} firmware\n", counted(*count, "simulated history"), *first,
               odd ? "odd" : "standard");
    trial.print();
    return trial.passed() ? 0 : 1;
}

}  // namespace
}  // namespace dw::sim

int main(int count, char** words) {
    try {
        return dw::sim::check_histories({words + 1, words + count});
    } catch (const std::exception& error) {
        std::fprintf(stderr, "check-histories: %s\n", error.what());
        return 2;
    }
}
