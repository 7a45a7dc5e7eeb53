#pragma once

#include <stdexcept>

namespace dw::sim {

// Refuses a step that no drive could take.
inline void require(bool condition, const char* otherwise) {
    if (!condition) {
        throw std::invalid_argument(otherwise);
    }
}

}  // namespace dw::sim
