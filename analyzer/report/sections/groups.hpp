#pragma once

// Errors taken together: by trouble, by stretch of the drive's life, and by power session.

#include <cstdint>
#include <vector>

#include "analyzer/report/sections/sections.hpp"

namespace dw::doc {

// The incidents that a report lists, oldest first: the largest, where there are too many.
[[nodiscard]] std::vector<std::uint32_t> listed_incidents(const Chronology& chronology);

// Each adds a heading, a paragraph and a table, or nothing if the table would tell nothing.
void add_incidents(Blocks& blocks, const Chronology& chronology);
void add_periods(Blocks& blocks, const Chronology& chronology);
void add_sessions(Blocks& blocks, const Chronology& chronology);

}  // namespace dw::doc
