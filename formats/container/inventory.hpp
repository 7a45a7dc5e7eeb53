#pragma once

// data/acquisition.json: how the evidence was taken, and which file holds what.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/evidence/evidence.hpp"

namespace dw {

// Bytes of a log, from `offset` on. Extents that name the same file follow each other in it.
struct StoredExtent {
    std::string file;
    std::uint64_t offset = 0;
    std::uint64_t size = 0;
};

struct StoredLog {
    LogRecord record;  // its bytes go to the extents
    std::vector<StoredExtent> extents;
    std::vector<std::vector<StoredExtent>> other_reads;
};

struct StoredSource {
    SourceFile record;                // its content goes to the file
    std::optional<std::string> file;  // nothing if only its description was kept
};

struct Inventory {
    Protocol protocol = Protocol::ata;
    Acquisition acquisition;
    std::vector<StoredSource> sources;
    std::vector<StoredLog> logs;
    std::vector<Notice> notices;
    std::optional<bool> smart_healthy;
    std::optional<Lba> native_max;
};

[[nodiscard]] std::string write_inventory(const Inventory& inventory);

// Throws Failure (unusable) with the name, line and field.
[[nodiscard]] Inventory read_inventory(std::string_view json, std::string_view name);

}  // namespace dw
