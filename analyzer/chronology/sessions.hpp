#pragma once

#include "analyzer/chronology/merge.hpp"

namespace dw {

// Groups consecutive errors whose uptimes fit one power-on. The nodes must be in order.
[[nodiscard]] std::vector<Session> find_sessions(std::vector<Node>& nodes);

}  // namespace dw
