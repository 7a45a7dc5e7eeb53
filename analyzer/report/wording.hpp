#pragma once

// Values and events in words, the same way in every part of a report and in the exports.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/model/analysis.hpp"

namespace dw::doc {

// Adds the part, if there is one, after the separator, if there is text.
void append(std::string& text, std::string_view part, std::string_view separator = " ");

// At most about this many bytes, then "...".
[[nodiscard]] std::string shortened(std::string_view text, std::size_t most);

[[nodiscard]] std::string uptime_text(Uptime uptime);                 // "2d 03:04:05.678"
[[nodiscard]] std::string size_text(std::uint64_t bytes);             // "320 GB"
[[nodiscard]] std::string hex_text(std::uint64_t value, int digits);  // "4Ch"
[[nodiscard]] std::string day_text(UtcTime time);                     // "10 April 2025"
[[nodiscard]] std::string moment_text(UtcTime time);  // "10 April 2025 at 17:39:45 UTC"
[[nodiscard]] std::string table_time(UtcTime time);   // "2025-04-10 17:39:45"

// The candidates, or "1,500 to 1,622" for an entry that lies between two stamped ones, or nothing.
[[nodiscard]] std::string derived_hours_text(const EventHours& hours);

// What an hour stamp is worth: a word or two, and what they mean. Empty where it needs no remark.
struct StampRemark {
    std::string_view word;
    std::string_view meaning;  // completes "The recorded hour ..."
};
[[nodiscard]] StampRemark remark_on(StampReading reading);

[[nodiscard]] std::string drive_name(const DriveIdentity& drive);  // shortened if need be

// Names the acquisition only where there are several.
[[nodiscard]] std::string source_text(const Analysis& analysis, const Source& source);
[[nodiscard]] std::string sources_text(const Analysis& analysis, const std::vector<Source>& sources,
                                       std::size_t most, std::string_view separator = "; ");

// "3 to 6, 9" for these indexes. A report numbers events and findings from 1.
[[nodiscard]] std::string numbers_text(std::vector<std::uint32_t> indexes);
[[nodiscard]] std::string event_title(const Event& event);  // "Error 15: Unreadable sector"
[[nodiscard]] const Command* failing_command(const Event& event);
[[nodiscard]] std::string facts_text(const std::vector<Fact>& facts);  // "Queue: 0; Phase: no"

// An error that conclusions may rest on: neither implausible nor a repeat.
[[nodiscard]] bool is_sound_error(const Event& event);

// The container's case details, each replaced by the options' where those give one.
[[nodiscard]] CaseDetails case_of(const Analysis& analysis);

[[nodiscard]] bool is_dated_by_examiner(const AcquisitionAnalysis& acquisition);

}  // namespace dw::doc
