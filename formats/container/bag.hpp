#pragma once

// The BagIt 1.0 layer of a container (RFC 8493): tag files and manifests around a payload.

#include <string>
#include <string_view>
#include <vector>

#include "formats/container/archive.hpp"

namespace dw {

// Adds the tag files to a payload, whose paths begin with "data/". Signatures come afterwards.
[[nodiscard]] Archive make_bag(Members payload, std::string_view software, bool will_be_signed);

// The SHA-256 of the tag manifest; empty if there is none.
[[nodiscard]] std::string bag_identity(const Members& bag);

// One sentence for each file that was altered, removed or added. Signatures are not looked at.
[[nodiscard]] std::vector<std::string> bag_problems(const Members& bag);

// Tells a bag that lost its signature from one that never had any.
[[nodiscard]] bool was_sealed_with_signature(const Members& bag);

}  // namespace dw
