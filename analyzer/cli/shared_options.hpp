#pragma once

#include "analyzer/cli/command.hpp"
#include "analyzer/io/output.hpp"
#include "formats/evidence/acquisition.hpp"

namespace dw::cli {

// --case, --item, --examiner and --notes.
[[nodiscard]] Options case_options();
[[nodiscard]] CaseDetails case_details(const Arguments& arguments);

// -o and --force. `value` names the output in the help: "DIR", "EXHIBIT.zip".
enum class Need { optional, required };
[[nodiscard]] Options output_options(std::string_view value, std::string_view help,
                                     Need need = Need::required);

// --force, with every file that the command reads as an input that must never be replaced.
[[nodiscard]] WriteOptions write_options(const Arguments& arguments);

}  // namespace dw::cli
