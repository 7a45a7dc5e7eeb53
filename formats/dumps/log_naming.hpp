#pragma once

// Which log a dump holds, where the dump does not say.

#include <optional>
#include <string>
#include <string_view>

#include "formats/dumps/kind.hpp"

namespace dw::dumps {

// The name that a log has in a sector folder, packed or not. Nothing in the bytes overrules it.
[[nodiscard]] std::optional<LogId> log_of_exact_name(std::string_view name);

// "gpl-03.bin", "sda_gplog_0x03.hex.gz", "Z1Z0ABCD_Ext_SMART_Comp_Error_Log_2024.bin".
[[nodiscard]] std::optional<LogId> log_in_file_name(std::string_view name);

// The log that the examiner named with --log, or else the one that the file's name gives.
[[nodiscard]] std::optional<LogId> named_log(const Input& input);

struct NamedBytes {
    LogId log;
    std::string note;  // how the log is known, where that is not plain
};

// By the examiner, by the file's name, or, for IDENTIFY alone, by a content that leaves no doubt.
[[nodiscard]] std::optional<NamedBytes> name_bytes(const LogBytes& bytes, const Input& input);
[[nodiscard]] std::optional<NamedBytes> name_by_content(const LogBytes& bytes);

// "It could be smart:01 or smart:06", from version bytes and checksums. Empty if no log fits.
[[nodiscard]] std::string possible_logs(const LogBytes& bytes);

// Pages of the device statistics carry their number, so a dump of a later one finds its place.
[[nodiscard]] LogBytes placed(LogId log, LogBytes bytes);

}  // namespace dw::dumps
