#pragma once

#include <cstdint>
#include <optional>

#include "formats/dumps/smartctl/ata_capture.hpp"

namespace dw::dumps {

// Reads smartctl's print of log 01h or 03h, one line at a time. An entry spans a dozen lines.
class ErrorTable {
public:
    ErrorTable(AtaCapture& capture, ata::ErrorLog log, std::uint32_t line)
        : capture_(&capture), log_(std::move(log)), line_(line) {}

    // Where the line gives the count or begins an entry, the log that its shape belongs to.
    [[nodiscard]] static std::optional<LogId> log_of_line(std::string_view text);

    // Whether the line belongs to the table.
    bool read(const Line& line);

    // Whether the lines so far gave a count and, for one above zero, an entry or a reason for none.
    [[nodiscard]] bool understood() const;

    // Hands the log to the capture. `last` is the final line, where the text ends in the table;
    // `more_expected` is whether smartctl would have gone on to another table.
    void close(const Line* last, bool more_expected);

private:
    bool read_header(const Line& line);
    bool read_entry_head(const Line& line);
    bool read_entry_body(const Line& line);
    void close_entry();
    [[nodiscard]] bool extended() const { return log_.id.address == 0x03; }
    [[nodiscard]] bool all_shown() const;

    AtaCapture* capture_;
    ata::ErrorLog log_;
    std::uint32_t line_;
    std::optional<ata::ErrorEntry> entry_;
    std::optional<std::int64_t> newest_;  // the number of the entry in the newest slot
    std::uint32_t shown_ = 0;
    bool has_result_ = false;
    bool in_commands_ = false;
    bool control_first_ = false;  // the column order of smartctl 5.0
};

}  // namespace dw::dumps
