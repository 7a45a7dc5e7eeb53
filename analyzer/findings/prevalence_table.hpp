#pragma once

// Written by "./run prevalence": how many drives of the public sample show each finding.

#include <array>
#include <cstdint>
#include <string_view>

namespace dw {

struct PrevalenceRow {
    std::string_view code;
    std::uint32_t ata;
    std::uint32_t nvme;
};

inline constexpr PrevalenceRow sample_drives{"", 18853, 3903};

// clang-format off
inline constexpr auto prevalence_table = std::to_array<PrevalenceRow>({
    {"capacity-command", 4, 0},
    {"checksum-mismatch", 257, 0},
    {"clock-conflict", 48, 0},
    {"clock-readings-differ", 96, 0},
    {"clock-unit-doubtful", 9, 0},
    {"clock-unusable", 71, 0},
    {"count-index-mismatch", 30, 0},
    {"count-mismatch", 0, 3},
    {"count-saturated", 13, 0},
    {"count-without-entries", 88, 341},
    {"entries-repeated", 48, 0},
    {"entry-implausible", 90, 3},
    {"erase-command", 1, 0},
    {"errors-during-examination", 19, 0},
    {"errors-not-logged", 66, 0},
    {"firmware-correction", 104, 3},
    {"health-failing", 42, 18},
    {"hidden-area", 0, 44},
    {"hours-unusable", 140, 0},
    {"hours-wrapped", 134, 0},
    {"index-out-of-range", 41, 0},
    {"log-truncated", 62, 0},
    {"log-unreadable", 67, 156},
    {"media-errors", 0, 24},
    {"no-checksums", 0, 3903},
    {"no-error-log", 915, 1647},
    {"security-enabled", 6, 0},
    {"time-conflict", 10, 0},
    {"time-zone-ambiguous", 614, 117},
    {"version-unexpected", 475, 0},
});
// clang-format on

}  // namespace dw
