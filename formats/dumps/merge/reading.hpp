#pragma once

// One log's decoded records, handled alike whichever log it is.

#include <cstddef>
#include <map>
#include <optional>
#include <string>

#include "formats/evidence/evidence.hpp"

namespace dw::dumps {

// What a reading of a log states, in a form in which bytes and any tool's print compare.
struct Reading {
    std::size_t extent = 0;                      // how much it holds, in entries or values
    std::map<std::string, std::string> facts;    // "the error count" to "15"
    std::map<std::string, std::string> details;  // compared last, and their values never shown
};

[[nodiscard]] Reading reading_of(const Evidence& evidence, LogId log);

// "the error count is 15 in the first and 16 in the second", if both state a fact and differ.
[[nodiscard]] std::optional<std::string> first_difference(const Reading& first,
                                                          const Reading& second);

// The first offset that both hold and at which they differ.
[[nodiscard]] std::optional<std::size_t> first_differing_byte(const LogBytes& first,
                                                              const LogBytes& second);

// The log that holds the drive's power-on hours.
[[nodiscard]] inline LogId clock_log(Protocol protocol) {
    return protocol == Protocol::ata ? LogId::smart_data() : LogId::nvme(0x02);
}

// Whether two reads of the log a moment apart differ as a matter of course.
[[nodiscard]] bool changes_by_itself(LogId log);

// Tools print different parts of IDENTIFY. Returns whether `other` had any that `kept` lacked.
bool fill_identity(ata::Identify& kept, const ata::Identify& other);

// Replaces the decoded records of the log in `to` with those in `from`.
void move_records(LogId log, Evidence& from, Evidence& to);

}  // namespace dw::dumps
