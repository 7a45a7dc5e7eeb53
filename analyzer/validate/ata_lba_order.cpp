#include "analyzer/validate/ata_lba_order.hpp"

#include <algorithm>
#include <array>

#include "analyzer/validate/ata_plausibility.hpp"
#include "formats/ata/error_log.hpp"
#include "formats/ata/identify.hpp"
#include "formats/ata/opcodes.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

struct OtherOrder {
    ata::Quirk quirk;
    LbaOrder read;
};

constexpr std::array<OtherOrder, 2> other_orders{{
    {ata::Quirk::plain_lba_order, ata::as_plain_lba},
    {ata::Quirk::needless_lba_reordering, ata::as_interleaved_lba},
}};

std::uint64_t as_recorded(std::uint64_t registers) {
    return registers;
}

// How well a log's addresses make sense in one byte order.
struct AddressFit {
    std::size_t inside = 0;   // addresses within the drive
    std::size_t covered = 0;  // errors that lie within one of their commands

    [[nodiscard]] bool beats(const AddressFit& other) const {
        return inside >= other.inside && covered >= other.covered &&
               inside + covered > other.inside + other.covered;
    }
};

AddressFit fit_of(const std::vector<const ata::ErrorEntry*>& entries, std::uint64_t sectors,
                  LbaOrder read) {
    AddressFit fit;
    for (const ata::ErrorEntry* entry : entries) {
        bool covered = false;
        for (const ata::CommandSlot& slot : entry->commands) {
            const auto& operation = ata::operation_of(slot.opcode, slot.features, slot.count);
            if (kind_of_slot(slot) != Command::Slot::command) {
                continue;
            }
            if (operation.addressing == ata::Addressing::lba28) {
                fit.inside += read(slot.lba) >> 28 == 0 ? 1U : 0U;
            } else if (operation.is_48_bit()) {
                fit.inside += read(slot.lba) <= sectors ? 1U : 0U;
                covered |= read(entry->lba) - read(slot.lba) <
                           ata::sectors_moved(operation, slot.features, slot.count);
            }
        }
        fit.covered += covered ? 1U : 0U;
    }
    return fit;
}

// Both readings of the newest command's address that differ, where the corrected one is a sector.
ata::Correction correction_for(const OtherOrder& order, LogId log,
                               const std::vector<const ata::ErrorEntry*>& entries,
                               std::uint64_t sectors) {
    ata::Correction made{order.quirk, log, "addresses that do not fit the drive or their commands",
                         "addresses that fit better"};
    for (const ata::ErrorEntry* entry : entries) {
        for (const ata::CommandSlot& slot : entry->commands) {
            const auto& operation = ata::operation_of(slot.opcode, slot.features, slot.count);
            const std::uint64_t corrected = order.read(slot.lba);
            if (operation.moves_sectors() && corrected != slot.lba && corrected < sectors) {
                made.face_value = "sector " + grouped(slot.lba) + " for one command";
                made.corrected = "sector " + grouped(corrected);
            }
        }
    }
    return made;
}

std::vector<const ata::ErrorEntry*> believable_entries(const ata::ErrorLog& log,
                                                       const ata::Records& records) {
    const std::vector<std::string> implausible = implausible_entries(log, records);
    std::vector<const ata::ErrorEntry*> entries;
    for (std::size_t i = 0; i < log.entries.size(); ++i) {
        if (implausible[i].empty()) {
            entries.push_back(&log.entries[i]);
        }
    }
    return entries;
}

bool could_be_in_plain_order(const ata::Records& records, LogId id) {
    const auto log = std::ranges::find(records.error_logs, id, &ata::ErrorLog::id);
    if (log == records.error_logs.end() || log->entries.empty()) {
        return false;
    }
    const auto entries = believable_entries(*log, records);
    const std::uint64_t sectors = ata::sectors_of(records).value_or(~std::uint64_t{0});
    return !fit_of(entries, sectors, as_recorded)
                .beats(fit_of(entries, sectors, ata::as_plain_lba));
}

}  // namespace

void detect_lba_order(const ata::ErrorLog& log, Basis basis, ata::Records& records) {
    const auto entries = believable_entries(log, records);
    const std::uint64_t sectors = ata::sectors_of(records).value_or(~std::uint64_t{0});
    AddressFit best_fit = fit_of(entries, sectors, as_recorded);
    const OtherOrder* best = nullptr;
    for (const OtherOrder& order : other_orders) {
        if (order.quirk == ata::Quirk::needless_lba_reordering && basis == Basis::bytes) {
            continue;  // that is a tool's doing, and no tool has touched these
        }
        if (const AddressFit fit = fit_of(entries, sectors, order.read); fit.beats(best_fit)) {
            best_fit = fit;
            best = &order;
        }
    }
    if (best != nullptr) {
        records.corrections.push_back(correction_for(*best, log.id, entries, sectors));
    }
}

void share_lba_order(std::vector<AcquisitionAnalysis>& acquisitions) {
    constexpr LogId log = LogId::gpl(0x03);
    std::vector<ata::Records*> undecided;
    bool plain = false;
    for (AcquisitionAnalysis& acquisition : acquisitions) {
        const LogRecord* record = find_log(acquisition.evidence, log);
        if (record == nullptr || record->bytes.empty()) {
            continue;
        }
        if (lba_order_of(acquisition.evidence.ata, log) == as_recorded) {
            undecided.push_back(&acquisition.evidence.ata);
        } else {
            plain = true;
        }
    }
    for (ata::Records* records : undecided) {
        if (plain && could_be_in_plain_order(*records, log)) {
            records->corrections.push_back({ata::Quirk::plain_lba_order, log,
                                            "addresses that fit in either order",
                                            "the order that another acquisition shows"});
        }
    }
}

LbaOrder lba_order_of(const ata::Records& records, LogId log) {
    for (const ata::Correction& made : records.corrections) {
        for (const OtherOrder& order : other_orders) {
            if (made.log == log && made.quirk == order.quirk) {
                return order.read;
            }
        }
    }
    return as_recorded;
}

}  // namespace dw
