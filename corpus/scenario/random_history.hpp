#pragma once

#include <cstdint>

#include "corpus/scenario/history.hpp"

namespace dw::sim {

enum class Firmware : std::uint8_t {
    standard,  // every choice that the standard leaves open, and no deviation from it
    odd,       // and one of the deviations that real drives show
};

// A life of up to 150,000 hours, with one to four acquisitions. A seed gives the same history
// with every compiler and library.
[[nodiscard]] History random_history(std::uint64_t seed, Firmware firmware = Firmware::standard);

}  // namespace dw::sim
