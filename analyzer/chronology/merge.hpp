#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analyzer/chronology/history.hpp"

namespace dw {

// An event, with what the logs say of its place among the others.
struct Node {
    Event event;                        // `repeat_of` is an index into the nodes
    std::vector<std::uint32_t> before;  // nodes that a log lists directly before it
};

// Makes one node of each event, however many logs and acquisitions hold it. The tracks' stamps
// must be placed; their entries are moved from.
[[nodiscard]] std::vector<Node> merge_histories(std::vector<History>& histories);

}  // namespace dw
