#pragma once

#include <cstdint>
#include <optional>

#include "analyzer/acquire/session.hpp"

namespace dw::acquire {

// What is known of a device before any command is sent.
struct Target {
    std::optional<Protocol> protocol;  // if unknown, ATA is tried and then NVMe
    // Opcode A1h is ATA PASS-THROUGH (12) to a disk, but BLANK to an optical drive.
    bool may_be_optical = true;
    std::uint32_t nvme_namespace = 1;
};

// Reads all that the drive will give. Whatever goes wrong after the journal is begun ends up in
// the journal's ending, and is not thrown.
[[nodiscard]] Journal run_procedure(Transport& transport, JournalStore& store, Opening opening,
                                    const Target& target, Observer observer = {});

}  // namespace dw::acquire
