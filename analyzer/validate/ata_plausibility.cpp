#include "analyzer/validate/ata_plausibility.hpp"

#include <algorithm>
#include <bit>

#include "formats/ata/error_log.hpp"
#include "formats/ata/identify.hpp"
#include "formats/ata/opcodes.hpp"
#include "formats/ata/self_test_log.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

// Real entries show one or two of these signs on many healthy drives; random bytes show more.
constexpr std::size_t signs_of_garbage = 3;
constexpr std::size_t signs_of_garbage_test = 2;  // a self-test has fewer fields to show them

struct Signs {
    std::size_t count = 0;
    std::vector<std::string> reasons;

    void add(bool shown, std::string_view reason) {
        if (shown) {
            ++count;
            reasons.emplace_back(reason);
        }
    }
};

bool is_filled_with(const ata::CommandSlot& slot, std::uint8_t byte) {
    const bool stamp_too = !slot.uptime || slot.uptime->count() == byte * 0x0101'0101LL;
    return slot.control == byte && slot.opcode == byte && slot.device == byte &&
           (slot.count & 0xff) == byte && stamp_too;
}

// SanDisk and WD SSDs ship with slots stamped 11111111h, 22222222h and so on.
bool is_factory_pattern(const ata::CommandSlot& slot) {
    return slot.opcode == 0 && slot.device == 0 && slot.lba == 0 && slot.uptime &&
           slot.uptime->count() != 0 && slot.uptime->count() % 0x1111'1111 == 0;
}

bool is_nonsense(const ata::CommandSlot& slot) {
    if (kind_of_slot(slot) == Command::Slot::hardware_reset || is_factory_pattern(slot)) {
        return false;
    }
    const ata::Operation& operation = ata::operation_of(slot.opcode, slot.features, slot.count);
    if (slot.opcode == 0x00 || slot.opcode == 0x08) {
        // NOP and resets take no arguments; a reset leaves 1 in the count and LBA registers.
        return kind_of_slot(slot) != Command::Slot::software_reset && slot.lba > 1 &&
               slot.count > 1;
    }
    return operation.effect == ata::Effect::unknown;
}

// In whichever order its bytes are read.
bool is_far_outside(const ata::CommandSlot& slot, std::uint64_t sectors) {
    return kind_of_slot(slot) == Command::Slot::command &&
           ata::operation_of(slot.opcode, slot.features, slot.count).is_48_bit() &&
           std::min({slot.lba, ata::as_plain_lba(slot.lba), ata::as_interleaved_lba(slot.lba)}) /
                   2 >
               sectors;
}

Signs signs_in(const ata::ErrorEntry& entry, const ata::ErrorLog& log,
               std::optional<std::uint64_t> sectors) {
    const bool error_flag = bit(entry.status, 0);
    const bool reports_reset = !entry.commands.empty() &&
                               kind_of_slot(entry.commands.back()) != Command::Slot::command &&
                               kind_of_slot(entry.commands.back()) != Command::Slot::garbage;
    const unsigned state = entry.state.value_or(0) & 15U;

    Signs signs;
    signs.add((entry.status & 0xc1) == 0 || entry.status == 0xff,
              "its status is not a possible one");
    signs.add(!error_flag && entry.error == 0 && !reports_reset, "it records no error");
    signs.add(std::popcount(entry.error) >= 4 || (entry.error & 0x28) != 0,
              "its error bits do not fit a fixed disk");
    signs.add(state >= 5 && state <= 10, "its state is a reserved value");
    signs.add(is_filler_pattern(PowerOnHours{entry.hours}) || (entry.hours == 0 && !error_flag),
              "its hour is filler");
    signs.add(log.count && entry.age && *entry.age >= *log.count,
              "the log's count does not cover it");
    // One sign however many: a host that follows a damaged partition table asks again and again.
    signs.add(sectors && std::ranges::any_of(entry.commands,
                                             [&](const ata::CommandSlot& slot) {
                                                 return is_far_outside(slot, *sectors);
                                             }),
              "it has an address far beyond the drive");
    const auto nonsense =
        static_cast<std::size_t>(std::ranges::count_if(entry.commands, is_nonsense));
    if (nonsense > 0) {
        signs.count += nonsense;
        signs.reasons.push_back(std::to_string(nonsense) + " of its commands " +
                                (nonsense == 1 ? "is" : "are") + " nonsense");
    }
    return signs;
}

Signs signs_in(const ata::SelfTest& test) {
    const auto is_fill = [](std::uint64_t value) {
        return value == 0x00ff || value == 0xff00 || value == 0xffff;
    };
    const bool running = ata::self_test_result(test.status) == ata::TestResult::running;
    Signs signs;
    signs.add(ata::is_reserved_test_type(test.type), "its type is a reserved value");
    signs.add(
        (test.status & 15U) > 10 || ata::self_test_result(test.status) == ata::TestResult::unknown,
        "its status is not a possible one");
    signs.add(is_fill(test.hours) && !(running && test.type != 0 && test.hours == 0xffff),
              "its hour is a fill pattern");
    signs.add(test.lba && is_fill(test.lba->value), "its address is a fill pattern");
    signs.add(test.type > 4 && (test.type == test.hours >> 8 || test.type == (test.hours & 0xff)) &&
                  test.type != 0xff,
              "its hour repeats its type");
    return signs;
}

// Among garbage, an entry that looks nearly right is most likely garbage too.
std::vector<std::string> reasons_for_disbelief(std::vector<Signs> signs, std::size_t enough) {
    const auto garbage =
        std::ranges::count_if(signs, [=](const Signs& s) { return s.count >= enough; });
    const bool among_garbage = 2 * static_cast<std::size_t>(garbage) >= signs.size();
    std::vector<std::string> reasons(signs.size());
    for (std::size_t i = 0; i < signs.size(); ++i) {
        if (among_garbage && signs[i].count > 0 && signs[i].count < enough) {
            signs[i].reasons.emplace_back("half or more of its log is not believable");
        } else if (signs[i].count < enough) {
            continue;
        }
        reasons[i] = listed(signs[i].reasons);
    }
    return reasons;
}

}  // namespace

Command::Slot kind_of_slot(const ata::CommandSlot& slot) {
    if (is_filled_with(slot, 0xff) || is_filled_with(slot, 0xaa) || is_factory_pattern(slot)) {
        return Command::Slot::garbage;
    }
    if (slot.control == 0xff) {
        return Command::Slot::hardware_reset;
    }
    // Samsung SSDs keep the queue tag in the control byte, so bit 2 beside a real command is no
    // reset. Other drives leave stale registers beside one, with the usual control bits.
    const ata::Operation& operation = ata::operation_of(slot.opcode, slot.features, slot.count);
    const bool is_command = slot.opcode != 0 && operation.effect != ata::Effect::unknown;
    const bool plain_reset = (slot.control & 0x75) == 0x04 && !operation.is_queued();
    if (bit(slot.control, 2) && (plain_reset || (!is_command && slot.lba <= 1))) {
        return Command::Slot::software_reset;
    }
    return Command::Slot::command;
}

std::vector<std::string> implausible_entries(const ata::ErrorLog& log,
                                             const ata::Records& records) {
    const auto sectors = ata::sectors_of(records);
    std::vector<Signs> signs;
    signs.reserve(log.entries.size());
    for (const ata::ErrorEntry& entry : log.entries) {
        signs.push_back(signs_in(entry, log, sectors));
    }
    return reasons_for_disbelief(std::move(signs), signs_of_garbage);
}

std::vector<std::string> implausible_entries(const ata::SelfTestLog& log) {
    std::vector<Signs> signs;
    signs.reserve(log.entries.size());
    for (const ata::SelfTest& test : log.entries) {
        signs.push_back(signs_in(test));
    }
    std::vector<std::string> reasons =
        reasons_for_disbelief(std::move(signs), signs_of_garbage_test);
    // Between runs of FFh lie runs of zeros, which read as tests that passed in hour 0.
    const bool has_garbage = std::ranges::any_of(reasons, [](const auto& r) { return !r.empty(); });
    for (std::size_t i = 0; has_garbage && i < reasons.size(); ++i) {
        const ata::SelfTest& test = log.entries[i];
        if (reasons[i].empty() && test.hours == 0 && (test.type == 0 || test.type == 0xff)) {
            reasons[i] = "it is blank, in a log that holds garbage";
        }
    }
    return reasons;
}

bool is_filler_pattern(PowerOnHours stamp) {
    return stamp.count() == 0xeeee || stamp.count() == 0xabcd || stamp.count() == 0xffff;
}

}  // namespace dw
