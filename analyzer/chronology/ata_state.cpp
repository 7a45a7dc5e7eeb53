#include "analyzer/chronology/ata_state.hpp"

#include <fmt/core.h>

#include <array>

#include "formats/ata/phy_counters.hpp"
#include "formats/ata/smart_data.hpp"
#include "formats/ata/statistics.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

// A statistic and an attribute may count in different units, so each has its own key.
struct CounterRow {
    std::string_view key;
    std::string_view label;
    std::uint8_t page_or_attribute;
    std::uint16_t offset;  // 0 for an attribute
};

constexpr std::array<CounterRow, 9> counter_rows{{
    {"power_cycles", "Power cycles", 12, 0},
    {"power_on_resets", "Power-on resets", 1, 8},
    {"sectors_written", "Sectors written", 1, 24},
    {"write_commands", "Write commands", 1, 32},
    {"sectors_read", "Sectors read", 1, 40},
    {"attribute_241", "Data written, in the maker's unit (attribute 241)", 241, 0},
    {"reallocated_sectors", "Sectors replaced by spares", 3, 32},
    {"reported_uncorrectable", "Unreadable data reported", 4, 8},
    {"interface_crc_errors", "Cable or connection errors", 6, 24},
}};

std::string security_state(const ata::Security& security) {
    if (!security.supported) {
        return "not supported";
    }
    return fmt::format("{}{}{}{}", security.enabled ? "password set" : "no password set",
                       security.locked ? ", locked" : "", security.frozen ? ", frozen" : "",
                       security.attempts_exhausted ? ", unlock attempts used up" : "");
}

void add_identity_facts(const ata::Identify& identify, std::vector<Fact>& facts) {
    if (identify.rotation) {
        facts.push_back({"medium", "Kind of drive",
                         identify.rotation == 1 ? "solid state"
                                                : "disk, " + grouped(*identify.rotation) + " rpm"});
    }
    if (identify.security) {
        facts.push_back({"security", "Password protection", security_state(*identify.security)});
    }
    if (identify.smart_enabled) {
        facts.push_back({"smart_enabled", "Self-monitoring switched on", *identify.smart_enabled});
    }
}

void add_link_facts(const std::vector<ata::PhyCounter>& counters, std::vector<Fact>& facts) {
    std::vector<std::string> events;
    for (const ata::PhyCounter& counter : counters) {
        if (counter.value != 0 && !bit(counter.id, 15)) {
            events.push_back(fmt::format("{}: {}{}", ata::phy_counter_name(counter.id),
                                         counter.saturated ? "at least " : "",
                                         grouped(counter.value)));
        }
    }
    if (!counters.empty()) {
        facts.push_back({"link_events", "Link events since power-on",
                         events.empty() ? "none" : join(events, "; ")});
    }
}

void add_sct_facts(const ata::SctStatus& status, std::vector<Fact>& facts) {
    if (status.temperature) {
        facts.push_back({"temperature", "Temperature, °C", std::int64_t{*status.temperature}});
    }
    if (status.lifetime_min) {
        facts.push_back({"lowest_temperature", "Lowest temperature ever, °C",
                         std::int64_t{*status.lifetime_min}});
    }
    if (status.lifetime_max) {
        facts.push_back({"highest_temperature", "Highest temperature ever, °C",
                         std::int64_t{*status.lifetime_max}});
    }
}

}  // namespace

std::vector<Counter> ata_counters(const ata::Records& records, std::uint32_t acquisition) {
    std::vector<Counter> counters;
    for (const CounterRow& row : counter_rows) {
        if (row.offset == 0) {
            const ata::Attribute* attribute = ata::find_attribute(records, row.page_or_attribute);
            if (attribute != nullptr && attribute->raw) {
                counters.push_back({row.key,
                                    row.label,
                                    *attribute->raw,
                                    {acquisition, LogId::smart_data(), attribute->origin}});
            }
        } else if (const auto* found =
                       ata::find_statistic(records, row.page_or_attribute, row.offset)) {
            counters.push_back({row.key,
                                row.label,
                                static_cast<std::uint64_t>(found->value),
                                {acquisition, records.statistics->id, found->origin}});
        }
    }
    return counters;
}

std::vector<Fact> ata_state(const ata::Records& records) {
    std::vector<Fact> facts;
    if (records.identify) {
        add_identity_facts(*records.identify, facts);
    }
    if (records.smart_healthy) {
        facts.push_back({"healthy", "Passes its own health check", *records.smart_healthy});
    }
    if (records.native_max) {
        facts.push_back({"native_sectors", "Native size, sectors", records.native_max->value + 1});
    }
    if (records.dco_max) {
        facts.push_back({"factory_sectors", "Factory size, sectors", records.dco_max->value + 1});
    }
    if (records.sct_status) {
        add_sct_facts(*records.sct_status, facts);
    }
    add_link_facts(records.phy_counters, facts);
    if (records.selective && !records.selective->spans.empty()) {
        std::vector<std::string> spans;
        for (const auto& span : records.selective->spans) {
            spans.push_back(grouped(span.first.value) + " to " + grouped(span.last.value));
        }
        facts.push_back(
            {"selective_spans", "Sectors chosen for a selective test", join(spans, "; ")});
    }
    if (records.farm && !records.farm->serial.empty()) {
        facts.push_back({"farm_serial", "Serial number in the FARM log", records.farm->serial});
    }
    if (records.farm && !records.farm->assembly_date.empty()) {
        facts.push_back(
            {"assembly_date", "Assembly date as stored (YYWW)", records.farm->assembly_date});
    }
    return facts;
}

}  // namespace dw
