#include "analyzer/batch/progress.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "formats/base/text.hpp"

namespace dw::batch {
namespace {

std::string rough_duration(std::uint64_t seconds) {
    if (seconds < 100) {
        return fmt::format("{} s", seconds);
    }
    const std::uint64_t minutes = (seconds + 30) / 60;
    return minutes < 60 ? fmt::format("{} min", minutes)
                        : fmt::format("{} h {} min", minutes / 60, minutes % 60);
}

}  // namespace

void Tally::add(const Entry& entry) {
    ++done;
    refused += entry.outcome == Outcome::refused || entry.outcome == Outcome::altered ? 1U : 0U;
    skipped += entry.outcome == Outcome::skipped ? 1U : 0U;
    drives += entry.drives.size();
}

std::string progress_line(const Tally& tally, double inputs_per_second) {
    std::string line =
        fmt::format("{} of {} ({}%)", grouped(tally.done), counted(tally.total, "input"),
                    tally.total == 0 ? 100 : tally.done * 100 / tally.total);
    if (tally.refused > 0) {
        line += fmt::format(", {} refused", grouped(tally.refused));
    }
    if (inputs_per_second > 0) {
        const double left =
            std::ceil(static_cast<double>(tally.total - tally.done) / inputs_per_second);
        line += fmt::format(", {} a second, {} left",
                            inputs_per_second < 10
                                ? fmt::format("{:.1f}", inputs_per_second)
                                : grouped(static_cast<std::uint64_t>(inputs_per_second)),
                            rough_duration(static_cast<std::uint64_t>(left)));
    }
    return line;
}

std::string summary_line(const Tally& tally) {
    std::string line = fmt::format("{}: {} reported", counted(tally.done, "input"),
                                   counted(tally.drives, "drive"));
    if (tally.refused > 0) {
        line += fmt::format(", {} refused", counted(tally.refused, "input"));
    }
    if (tally.skipped > 0) {
        line += fmt::format(", {} skipped", counted(tally.skipped, "repeated folder"));
    }
    return line;
}

double RateMeter::update(std::uint64_t done, std::chrono::duration<double> elapsed) {
    constexpr std::chrono::seconds window{5};
    if (elapsed - newer_.elapsed >= window) {
        older_ = std::exchange(newer_, {.done = done, .elapsed = elapsed});
    }
    const double seconds = (elapsed - older_.elapsed).count();
    return seconds > 0 ? static_cast<double>(done - older_.done) / seconds : 0;
}

}  // namespace dw::batch
