#include "analyzer/acquire/changes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "analyzer/acquire/ata_procedure.hpp"
#include "analyzer/acquire/readings.hpp"
#include "formats/ata/smart_data.hpp"
#include "formats/ata/statistics.hpp"
#include "formats/base/text.hpp"

namespace dw::acquire {
namespace {

using Counters = std::vector<std::pair<std::string, std::uint64_t>>;

void add_ata_counters(const ata::Records& records, Counters& counters) {
    constexpr std::array<std::pair<std::uint8_t, std::string_view>, 6> attributes{{
        {9, "power-on time"},
        {12, "power cycles"},
        {4, "spindle starts"},
        {5, "reallocated sectors"},
        {197, "pending sectors"},
        {199, "link CRC errors"},
    }};
    for (const auto& [id, name] : attributes) {
        if (const auto* attribute = ata::find_attribute(records, id); attribute && attribute->raw) {
            counters.emplace_back(fmt::format("{} (attribute {}, raw)", name, id), *attribute->raw);
        }
    }
    constexpr std::array<std::pair<std::uint16_t, std::string_view>, 4> statistics{{
        {16, "power-on hours"},
        {8, "power-on resets"},
        {24, "sectors written"},
        {40, "sectors read"},
    }};
    for (const auto& [offset, name] : statistics) {
        if (const auto* statistic = ata::find_statistic(records, 1, offset)) {
            counters.emplace_back(name, statistic->value);
        }
    }
    for (const ata::ErrorLog& log : records.error_logs) {
        if (log.count) {
            counters.emplace_back(fmt::format("errors logged ({})", to_string(log.id)), *log.count);
        }
    }
    for (const ata::PhyCounter& counter : records.phy_counters) {
        if (counter.id == 0x00a) {
            counters.emplace_back("link resets", counter.value);
        }
    }
}

void add_nvme_counters(const nvme::Health& health, Counters& counters) {
    using Field = std::optional<nvme::Count> nvme::Health::*;
    constexpr std::array<std::pair<Field, std::string_view>, 7> fields{{
        {&nvme::Health::power_on_hours, "power-on hours"},
        {&nvme::Health::power_cycles, "power cycles"},
        {&nvme::Health::unsafe_shutdowns, "unsafe shutdowns"},
        {&nvme::Health::units_written, "data units written"},
        {&nvme::Health::units_read, "data units read"},
        {&nvme::Health::media_errors, "media errors"},
        {&nvme::Health::error_entries, "errors logged"},
    }};
    for (const auto& [field, name] : fields) {
        if (const auto& count = health.*field; count && !count->oversized) {
            counters.emplace_back(name, count->value);
        }
    }
}

Counters counters_in(LogId log, const LogBytes& bytes) {
    Evidence evidence;
    put_log(evidence, {.id = log, .bytes = bytes});
    decode_logs(evidence);
    Counters counters;
    add_ata_counters(evidence.ata, counters);
    if (evidence.nvme.health) {
        add_nvme_counters(*evidence.nvme.health, counters);
    }
    return counters;
}

bool reached_the_drive(const Outcome& outcome) {
    return outcome.status != Status::rejected && outcome.status != Status::denied &&
           outcome.status != Status::no_pass_through;
}

std::string named_log(LogId log) {
    return fmt::format("{} ({})", title(log), to_string(log));
}

std::string clearing_effect(LogId log, const Outcome& outcome) {
    const bool stream = !log.is_ata_log(0x10);
    if (outcome.ok()) {
        return fmt::format("Reading the {} {}.", named_log(log),
                           stream ? "emptied it on the drive"
                                  : "ended any error state of the drive's command queue");
    }
    return fmt::format("The {} was asked for once, but {}. That may have {}.", named_log(log),
                       explain(outcome),
                       stream ? "emptied it" : "ended an error state of the drive's command queue");
}

std::optional<std::string> event_context_effect(const Journal& journal) {
    std::optional<bool> released;
    for (const auto& [request, outcome] : journal.exchanges) {
        if (request.operation == Operation::nvme_establish_events) {
            released = false;
        } else if (request.operation == Operation::nvme_release_events) {
            released = outcome.ok();
        }
    }
    if (!released) {
        return std::nullopt;
    }
    return fmt::format(
        "The controller was asked to hold a snapshot of the persistent event log. {}",
        *released ? "It was released afterwards."
                  : "No release is confirmed, so it may hold one until it is reset.");
}

}  // namespace

std::vector<CounterChange> counter_changes(const Journal& journal, const Evidence& evidence) {
    // Where the first of a pair is present, the second holds the same counters.
    const auto present = [&](LogId one, std::optional<LogId> other = {}) -> const LogRecord* {
        for (const LogId id : {one, other.value_or(one)}) {
            if (const LogRecord* log = find_log(evidence, id); log && log->bytes.page(0)) {
                return log;
            }
        }
        return nullptr;
    };
    std::vector<CounterChange> changes;
    for (const LogRecord* log :
         {present(LogId::gpl(0x04), LogId::smart(0x04)), present(LogId::smart_data()),
          present(LogId::gpl(0x03), LogId::smart(0x01)), present(LogId::gpl(0x11)),
          present(nvme::health_log_id)}) {
        if (log == nullptr) {
            continue;
        }
        const LogBytes closing = readings_of(journal, log->id).closing;
        const auto first = closing.page(0);
        const bool usable = first && !first->all_zero() && !fails_checksum(log->id, 0, *first);
        const Counters at_end = usable ? counters_in(log->id, closing) : Counters{};
        for (const auto& counter : counters_in(log->id, log->bytes)) {
            const auto same = std::find_if(at_end.begin(), at_end.end(), [&](const auto& other) {
                return other.first == counter.first;
            });
            changes.push_back({counter.first, counter.second,
                               same == at_end.end() ? std::nullopt : std::optional(same->second)});
        }
    }
    return changes;
}

std::vector<std::string> effects_of(const Journal& journal) {
    std::vector<std::string> effects;
    std::size_t timeouts = 0;
    std::size_t failures = 0;
    bool saved_attributes = false;
    bool dropped_notifications = false;
    for (const auto& [request, outcome] : journal.exchanges) {
        if (!reached_the_drive(outcome)) {
            continue;
        }
        if (request.log && is_clearing_log(*request.log)) {
            effects.push_back(clearing_effect(*request.log, outcome));
        }
        timeouts += outcome.status == Status::timeout ? 1U : 0U;
        failures += outcome.status == Status::aborted || outcome.status == Status::failed ? 1U : 0U;
        saved_attributes |= request.operation == Operation::smart_read_data;
        dropped_notifications |= request.operation == Operation::nvme_get_log &&
                                 request.cdb.size() == 64 && !bit(request.cdb[41], 7);
    }
    if (saved_attributes) {
        effects.emplace_back(
            "When its SMART attributes were read, the drive may have saved them to its own "
            "reserved area.");
    }
    if (dropped_notifications) {
        effects.emplace_back(
            "The controller is older than NVMe 1.3, so reading its logs dropped any pending "
            "notification about them.");
    }
    if (failures > 0) {
        effects.push_back(
            fmt::format("The drive refused or failed {}, and may have logged that as an error.",
                        counted(failures, "command")));
    }
    if (timeouts > 0) {
        effects.push_back(
            fmt::format("{} timed out. The system then resets the drive, which can empty the logs "
                        "that it keeps only while powered.",
                        counted(timeouts, "command")));
    }
    effects.insert(effects.end(), journal.effects.begin(), journal.effects.end());
    if (const auto effect = event_context_effect(journal)) {
        effects.push_back(*effect);
    }
    if (std::string left = left_behind(journal); !left.empty()) {
        effects.push_back(std::move(left));
    }
    return effects;
}

std::string left_behind(const Journal& journal) {
    std::vector<std::string> names;
    for (const LogNote& note : journal.notes) {
        if (note.text == left_by_choice) {
            names.push_back("the " + named_log(note.log));
        }
    }
    if (names.empty()) {
        return {};
    }
    return fmt::format(
        "Left unread, because reading would change the drive: {}. Power-off loses "
        "what {}.",
        listed(names), names.size() == 1 ? "it holds" : "they hold");
}

}  // namespace dw::acquire
