#pragma once

// The parts of a report, in the order in which a lay reader needs them.

#include <cstdint>
#include <string>
#include <vector>

#include "analyzer/report/document.hpp"
#include "analyzer/report/material.hpp"

namespace dw::doc {

using Blocks = std::vector<Block>;

// At a terminal there are no sections to refer to, so the answers hold every finding.
enum class Reader : std::uint8_t { of_report, at_terminal };
[[nodiscard]] std::vector<Answer> plain_answers(const Analysis& analysis, Reader reader);
[[nodiscard]] Answer signer_answer(const CertificateSummary* signer);

[[nodiscard]] Blocks exhibit_section(const Analysis& analysis);
[[nodiscard]] Blocks acquisition_section(const Analysis& analysis);
[[nodiscard]] Blocks logs_section(const Analysis& analysis);
[[nodiscard]] Blocks condition_section(const Analysis& analysis);
// Adds an entry for each event that it lists.
[[nodiscard]] Blocks timeline_section(const Material& material, std::vector<Entry>& entries);
[[nodiscard]] Blocks findings_section(const Analysis& analysis);
[[nodiscard]] Blocks limits_section(const Analysis& analysis);
[[nodiscard]] Blocks method_section(const Material& material);
[[nodiscard]] Blocks declaration_section(const Material& material);
[[nodiscard]] Blocks checking_section(const Material& material);
[[nodiscard]] Blocks glossary_section(const Analysis& analysis);

// An appendix with nothing to hold has no blocks.
[[nodiscard]] Blocks entries_appendix(const std::vector<Entry>& entries);
[[nodiscard]] Blocks commands_appendix(const Analysis& analysis);

// Adds the row only where there is a value.
void add_field(Fields& fields, std::string_view label, std::string value, bool code = false);

// Where there are several acquisitions, a heading for one of them.
void add_acquisition_heading(Blocks& blocks, const Analysis& analysis, std::size_t index);

// Takes out the columns that no row fills.
void drop_empty_columns(Table& table);

// Ends a table that stops short of `total` rows by saying so.
void note_rows_left_out(Table& table, std::size_t total, std::string_view noun);

}  // namespace dw::doc
