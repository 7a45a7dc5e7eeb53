#include "analyzer/validate/ata_checks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/validate/ata_pages.hpp"
#include "formats/ata/directory.hpp"
#include "formats/ata/ring.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

void check_version(LogCheck& check, std::optional<std::uint16_t> version, unsigned expected) {
    check.summary.version = version;
    if (version && *version != expected && !check.reported("version-unexpected")) {
        check
            .fault("version-unexpected", fmt::format("The {} has version {}, where {} is expected.",
                                                     title(check.record.id), *version, expected))
            .facts = {{"version", "Version found", std::uint64_t{*version}},
                      {"expected", "Version expected", std::uint64_t{expected}}};
    }
}

bool index_is_in_range(const ata::Ring& ring, bool in_use) {
    return !ring.index || !ring.slots ||
           (*ring.index <= *ring.slots && (*ring.index != 0 || !in_use));
}

// Returns whether the index can be relied on.
bool check_ring(LogCheck& check, const ata::Ring& ring, std::size_t entries,
                std::optional<std::uint16_t> count, unsigned version) {
    check_version(check, ring.version, version);
    check.summary.index = ring.index;
    check.summary.error_count = count;
    check.summary.entries = static_cast<std::uint32_t>(entries);
    if (count == ata::saturated_count) {
        check.remark("count-saturated",
                     fmt::format("The {} has counted at least 65,535 errors and stopped counting, "
                                 "so its entries cannot be numbered.",
                                 title(check.record.id)));
    }
    if (index_is_in_range(ring, entries > 0 || count.value_or(0) > 0)) {
        return !check.reported("index-out-of-range");
    }
    if (!check.reported("index-out-of-range")) {
        check.fault("index-out-of-range",
                    fmt::format("The {} has index {}, where 1 to {} is expected. {}",
                                title(check.record.id), *ring.index, *ring.slots,
                                entries == 0 ? "No entry of it can be shown."
                                : ring.order_known
                                    ? "The order of its entries rests on a correction."
                                    : "Its entries are listed, but their order is unknown."));
    }
    return false;
}

// Why the count cannot belong to this ring; empty if it can.
std::string count_conflict(const ata::Ring& ring, std::uint16_t count, std::size_t entries) {
    if (count < entries) {
        return fmt::format("counts {} but holds {}", counted(count, "error"),
                           counted(entries, "entry"));
    }
    if (count != ata::saturated_count && ring.index && ring.slots &&
        *ring.index != ata::index_after(count, *ring.slots)) {
        return fmt::format("counts {}, which should leave its index at {}, but the index is {}",
                           counted(count, "error"), ata::index_after(count, *ring.slots),
                           *ring.index);
    }
    return {};
}

template <typename Log>
void check_counted_ring(LogCheck& check, const Log& log, unsigned version) {
    if (!check_ring(check, log.ring, log.entries.size(), log.count, version) || !log.count) {
        return;
    }
    const std::string conflict = count_conflict(log.ring, *log.count, log.entries.size());
    if (!conflict.empty() && !check.reported("count-index-mismatch")) {
        check.fault("count-index-mismatch", fmt::format("The {} {}. Its errors are not numbered.",
                                                        title(log.id), conflict));
    }
}

void check_unlisted_size(LogCheck& check, const ata::ErrorLog& log) {
    const std::size_t pages = check.record.bytes.pages();
    if (log.ring.index > pages * ata::ring_layout(log.id).per_page) {
        check.fault("log-truncated",
                    fmt::format("The newest entry of the {} is in slot {}, beyond the {} captured.",
                                title(log.id), *log.ring.index, counted(pages, "page")));
    } else {
        check.remark("length-unknown",
                     fmt::format("No directory shows that the {} has only the {} captured. If it "
                                 "has more, the entries after slot {} are older than their numbers "
                                 "say, and other errors lie between.",
                                 title(log.id), counted(pages, "page"), *log.ring.index));
    }
}

void check_error_log(LogCheck& check, const ata::ErrorLog& log) {
    check_counted_ring(check, log, 1);
    if (log.ring.size_in_doubt) {
        check_unlisted_size(check, log);
    }
    std::size_t captured = 0;
    const std::uint32_t in_ring =
        std::min<std::uint32_t>(log.count.value_or(0), log.ring.slots.value_or(0));
    for (std::uint32_t age = 0; age < in_ring; ++age) {
        captured += slot_was_captured(check.evidence, log, age) ? 1U : 0U;
    }
    if (captured > log.entries.size()) {
        check.remark("count-without-entries",
                     fmt::format("The {} counts {}, but has nothing in {} that should hold one.",
                                 title(log.id), counted(*log.count, "error"),
                                 counted(captured - log.entries.size(), "slot")));
    }
}

template <typename Log>
const Log* log_with_id(const std::vector<Log>& logs, LogId id) {
    const auto found =
        std::find_if(logs.begin(), logs.end(), [=](const Log& log) { return log.id == id; });
    return found == logs.end() ? nullptr : &*found;
}

void check_pending_defects(LogCheck& check, const ata::PendingDefects& defects) {
    check.summary.entries = static_cast<std::uint32_t>(defects.entries.size());
    if (defects.count > defects.entries.size() && !check.reported("log-truncated")) {
        check.fault("log-truncated",
                    fmt::format("The pending defects log counts {}, and lists {}.",
                                counted(defects.count, "sector"), grouped(defects.entries.size())));
    }
}

}  // namespace

void check_ata_log(LogCheck& check) {
    check_ata_pages(check);
    const ata::Records& records = check.evidence.ata;
    const LogId id = check.record.id;
    if (const auto* errors = log_with_id(records.error_logs, id)) {
        check_error_log(check, *errors);
    } else if (const auto* tests = log_with_id(records.self_test_logs, id)) {
        check_ring(check, tests->ring, tests->entries.size(), std::nullopt, 1);
    } else if (const auto* stream = log_with_id(records.stream_logs, id)) {
        check_counted_ring(check, *stream, 2);
    } else if (const auto* directory = log_with_id(records.directories, id)) {
        check_version(check, directory->version, 1);
    } else if (id.is_ata_log(0x0c) && records.pending_defects) {
        check_pending_defects(check, *records.pending_defects);
    } else if (id.is_ata_log(0x09) && records.selective && records.selective->version != 0) {
        // Version 0 only means that no host has written this log yet.
        check_version(check, records.selective->version, 1);
    }
}

void add_ata_logs_not_captured(Evidence& evidence) {
    for (const LogId id :
         {LogId::smart(0x01), LogId::smart(0x02), LogId::smart(0x06), LogId::gpl(0x03),
          LogId::gpl(0x07), LogId::gpl(0x21), LogId::gpl(0x22)}) {
        if (find_log(evidence, id) != nullptr || ata::directory_for(evidence.ata, id) == nullptr) {
            continue;
        }
        const bool listed = ata::listed_pages(evidence.ata, id).has_value();
        const LogRecord* directory = find_log(evidence, {id.space, 0});
        put_log(evidence,
                {.id = id,
                 .basis = directory == nullptr ? Basis::bytes : directory->basis,
                 .availability = listed ? Availability::not_attempted : Availability::unsupported,
                 .note = listed ? "The drive lists this log, but the input does not hold it."
                                : "The drive's directory does not list this log."});
    }
}

bool can_be_numbered(const ata::ErrorLog& log) {
    const auto beyond_count = [&](const ata::ErrorEntry& entry) {
        return !entry.age || *entry.age >= *log.count;
    };
    return log.count && *log.count != ata::saturated_count && log.ring.order_known &&
           count_conflict(log.ring, *log.count, log.entries.size()).empty() &&
           std::none_of(log.entries.begin(), log.entries.end(), beyond_count);
}

bool slot_was_captured(const Evidence& evidence, const ata::ErrorLog& log, std::uint32_t age) {
    const LogRecord* record = find_log(evidence, log.id);
    const std::uint32_t slots = log.ring.slots.value_or(0);
    if (record == nullptr || age >= slots) {
        return false;
    }
    if (record->basis == Basis::decoded) {
        return age < log.slots_shown.value_or(static_cast<std::uint32_t>(log.entries.size()));
    }
    const std::uint32_t index = log.ring.index.value_or(0);
    const std::uint32_t slot =
        index >= 1 && index <= slots ? (index - 1 + slots - age) % slots : age;
    return ata::slot_bytes(record->bytes, ata::ring_layout(log.id), slot).has_value();
}

}  // namespace dw
