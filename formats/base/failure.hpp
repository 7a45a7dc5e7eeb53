#pragma once

#include <stdexcept>
#include <string>

namespace dw {

// Why a command cannot go on. Each value is the program's exit code.
enum class FailureKind {
    altered = 1,   // sealed data fails its own hashes or signature
    usage = 2,     // the command line or config file is wrong
    unusable = 3,  // the input is not evidence, or is past a stated limit
    io = 4,        // a device, file or key could not be read or written
};

// The message names the file, the place and the cause, in words that a stranger can act on.
// Damage inside a log is never a Failure: it is data, and becomes a finding.
class Failure : public std::runtime_error {
public:
    Failure(FailureKind kind, const std::string& message) : runtime_error(message), kind_(kind) {}
    [[nodiscard]] FailureKind kind() const { return kind_; }

private:
    FailureKind kind_;
};

}  // namespace dw
