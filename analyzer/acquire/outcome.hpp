#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "analyzer/acquire/transport.hpp"

namespace dw::acquire {

enum class Status : std::uint8_t {
    ok,
    short_transfer,
    aborted,   // by the drive
    rejected,  // by a bridge, before it reached the drive
    failed,
    timeout,
    denied,
    no_pass_through,
    disconnected,
    unanswered,  // the journal ends before the reply
};

struct Outcome {
    Status status = Status::unanswered;
    std::string detail;  // the raw codes: "ATA status 51h, error 04h"
    std::uint64_t microseconds = 0;
    Bytes sense;  // for NVMe, the 16-bit status of a failed command
    Bytes data;   // empty unless the status is ok or short_transfer

    [[nodiscard]] bool ok() const { return status == Status::ok; }
};

[[nodiscard]] Outcome interpret(const Command& command, Reply reply);

// A clause for the examiner: "the drive refused the command (ATA status 51h, error 04h)".
[[nodiscard]] std::string explain(const Outcome& outcome);

[[nodiscard]] std::string_view to_string(Status status);
[[nodiscard]] std::optional<Status> parse_status(std::string_view name);

}  // namespace dw::acquire
