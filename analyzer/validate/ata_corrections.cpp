#include "analyzer/validate/ata_corrections.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/validate/ata_lba_order.hpp"
#include "analyzer/validate/ata_plausibility.hpp"
#include "formats/ata/checksum.hpp"
#include "formats/ata/error_log.hpp"
#include "formats/ata/ring.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

std::uint16_t reversed(std::uint16_t value) {
    return __builtin_bswap16(value);
}

Uptime reversed(Uptime stamp) {
    return Uptime{__builtin_bswap32(static_cast<std::uint32_t>(stamp.count()))};
}

// The commands of one entry are moments apart, so the wrong byte order scatters their stamps.
bool uptimes_are_big_endian(const ata::ErrorLog& log) {
    std::size_t steps = 0;
    std::size_t closer_reversed = 0;
    for (const ata::ErrorEntry& entry : log.entries) {
        for (std::size_t i = 1; i < entry.commands.size(); ++i) {
            const auto before = entry.commands[i - 1].uptime;
            const auto after = entry.commands[i].uptime;
            if (before && after && *before != *after) {
                ++steps;
                const Uptime step = reversed(*after) - reversed(*before);
                const bool closer = step.count() > 0 && step * 100 < abs(*after - *before);
                closer_reversed += closer ? 1U : 0U;
            }
        }
    }
    return steps >= 2 && 4 * closer_reversed >= 3 * steps;
}

void correct_byte_order(ata::ErrorLog& log, ata::Records& records) {
    if (!log.count || log.entries.empty() || *log.count == 0) {
        return;
    }
    const std::uint16_t face = *log.count;
    const std::size_t slots = log.ring.slots.value_or(5);
    const bool fits_reversed = std::min<std::size_t>(reversed(face), slots) == log.entries.size();
    if (fits_reversed && uptimes_are_big_endian(log)) {
        const std::uint16_t face_hours = log.entries.back().hours;
        for (ata::ErrorEntry& entry : log.entries) {
            entry.hours = reversed(entry.hours);
            for (ata::CommandSlot& slot : entry.commands) {
                slot.uptime = slot.uptime ? std::optional(reversed(*slot.uptime)) : std::nullopt;
            }
        }
        log.count = reversed(face);
        const auto reading = [](std::uint16_t count, std::uint16_t hours) {
            return fmt::format("{}, the newest at hour {}", counted(count, "error"),
                               grouped(hours));
        };
        records.corrections.push_back({ata::Quirk::big_endian_error_log, log.id,
                                       reading(face, face_hours),
                                       reading(*log.count, log.entries.back().hours)});
        return;
    }
    // A full ring fits either count, so there only the known models are corrected.
    const bool known_model =
        records.identify && (records.identify->model.starts_with("SAMSUNG SV") ||
                             records.identify->model.starts_with("SAMSUNG SP"));
    if (face % 256 == 0 && fits_reversed && log.ring.index &&
        (log.entries.size() < slots || known_model)) {
        log.count = reversed(face);
        records.corrections.push_back({ata::Quirk::big_endian_error_count, log.id,
                                       counted(face, "error"), counted(*log.count, "error")});
    }
}

// Under a 0-based index the newest entry is listed first, and the hours fall right after it.
void correct_zero_based_index(ata::ErrorLog& log, ata::Records& records) {
    const std::uint32_t slots = log.ring.slots.value_or(0);
    if (!log.count || log.count == ata::saturated_count || !log.ring.index ||
        log.entries.size() < 2 || *log.ring.index + 1 != ata::index_after(*log.count, slots) ||
        log.entries.front().slot != log.ring.index) {
        return;
    }
    std::vector<ata::ErrorEntry> rotated(log.entries.begin() + 1, log.entries.end());
    rotated.push_back(log.entries.front());
    const auto by_hours = [](const auto& a, const auto& b) { return a.hours < b.hours; };
    if (std::is_sorted(log.entries.begin(), log.entries.end(), by_hours) ||
        !std::is_sorted(rotated.begin(), rotated.end(), by_hours)) {
        log.ring.order_known = false;  // the first entry may be the oldest or the newest
        return;
    }
    for (ata::ErrorEntry& entry : rotated) {
        entry.age = (*log.ring.index + slots - entry.slot.value_or(0)) % slots;
    }
    log.entries = std::move(rotated);
    log.ring.order_known = true;
    records.corrections.push_back(
        {ata::Quirk::index_zero_based, log.id, "an order in which the hours fall",
         fmt::format("slot {}, counted from 0, as the newest", *log.ring.index)});
}

// Some drives keep counters of their own at an error log's address. One fault is damage, and
// decoding goes on; a wrong version, a bad checksum and no error in any entry is another thing.
bool is_vendor_data(const ata::ErrorLog& log, const LogRecord& record,
                    const ata::Records& records) {
    const auto page = record.bytes.page(0);
    const auto checksum = page ? ata::page_checksum(log.id, 0, *page) : std::nullopt;
    if (!checksum || checksum->holds() || log.ring.version == 1) {
        return false;
    }
    const std::vector<std::string> implausible = implausible_entries(log, records);
    for (std::size_t i = 0; i < log.entries.size(); ++i) {
        if (implausible[i].empty() && bit(log.entries[i].status, 0) && log.entries[i].error != 0) {
            return false;
        }
    }
    return !log.entries.empty();
}

}  // namespace

void correct_ata_records(Evidence& evidence) {
    ata::Records& records = evidence.ata;
    for (ata::ErrorLog& log : records.error_logs) {
        const LogRecord* record = find_log(evidence, log.id);
        if (record != nullptr && is_vendor_data(log, *record, records)) {
            log = {.id = log.id, .ring = {.version = log.ring.version}};
            LogRecord explained = *record;
            explained.note =
                "These bytes are not an error log: the version and checksum are "
                "wrong, and no entry records an error. Nothing was taken from them.";
            put_log(evidence, std::move(explained));
            continue;
        }
        if (!ata::is_extended(log)) {
            correct_byte_order(log, records);
        } else if (!log.entries.empty()) {
            detect_lba_order(log, record == nullptr ? Basis::bytes : record->basis, records);
        }
        correct_zero_based_index(log, records);
    }
}

}  // namespace dw
