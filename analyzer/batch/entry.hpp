#pragma once

// What a batch records of itself and of each input, as lines of JSON. The same lines make up the
// journal of a run, the result of a shard and the finished index.jsonl.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dw::batch {

inline constexpr std::string_view ledger_format = "diskwitness-batch/1";

// What all the shards of one batch must agree on.
struct Plan {
    std::string program;       // "diskwitness 0.1.0"
    std::string options;       // a hash of all that shapes a report, apart from its input
    std::string signer;        // the fingerprint on the reports; empty if they are unsigned
    std::string page;          // the file of each report that the index links to
    std::uint64_t inputs = 0;  // of the whole batch
    std::string input_names;   // a hash of their names
    friend bool operator==(const Plan&, const Plan&) = default;
};

// 64 bits of the hash of an input's name. It chooses the shard, and keeps like names apart.
using InputId = std::uint64_t;

inline constexpr std::size_t id_digits = 16;
[[nodiscard]] InputId id_of_input(std::string_view name);
[[nodiscard]] std::string id_text(InputId id);

enum class Outcome : std::uint8_t {
    reported,
    refused,  // not evidence, or unreadable
    altered,  // a container that fails its own hashes or signature
    skipped,  // another way to a folder that is already in the batch
};

struct ReportedDrive {
    std::string folder;    // within reports/
    std::string manifest;  // SHA-256 of that folder's manifest
    std::string evidence;  // the evidence hash, as the report gives it
    std::string protocol;
    std::optional<std::string> model;
    std::optional<std::string> serial;
    std::optional<std::string> firmware;
    std::optional<std::uint64_t> hours;
    std::optional<std::uint64_t> errors;  // nothing where no error log could be read
    bool errors_at_least = false;
    std::vector<std::string> attention;  // the codes of the findings, by weight
    std::vector<std::string> cautions;
    std::vector<std::string> notes;
};

struct Entry {
    InputId id = 0;
    std::string input;
    std::optional<std::string> sha256;  // nothing if it is unreadable or past the size limit
    Outcome outcome = Outcome::reported;
    std::string reason;
    std::vector<ReportedDrive> drives;
};

[[nodiscard]] std::string_view to_string(Outcome outcome);

[[nodiscard]] std::string plan_line(const Plan& plan);
[[nodiscard]] std::optional<Plan> parse_plan(std::string_view line);

// The line ends in a check over itself and the plan's options, so parsing gives nothing for one
// that is cut off, damaged, or made with other options.
[[nodiscard]] std::string entry_line(const Entry& entry, const Plan& plan);
[[nodiscard]] std::optional<Entry> parse_entry(std::string_view line, const Plan& plan);

// Without the cost of parsing, and so without checking.
[[nodiscard]] std::optional<InputId> id_in_line(std::string_view line);

}  // namespace dw::batch
