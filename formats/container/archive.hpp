#pragma once

// The ZIP layer of a container: plain files under one top folder.

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "formats/base/bytes.hpp"

namespace dw {

using Members = std::map<std::string, Bytes, std::less<>>;  // by path below the top folder

struct Archive {
    std::string top;
    Members members;
};

// Judges by the first bytes alone.
[[nodiscard]] bool looks_like_zip(ByteSpan bytes);

// The same bytes for the same archive. Throws Failure (unusable) rather than write what
// read_archive would refuse.
[[nodiscard]] Bytes write_archive(const Archive& archive);

// Throws Failure: unusable for a ZIP that is no bag or is past the limits; altered for a damaged
// one, and for duplicate, absolute, "..", link and stray members. `name` is for messages.
[[nodiscard]] Archive read_archive(ByteSpan zip, std::string_view name);

}  // namespace dw
