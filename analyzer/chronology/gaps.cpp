#include "analyzer/chronology/gaps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "formats/base/text.hpp"

namespace dw {
namespace {

std::string describe_gap(const Gap& gap, const ErrorCount& errors) {
    const bool one = gap.count == 1;
    std::string subject = (gap.at_least ? "At least " : "") + counted(gap.count, "error");
    if (gap.first) {
        subject = one ? "Error " + grouped(*gap.first)
                      : fmt::format("Errors {} to {}", grouped(*gap.first), grouped(*gap.last));
    }
    const std::string_view was = one ? "was" : "were";
    switch (gap.cause) {
        case Gap::Cause::overwritten:
            return fmt::format("{} {} overwritten by later ones.", subject, was);
        case Gap::Cause::empty_slots:
            return fmt::format("{} {} counted, but the log holds no entry for {}.", subject, was,
                               one ? "it" : "them");
        case Gap::Cause::not_captured: break;
    }
    return std::string(
        trim(fmt::format("{} {} counted but not captured, and may still be on the drive. {}",
                         subject, was, errors.how_to_capture)));
}

// The errors of one stretch of numbers share the reason why they may be missing.
struct Stretch {
    Gap::Cause cause;
    std::uint64_t first;
    std::uint64_t last;
};

std::vector<Stretch> stretches_of(const ErrorCount& errors) {
    const std::uint64_t kept = std::min(errors.count, errors.slots.value_or(errors.count));
    const std::uint64_t lost = errors.count - kept;
    const std::uint64_t unseen = errors.count - std::min(kept, errors.captured);
    std::vector<Stretch> stretches{{Gap::Cause::overwritten, 1, lost},
                                   {Gap::Cause::not_captured, lost + 1, unseen},
                                   {Gap::Cause::empty_slots, unseen + 1, errors.count}};
    std::erase_if(stretches, [](const Stretch& s) { return s.first > s.last || s.first == 0; });
    return stretches;
}

using PresentErrors = std::vector<std::uint32_t>;

std::vector<Gap> numbered_gaps(const std::vector<Event>& events, const PresentErrors& present,
                               const ErrorCount& errors) {
    std::map<std::uint64_t, std::uint32_t> shown;
    for (const std::uint32_t i : present) {
        shown.emplace(*events[i].number, i);
    }
    std::vector<Gap> gaps;
    for (const Stretch& stretch : stretches_of(errors)) {
        std::uint64_t first = stretch.first;
        for (auto next = shown.lower_bound(first);; ++next) {
            const bool ends = next == shown.end() || next->first > stretch.last;
            const std::uint64_t last = ends ? stretch.last : next->first - 1;
            if (last >= first) {
                gaps.push_back({.cause = stretch.cause,
                                .first = first,
                                .last = last,
                                .count = last - first + 1,
                                .before_event = next == shown.end() ? std::nullopt
                                                                    : std::optional(next->second)});
            }
            if (ends || next->first == stretch.last) {
                break;
            }
            first = next->first + 1;
        }
    }
    return gaps;
}

// Without numbers, the errors that are shown are taken to be the newest.
std::vector<Gap> unnumbered_gaps(const PresentErrors& present, const ErrorCount& errors) {
    std::uint64_t shown = present.size();
    std::vector<Gap> gaps;
    const std::vector<Stretch> stretches = stretches_of(errors);
    for (auto stretch = stretches.rbegin(); stretch != stretches.rend(); ++stretch) {
        const std::uint64_t size = stretch->last - stretch->first + 1;
        const std::uint64_t filled = std::min(size, shown);
        shown -= filled;
        if (size > filled) {
            Gap gap{.cause = stretch->cause,
                    .count = size - filled,
                    .at_least = errors.at_least && stretch->cause == Gap::Cause::overwritten};
            if (!present.empty()) {
                gap.before_event = present.front();
            }
            gaps.insert(gaps.begin(), gap);
        }
    }
    return gaps;
}

}  // namespace

std::vector<Gap> find_gaps(const std::vector<Event>& events, const ErrorCount& errors,
                           std::uint32_t counting_since) {
    PresentErrors present;
    for (std::uint32_t i = 0; i < events.size(); ++i) {
        if (events[i].kind == EventKind::error && events[i].last_acquisition() >= counting_since) {
            present.push_back(i);
        }
    }
    // An error without a number, from a log that counts differently, may be any of the missing.
    const bool all_numbered =
        std::ranges::all_of(present, [&](std::uint32_t i) { return events[i].number.has_value(); });
    std::vector<Gap> gaps = errors.numbered && all_numbered ? numbered_gaps(events, present, errors)
                                                            : unnumbered_gaps(present, errors);
    std::ranges::stable_sort(
        gaps, {}, [&](const Gap& gap) { return gap.before_event.value_or(events.size()); });
    for (Gap& gap : gaps) {
        gap.at_least |= errors.numbered && !all_numbered;
        gap.source = errors.source;
        gap.description =
            describe_gap(gap, errors) +
            (errors.damaged ? " The log fails a checksum, so its count may be wrong." : "");
    }
    return gaps;
}

}  // namespace dw
