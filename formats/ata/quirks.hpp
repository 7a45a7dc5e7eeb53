#pragma once

#include <string_view>

#include "formats/ata/records.hpp"

namespace dw::ata {

struct QuirkDescription {
    std::string_view name;     // in report.json
    std::string_view meaning;  // a whole sentence
    std::string_view seen_on;
};

[[nodiscard]] const QuirkDescription& describe(Quirk quirk);

// Applies Quirk::index_in_byte_1 if the header of log 03h or 07h shows it.
void take_index_from_byte_1(LogId id, ByteView header, Ring& ring,
                            std::vector<Correction>& corrections);

}  // namespace dw::ata
