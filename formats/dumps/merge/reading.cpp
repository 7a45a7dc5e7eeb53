#include "formats/dumps/merge/reading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/ata/decode.hpp"
#include "formats/ata/directory.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/merge/gaps.hpp"
#include "formats/evidence/sameness.hpp"
#include "formats/nvme/names.hpp"

namespace dw::dumps {
namespace {

// Entries are compared from the newest, which every tool prints, and only so far back.
constexpr std::size_t compared_entries = 256;

template <typename Log>
const Log* log_among(const std::vector<Log>& logs, LogId id) {
    const auto found =
        std::find_if(logs.begin(), logs.end(), [&](const Log& log) { return log.id == id; });
    return found == logs.end() ? nullptr : &*found;
}

template <typename Log>
void move_among(std::vector<Log>& from, std::vector<Log>& to, LogId id) {
    std::erase_if(to, [&](const Log& log) { return log.id == id; });
    for (Log& log : from) {
        if (log.id == id) {
            to.insert(std::partition_point(to.begin(), to.end(),
                                           [&](const Log& other) { return other.id < id; }),
                      std::move(log));
        }
    }
}

std::string entry_name(std::size_t age) {
    return age == 0 ? "the newest entry" : fmt::format("the entry {} before the newest", age);
}

// Calls `describe` with each of the newest entries and its place from the end.
template <typename Entry, typename Describe>
void add_entries(Reading& reading, const std::vector<Entry>& entries, Describe describe) {
    reading.extent = entries.size();
    for (std::size_t back = 0; back < std::min(entries.size(), compared_entries); ++back) {
        describe(entries[entries.size() - 1 - back], back);
    }
}

// Tools undo a firmware's byte order where we may not, and the reverse. An address is the same
// here if it has the same bytes.
std::string address_bytes(std::uint64_t lba) {
    std::array<std::uint8_t, 6> bytes{};
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        bytes.at(i) = static_cast<std::uint8_t>(lba >> (8 * i));
    }
    std::sort(bytes.begin(), bytes.end());
    return to_hex(bytes);
}

void add_errors(Reading& reading, const ata::ErrorLog& log) {
    if (log.count) {
        reading.facts["the error count"] = grouped(*log.count);
    }
    add_entries(reading, log.entries, [&](const ata::ErrorEntry& entry, std::size_t) {
        if (!entry.age) {
            return;
        }
        std::string text = fmt::format("error {:02X}h, status {:02X}h at hour {} after commands",
                                       entry.error, entry.status, entry.hours);
        for (const ata::CommandSlot& command : entry.commands) {
            text += fmt::format(" {:02X}h", command.opcode);
        }
        reading.facts[entry_name(*entry.age)] = text;
        reading.details["the set of address bytes in " + entry_name(*entry.age)] =
            address_bytes(entry.lba);
    });
}

void add_attributes(Reading& reading, const ata::SmartData& data) {
    reading.extent = data.attributes.size();
    for (const ata::Attribute& attribute : data.attributes) {
        // The hours, the power cycles and the counts of bad sectors; every print gives 16 bits.
        constexpr std::array<std::uint8_t, 4> steady{5, 9, 12, 197};
        const bool exact =
            attribute.tool_unit.value_or(ata::TimeUnit::hours) == ata::TimeUnit::hours;
        if (attribute.raw && exact && std::count(steady.begin(), steady.end(), attribute.id) > 0) {
            reading.facts[fmt::format("the low word of attribute {}", attribute.id)] =
                grouped(*attribute.raw & 0xffffU);
        }
    }
}

void add_identity(Reading& reading, const DriveIdentity& drive) {
    const auto add = [&](const char* name, const std::optional<std::string>& value) {
        if (value) {
            reading.facts[name] = "\"" + comparable_name(*value) + "\"";
        }
    };
    add("the model", drive.model);
    add("the serial number", drive.serial);
    add("the firmware", drive.firmware);
    if (drive.capacity) {
        reading.facts["the capacity"] = grouped(*drive.capacity) + " bytes";
    }
    reading.extent = reading.facts.size();
}

// It adds nothing to the extent: fill_identity gives it to whichever reading is kept.
void add_security(Reading& reading, const std::optional<ata::Identify>& drive) {
    if (drive && drive->security) {
        const ata::Security& security = *drive->security;
        reading.facts["the drive's password"] = security.locked    ? "set and locked"
                                                : security.enabled ? "set"
                                                                   : "not set";
    }
}

// Self-tests have no numbers, so those in part of a ring have no known place.
bool has_every_test(const Evidence& evidence, const ata::SelfTestLog& tests) {
    const LogRecord* log = find_log(evidence, tests.id);
    return tests.ring.order_known && log != nullptr &&
           (log->basis == Basis::decoded || holds_every_page(evidence, *log) ||
            (!ata::listed_pages(evidence.ata, tests.id) && log->bytes.size() % page_size == 0));
}

void add_ata_log(Reading& reading, const Evidence& evidence, LogId id) {
    const ata::Records& ata = evidence.ata;
    if (const auto* errors = log_among(ata.error_logs, id)) {
        add_errors(reading, *errors);
    } else if (const auto* tests = log_among(ata.self_test_logs, id);
               tests && has_every_test(evidence, *tests)) {
        add_entries(reading, tests->entries, [&](const ata::SelfTest& test, std::size_t back) {
            reading.facts[entry_name(back)] = fmt::format(
                "test {:02X}h with status {:02X}h at hour {}", test.type, test.status, test.hours);
        });
    } else if (id == LogId::smart_data() && ata.smart_data) {
        add_attributes(reading, *ata.smart_data);
    } else if (id.is_ata_log(0x04) && ata.statistics) {
        reading.extent = ata.statistics->values.size();
        for (const ata::Statistic& statistic : ata.statistics->values) {
            if (statistic.page == 1 && statistic.offset == 16) {
                reading.facts["the power-on time"] = fmt::format("{} hours", statistic.value);
            }
        }
    } else if (id.is_ata_log(0x0c) && ata.pending_defects) {
        reading.extent = ata.pending_defects->entries.size();
        reading.facts["the number of defects"] = grouped(ata.pending_defects->count);
    } else if (id.is_ata_log(0x09) && ata.selective) {
        reading.extent = ata.selective->spans.size();
    } else if (id.is_ata_log(0xa6) && ata.farm && ata.farm->power_on_hours) {
        reading.extent = 1;
        reading.facts["the power-on time"] =
            fmt::format("{} hours", ata.farm->power_on_hours->count());
    } else if (const auto& sct = ata.sct_status;
               sct && sct->id == id && sct->filled_by_write_same) {
        reading.facts["the mark of a filled drive"] =
            *sct->filled_by_write_same ? "set" : "not set";
    }
}

void add_nvme_log(Reading& reading, const nvme::Records& nvme, LogId id) {
    if (id == LogId::nvme(0x01) && nvme.errors) {
        add_entries(reading, nvme.errors->entries, [&](const nvme::ErrorEntry& entry, std::size_t) {
            reading.facts[entry_name(entry.slot)] =
                fmt::format("error {} with status {:04X}h", entry.number, entry.status >> 1U);
        });
    } else if (id == LogId::nvme(0x06) && nvme.self_tests) {
        add_entries(
            reading, nvme.self_tests->entries, [&](const nvme::SelfTest& test, std::size_t back) {
                reading.facts[entry_name(back)] = fmt::format("test {} with result {} at hour {}",
                                                              test.type, test.result, test.hours);
            });
    } else if (id == LogId::nvme(0x02) && nvme.health) {
        const auto add = [&](const char* name, const std::optional<nvme::Count>& count) {
            if (count && !count->oversized) {
                reading.facts[name] = grouped(count->value);
            }
        };
        add("the number of power-on hours", nvme.health->power_on_hours);
        add("the number of power cycles", nvme.health->power_cycles);
        add("the number of media errors", nvme.health->media_errors);
        reading.extent = reading.facts.size();
    } else if (id == nvme::firmware_log_id && nvme.firmware) {
        reading.extent = nvme.firmware->slots.size();
        reading.facts["the slot that runs"] = grouped(nvme.firmware->active);
        for (const nvme::FirmwareLog::Slot& slot : nvme.firmware->slots) {
            reading.facts[fmt::format("the firmware in slot {}", slot.number)] =
                "\"" + comparable_name(slot.revision) + "\"";
        }
    } else if (id == nvme::event_log_id && nvme.events) {
        reading.extent = nvme.events->events.size();
        reading.facts["the number of events"] = grouped(nvme.events->stated_events);
    } else if (id == nvme::sanitize_log_id && nvme.sanitize) {
        const bool any = (nvme.sanitize->status & 7U) != 0;
        reading.extent = any ? 1 : 0;
        reading.facts["the latest sanitize"] =
            any ? fmt::format("\"{}: {}\"", nvme::sanitize_action_name(nvme.sanitize->command),
                              nvme::sanitize_result_name(nvme.sanitize->status))
                : "none";
    }
}

void move_nvme_records(LogId id, nvme::Records& from, nvme::Records& to) {
    if (id == LogId::nvme_identify()) {
        to.controller = std::move(from.controller);
    } else if (id == LogId::nvme_namespace()) {
        to.first_namespace = from.first_namespace;
    } else if (id.address == 0x01) {
        to.errors = std::move(from.errors);
    } else if (id.address == 0x02) {
        to.health = from.health;
    } else if (id.address == 0x03) {
        to.firmware = std::move(from.firmware);
    } else if (id.address == 0x06) {
        to.self_tests = std::move(from.self_tests);
    } else if (id.address == 0x0d) {
        to.events = std::move(from.events);
    } else if (id.address == 0x81) {
        to.sanitize = from.sanitize;
    }
}

}  // namespace

Reading reading_of(const Evidence& evidence, LogId log) {
    Reading reading;
    if (log == LogId::identify() || log == LogId::nvme_identify()) {
        add_identity(reading, identity_of(evidence));
        add_security(reading, evidence.ata.identify);
    } else if (log.is_nvme()) {
        add_nvme_log(reading, evidence.nvme, log);
    } else {
        add_ata_log(reading, evidence, log);
    }
    return reading;
}

std::optional<std::string> first_difference(const Reading& first, const Reading& second) {
    // Backwards, since a count or the newest entry says more than an older entry.
    for (auto fact = first.facts.rbegin(); fact != first.facts.rend(); ++fact) {
        const auto other = second.facts.find(fact->first);
        if (other != second.facts.end() && other->second != fact->second) {
            return fmt::format("{} is {} in the first and {} in the second", fact->first,
                               fact->second, other->second);
        }
    }
    for (const auto& [name, value] : first.details) {
        if (const auto other = second.details.find(name);
            other != second.details.end() && other->second != value) {
            return fmt::format("{} differs", name);
        }
    }
    return std::nullopt;
}

std::optional<std::size_t> first_differing_byte(const LogBytes& first, const LogBytes& second) {
    const auto& held = first.extents();
    for (const LogBytes::Extent& extent : second.extents()) {
        const std::size_t end = extent.offset + extent.bytes.size();
        auto other = std::partition_point(held.begin(), held.end(), [&](const LogBytes::Extent& e) {
            return e.offset + e.bytes.size() <= extent.offset;
        });
        for (; other != held.end() && other->offset < end; ++other) {
            const std::size_t stop = std::min(end, other->offset + other->bytes.size());
            for (std::size_t at = std::max(extent.offset, other->offset); at < stop; ++at) {
                if (extent.bytes[at - extent.offset] != other->bytes[at - other->offset]) {
                    return at;
                }
            }
        }
    }
    return std::nullopt;
}

bool changes_by_itself(LogId log) {
    return log == LogId::smart_data() || log == LogId::identify() || log == LogId::nvme(0x02) ||
           log.is_ata_log(0x04) || log.is_ata_log(0x11) || log.is_ata_log(0xa6) ||
           log.is_ata_log(0xe0);
}

bool fill_identity(ata::Identify& kept, const ata::Identify& other) {
    bool filled = false;
    const auto fill = [&](auto ata::Identify::*field) {
        if (!(kept.*field) && other.*field) {
            kept.*field = other.*field;
            filled = true;
        }
    };
    fill(&ata::Identify::security);
    fill(&ata::Identify::smart_supported);
    fill(&ata::Identify::smart_enabled);
    fill(&ata::Identify::wwn);
    fill(&ata::Identify::rotation);
    return filled;
}

void move_records(LogId log, Evidence& from, Evidence& to) {
    ata::Records& source = from.ata;
    ata::Records& target = to.ata;
    std::erase_if(target.corrections, [&](const ata::Correction& made) { return made.log == log; });
    move_among(source.directories, target.directories, log);
    move_among(source.error_logs, target.error_logs, log);
    move_among(source.self_test_logs, target.self_test_logs, log);
    if (log.is_nvme()) {
        move_nvme_records(log, from.nvme, to.nvme);
    } else if (log == LogId::identify()) {
        target.identify = source.identify;  // fill_identity may still need it
    } else if (log == LogId::smart_data()) {
        target.smart_data = std::move(source.smart_data);
    } else if (log == LogId::smart_thresholds()) {
        target.thresholds = std::move(source.thresholds);
    } else if (log.is_ata_log(0x04) && source.statistics) {
        ata::keep_fuller(target.statistics, *source.statistics);
    } else if (log.is_ata_log(0x09)) {
        target.selective = std::move(source.selective);
    } else if (log.is_ata_log(0x0c)) {
        target.pending_defects = std::move(source.pending_defects);
    } else if (log.is_ata_log(0x11)) {
        target.phy_counters = std::move(source.phy_counters);
    } else if (log.is_ata_log(0xa6)) {
        target.farm = std::move(source.farm);
    } else if (log.is_ata_log(0xe0) && source.sct_status) {
        ata::keep_fuller(target.sct_status, *source.sct_status);
    }
}

}  // namespace dw::dumps
