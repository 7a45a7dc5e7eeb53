#pragma once

#include <cstddef>
#include <vector>

#include "analyzer/acquire/journal.hpp"

namespace dw::acquire {

// All that the journal holds of one log.
struct Readings {
    LogBytes best;                 // of each page, the first whole read that is not in doubt
    std::vector<LogBytes> others;  // the reads of a page that differ from that one
    LogBytes closing;
    std::size_t log_length = 0;             // 0 if unknown
    const Outcome* last_failure = nullptr;  // into the journal
    bool attempted = false;
};

[[nodiscard]] Readings readings_of(const Journal& journal, LogId log);

[[nodiscard]] bool fails_checksum(LogId log, std::size_t number, ByteView page);

// Enough content that two equal pages are no accident. Empty logs of several kinds are alike.
[[nodiscard]] bool is_distinctive(ByteView page);

// Whether a later page is a copy of page 0, in a log whose layout rules that out.
[[nodiscard]] bool repeats_first_page(LogId log, const LogBytes& bytes, std::size_t number,
                                      ByteView page);

[[nodiscard]] bool same_bytes(ByteView one, ByteView other);

}  // namespace dw::acquire
