#pragma once

// The sections of smartctl's ATA text, by the line that opens each.

#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/dumps/smartctl/ata_capture.hpp"

namespace dw::dumps {

struct Section {
    enum class Holds : std::uint8_t {
        notes,  // lines of many kinds, of which we read a few
        general_values,
        attributes,
        statistics,
        defects,
        self_tests,
        errors,  // ErrorTable reads these
        spans,
    };
    std::string_view heading;
    std::optional<LogId> log;
    Holds holds = Holds::notes;
    // Makes the record that the rows add to. `rest` is what follows the heading on its line.
    void (*open)(LogId log, std::string_view rest, const Line& line,
                 ata::Records& records) = nullptr;
    bool (*read_row)(const Line&, AtaCapture&) = nullptr;

    [[nodiscard]] bool holds_events() const {
        return holds == Holds::errors || holds == Holds::self_tests;
    }
    // Every line of a table must be understood, and a blank line ends it.
    [[nodiscard]] bool is_table() const {
        return holds_events() || holds == Holds::attributes || holds == Holds::statistics ||
               holds == Holds::defects;
    }
};

[[nodiscard]] const Section* section_opened_by(std::string_view line);

// From "1 (6 sectors)" after a ring log's heading.
[[nodiscard]] ata::Ring ring_in_heading(std::string_view rest, LogId log);

}  // namespace dw::dumps
