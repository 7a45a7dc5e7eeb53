#pragma once

// From the journal of an acquisition to its container: at once, or later with --recover.

#include <filesystem>
#include <string>

#include "analyzer/acquire/journal_file.hpp"
#include "analyzer/cli/command.hpp"
#include "analyzer/signing/signer.hpp"

namespace dw::cli {

[[nodiscard]] std::filesystem::path container_path(const Arguments& arguments);

// The command that seals this acquisition's journal, signed as the acquisition would be.
[[nodiscard]] std::string recovery_command(const Arguments& arguments);

Exit seal_acquisition(const Arguments& arguments, const acquire::Journal& journal,
                      const acquire::JournalFile& file, const Signer* signer);
Exit recover_journal(const Arguments& arguments);

}  // namespace dw::cli
