#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "formats/evidence/evidence.hpp"

namespace dw {

// The files of a folder or a container all stay in memory, so together they have the limit of one.
class Budget {
public:
    explicit Budget(std::string name) : name_(std::move(name)) {}

    // Each throws Failure (unusable) past the limit.
    void spend(std::size_t bytes);
    void spend(const std::vector<Evidence>& drives);  // of one file: its size, and their logs'

private:
    std::string name_;
    std::size_t spent_ = 0;
};

}  // namespace dw
