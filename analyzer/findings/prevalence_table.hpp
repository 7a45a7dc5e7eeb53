#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace dw {

struct PrevalenceRow {
    std::string_view code;
    std::uint32_t ata;
    std::uint32_t nvme;
};

inline constexpr auto prevalence_table = std::to_array<PrevalenceRow>({
    {"all drives", 0, 0},
});

}  // namespace dw
