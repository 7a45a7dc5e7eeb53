#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/ata/records.hpp"
#include "formats/base/bytes.hpp"
#include "formats/base/log_id.hpp"
#include "formats/evidence/acquisition.hpp"
#include "formats/nvme/records.hpp"

namespace dw {

enum class Protocol : std::uint8_t { ata, nvme };

enum class Basis : std::uint8_t {
    bytes,    // as the drive returned them
    decoded,  // another tool's reading
};

enum class Availability : std::uint8_t { present, unsupported, unreadable, not_attempted };

// What became of one log. A log that the input does not mention has no record.
struct LogRecord {
    LogId id;
    Basis basis = Basis::bytes;
    Availability availability = Availability::present;
    std::string note;                     // why it is not present, or what else a reader must know
    LogBytes bytes;                       // where present as bytes
    std::vector<LogBytes> other_reads;    // further reads that gave different bytes
    std::optional<std::uint32_t> source;  // index into Evidence::sources
    std::optional<std::uint32_t> line;    // where that file first speaks of the log
};

// An imported file.
struct SourceFile {
    std::string name;                      // without folders
    std::shared_ptr<const Bytes> content;  // byte for byte, still compressed if it came so
    std::string sha256;
    std::string kind;                // from the table of dump kinds: "smartctl-text"
    std::string tool;                // "smartctl 7.4"
    std::optional<LogId> named_log;  // the examiner's --log
    std::uint32_t drive = 0;         // which of the file's drives this evidence is, from 0
};

// Something amiss that reading the input showed, or that another tool warned of. Validation
// turns each into a finding.
struct Notice {
    enum class Kind : std::uint8_t {
        checksum_mismatch,
        version_unexpected,
        index_out_of_range,
        count_index_mismatch,
        log_truncated,
        layout_unread,      // part of a dump is in a layout that we do not read
        readings_disagree,  // two files, or two reads, differ about one log
        drive_changed,      // the dumping tool changed the drive, as by switching SMART on
        image_mismatch,
        transport_fault,  // a bridge returned zeros or the same page each time
        time_refuted,     // the dump itself shows that its stated time is false
    };
    Kind kind{};
    std::optional<LogId> log;
    std::optional<std::uint32_t> page;
    std::optional<std::uint32_t> source;  // index into Evidence::sources
    std::optional<std::uint32_t> line;
    std::string text;           // one or two whole sentences
    std::string attributed_to;  // the other tool, where the statement is its own
};

// The container that evidence came from, after its hashes and signatures held.
struct Seal {
    struct Signer {
        std::string name;
        std::string fingerprint;  // SHA-256 of the certificate
        bool self_signed = false;
    };
    std::string identity;  // SHA-256 of tagmanifest-sha256.txt
    std::vector<Signer> signers;
};

// One drive at one time, whichever way it reached us.
struct Evidence {
    Protocol protocol = Protocol::ata;
    Acquisition acquisition;
    std::optional<Seal> seal;
    std::vector<SourceFile> sources;
    std::vector<LogRecord> logs;  // ascending by id, one for each; see put_log
    std::vector<Notice> notices;
    ata::Records ata;
    nvme::Records nvme;
};

[[nodiscard]] const LogRecord* find_log(const Evidence& evidence, LogId id);

// Adds the record, or replaces the one with its id.
LogRecord& put_log(Evidence& evidence, LogRecord record);

// Decodes every log that is present as bytes into the typed records, replacing any other
// tool's reading of the same log. Calling it again changes nothing.
void decode_logs(Evidence& evidence);

// The drive, in terms that fit every protocol. Blanked or missing values are nothing.
struct DriveIdentity {
    Protocol protocol = Protocol::ata;
    std::optional<std::string> model;
    std::optional<std::string> serial;
    std::optional<std::string> firmware;
    std::optional<std::string> wwn;         // lower-case hex
    std::optional<std::uint64_t> capacity;  // bytes
    std::optional<std::uint32_t> sector_size;
};

[[nodiscard]] DriveIdentity identity_of(const Evidence& evidence);

// True of "--", "[No Information Found]", "XXXXXXXX", "WD-WCC****", "0000000000" and the like.
[[nodiscard]] bool is_blanked_serial(std::string_view serial);

// The seal's identity, or for loose files one hash over their content, whatever their names.
[[nodiscard]] std::string evidence_hash(const Evidence& evidence);

// The call of smartctl that prints every byte of an ATA log.
[[nodiscard]] std::string capturing_command(LogId log);

[[nodiscard]] std::string_view to_string(Protocol protocol);
[[nodiscard]] std::string_view to_string(Basis basis);
[[nodiscard]] std::string_view to_string(Availability availability);  // as it is stored

}  // namespace dw
