#pragma once

// Reading one log of either protocol, as much of it as the drive will give.

#include <cstddef>

#include "analyzer/acquire/session.hpp"

namespace dw::acquire {

struct LogShape {
    std::size_t length = page_size;
    // The most bytes to ask for at once; 0 if the command can only start at the log's beginning.
    std::size_t chunk = 0;
    std::size_t start = 0;  // the bytes before it are already held; needs `chunk`
    bool whole = false;     // the command returns all of it or nothing
    // The length is a bound: pages are read until the drive refuses one.
    bool length_unknown = false;
};

// Falls back to smaller reads where one fails, and reads doubtful pages again. A clearing log gets
// one command, whatever comes of it. Returns the best reading.
LogBytes read_log(Session& session, LogId log, const LogShape& shape = {});

}  // namespace dw::acquire
