#pragma once

// What the reader of one kind of dump is given, and what it gives back. kinds.cpp lists them all.

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/base/json_reader.hpp"
#include "formats/dumps/text/lines.hpp"
#include "formats/evidence/evidence.hpp"

namespace dw::dumps {

// One file, unpacked. Binary has only bytes, text has lines too, and JSON has values in their
// place.
struct Input {
    std::string_view name;       // for messages
    std::string_view file_name;  // without folders; it may say which log the file holds
    std::optional<LogId> named_log;
    ByteSpan bytes;
    Lines lines;
    std::vector<JsonValue> json;  // each top-level object, or each item of a top-level array
};

// What one run of one tool says about one drive. The reader fills the protocol, time, logs, notices
// and decoded records. It leaves every `source` empty, and raw logs undecoded.
struct Part {
    Evidence evidence;
    std::string tool;                  // "smartctl 7.4"
    std::optional<UtcTime> tool_made;  // the tool cannot have run before this
    std::uint32_t line = 0;    // where the run begins; parts that begin together are of one drive
    std::string device;        // "/dev/sda", where the dump names it
    bool opens_drive = false;  // what follows is of its drive, and what went before is not
};

// Returns nothing for an input that is not of its kind. Throws Failure (unusable) only for one
// that is, and cannot be used.
using Reader = std::vector<Part>(const Input& input);

struct Kind {
    enum class Form : std::uint8_t {
        binary,  // the first kind that reads the file has it
        text,    // every kind looks, since a terminal session holds several tools' output
        json,
    };
    std::string_view name;  // stored in containers and reports
    Form form{};
    Reader* read = nullptr;
};

[[nodiscard]] std::span<const Kind> kinds();

// Throws Failure (unusable) past the limit on the dumps in one file.
void add_part(std::vector<Part>& parts, Part part, const Input& input);

// Adds bytes to the part's record of the log, which it makes if need be.
LogRecord& add_bytes(Part& part, LogId log, const LogBytes& bytes,
                     std::optional<std::uint32_t> line = std::nullopt);

}  // namespace dw::dumps
