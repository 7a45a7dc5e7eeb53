#pragma once

#include <string_view>
#include <vector>

#include "formats/dumps/kind.hpp"

namespace dw::dumps {

struct KindPart {
    std::string_view kind;
    Part part;                 // with its raw logs decoded
    std::size_t document = 0;  // which of the file's JSON documents, from 1
};

// Sorts the parts of one file into drives, in the file's order. The same drive on another day
// counts as another, since it is another acquisition.
[[nodiscard]] std::vector<std::vector<KindPart>> group_by_drive(std::vector<KindPart> parts);

}  // namespace dw::dumps
