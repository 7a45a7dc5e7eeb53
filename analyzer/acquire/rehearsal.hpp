#pragma once

#include <vector>

#include "analyzer/acquire/journal.hpp"

namespace dw::acquire {

// The commands that the procedure sends to a drive that has every log, each at its shortest, and
// answers at once. No device is involved.
[[nodiscard]] std::vector<Request> rehearse(Protocol protocol, const Opening& opening);

}  // namespace dw::acquire
