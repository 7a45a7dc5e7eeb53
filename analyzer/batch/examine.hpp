#pragma once

#include <string>
#include <vector>

#include "analyzer/batch/batch.hpp"
#include "analyzer/batch/entry.hpp"
#include "analyzer/batch/inputs.hpp"
#include "analyzer/io/output.hpp"

namespace dw::batch {

struct Examined {
    Entry entry;
    std::vector<std::vector<OutputFile>> reports;  // one for each of the entry's drives
};

// Whatever is wrong with the input becomes the entry's reason. Only a fault of ours, such as a
// key that will not sign, is thrown.
[[nodiscard]] Examined examine(const Inputs& inputs, const Input& input, const Settings& settings);

}  // namespace dw::batch
