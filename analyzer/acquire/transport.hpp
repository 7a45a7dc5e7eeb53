#pragma once

#include <cstdint>

#include "analyzer/acquire/command.hpp"

namespace dw::acquire {

// What the kernel handed back, not yet interpreted.
struct Reply {
    int system_error = 0;  // errno, where the request itself failed
    std::uint8_t scsi_status = 0;
    std::uint16_t host_status = 0;
    std::uint16_t driver_status = 0;
    std::uint16_t nvme_status = 0;
    Bytes sense;
    Bytes data;  // only the bytes that arrived
};

// The way to a drive of either protocol.
class Transport {
public:
    virtual ~Transport() = default;

    // Sends the command once. A failure is a Reply like any other.
    virtual Reply send(const Command& command) = 0;
};

}  // namespace dw::acquire
