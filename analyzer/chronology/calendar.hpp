#pragma once

#include <vector>

#include "analyzer/model/analysis.hpp"

namespace dw {

// A moment at which both the drive's clock and the time are known: an acquisition or an anchor.
struct KnownPoint {
    PowerOnHours least{};
    PowerOnHours most{};
    UtcTime earliest;
    UtcTime latest;
    std::optional<std::uint32_t> acquisition;  // nothing for an anchor
    bool bounds_from_below = true;             // its clock is sure enough for earliest dates
};

[[nodiscard]] std::vector<KnownPoint> known_points(const Analysis& analysis);

// Whether the clock would have had to run backwards, or faster than time, between the two.
[[nodiscard]] bool contradict(const KnownPoint& a, const KnownPoint& b);

// Whether the entry is new since an acquisition, and yet stamped before that one's clock.
[[nodiscard]] bool is_below_earlier_clock(const Event& event,
                                          const std::vector<AcquisitionAnalysis>& acquisitions);
[[nodiscard]] bool shows_restart(const Event& event,
                                 const std::vector<AcquisitionAnalysis>& acquisitions);

// Whether any entry shows that the clock went back. One hour may then have come twice, so a known
// point bounds only the entries that it holds.
[[nodiscard]] bool clock_restarted(const Analysis& analysis);

// Gives each event the bounds that its hours and the known points allow.
void set_dates(Analysis& analysis);

}  // namespace dw
