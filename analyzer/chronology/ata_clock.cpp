#include "analyzer/chronology/ata_clock.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/ata/smart_data.hpp"
#include "formats/ata/statistics.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

using namespace std::chrono_literals;

// Nearly 23 years of running. The public samples reach 118,824.
constexpr PowerOnHours longest_life = 200'000h;

struct ClockUnit {
    ata::TimeUnit unit;
    std::uint64_t per_hour;
    std::string_view name;
};

constexpr std::array<ClockUnit, 3> smaller_units{{
    {ata::TimeUnit::minutes, 60, "minutes"},
    {ata::TimeUnit::half_minutes, 120, "half-minutes"},
    {ata::TimeUnit::seconds, 3600, "seconds"},
}};

std::string counted_hours(PowerOnHours hours) {
    return counted(static_cast<std::uint64_t>(hours.count()), "hour");
}

// A reading's name as a sentence needs it.
std::string phrase_for(const Clock::Reading& reading) {
    return reading.name == Clock::attribute_9 ? std::string(reading.name)
           : reading.name == Clock::farm      ? "the FARM log"
                                              : "the " + std::string(reading.name);
}

std::string remark_on(const Clock::Reading& reading) {
    return reading.remark.empty()
               ? ""
               : fmt::format(" The raw value of {} is {}. {}", phrase_for(reading),
                             grouped(reading.raw), reading.remark);
}

// What the other evidence says about the clock.
struct ClockWitnesses {
    std::optional<PowerOnHours> stamp;    // the highest in the logs
    std::optional<PowerOnHours> counter;  // the statistic, or else FARM

    [[nodiscard]] bool allow(PowerOnHours hours) const {
        return hours <= longest_life && (!stamp || *stamp <= hours + 1h);
    }
    [[nodiscard]] bool counter_confirms(PowerOnHours hours) const {
        return counter && allow(hours) && abs(hours - *counter) <= std::max(2h, *counter / 100);
    }
    // A test or error at nearly the present hour, in a life long enough to rule out chance.
    [[nodiscard]] bool stamp_confirms(PowerOnHours hours, int percent) const {
        return stamp && *stamp >= 20h && allow(hours) && hours - *stamp <= hours * percent / 100;
    }
};

Clock::Reading plain_reading(std::string_view name, const Source& source, std::uint64_t raw) {
    Clock::Reading reading{.name = name, .source = source, .raw = raw};
    if (raw == 0) {
        reading.remark = "It is 0, as on drives that do not keep it.";
    } else if (PowerOnHours{raw} > longest_life) {
        reading.remark = "It is too high to be hours.";
    } else {
        reading.hours = PowerOnHours{raw};
    }
    return reading;
}

struct AttributeReading {
    std::optional<PowerOnHours> hours;
    std::string remark;
    std::optional<PowerOnHours> alternative;  // in another unit, where nothing rules that out
};

// Many makers keep the hours in the low three or four bytes, and other data above.
std::optional<PowerOnHours> unpacked_hours(std::uint64_t raw, const ClockWitnesses& witnesses) {
    const PowerOnHours low_32{raw & 0xffff'ffff};
    const PowerOnHours low_24{raw & 0xff'ffff};
    if (low_32 <= longest_life) {
        return low_32;
    }
    // With only the fourth byte above them, the bytes could as well be a count of seconds.
    const bool surely_packed = raw >> 32 != 0 || witnesses.counter_confirms(low_24);
    return low_24 <= longest_life && surely_packed ? std::optional(low_24) : std::nullopt;
}

AttributeReading in_unit(std::uint64_t raw, const ClockUnit& unit, std::string_view because) {
    return {PowerOnHours{raw / unit.per_hour},
            fmt::format("It counts {}, {}.", unit.name, because)};
}

// Another tool took the value for a smaller unit, going by the model's name alone.
AttributeReading weigh_tool_unit(std::uint64_t raw, const ClockUnit& unit,
                                 std::optional<PowerOnHours> as_hours,
                                 const ClockWitnesses& witnesses) {
    const PowerOnHours scaled{raw / unit.per_hour};
    if (witnesses.allow(scaled)) {
        AttributeReading reading = in_unit(raw, unit, "as the dumping tool took it");
        if (as_hours && !witnesses.stamp_confirms(scaled, 10)) {
            reading.alternative = as_hours;
        }
        return reading;
    }
    const std::string refuted =
        fmt::format("The dumping tool took it for {}, or {}, but the logs hold later stamps",
                    unit.name, counted_hours(scaled));
    if (as_hours && witnesses.allow(*as_hours)) {
        return {as_hours, refuted + ". Read as hours, it fits them.", scaled};
    }
    return {std::nullopt, refuted + ", and it fits them in no other unit."};
}

AttributeReading read_attribute_9(const ata::Attribute& attribute,
                                  const ClockWitnesses& witnesses) {
    const std::uint64_t raw = attribute.raw.value_or(0);
    const auto as_hours = unpacked_hours(raw, witnesses);
    const bool packed = as_hours && *as_hours != PowerOnHours{raw};
    AttributeReading plain{as_hours, packed ? "Its upper bytes hold other data." : ""};
    if (as_hours == 0h) {
        return {std::nullopt, packed ? "Its low bytes, which hold the hours, are 0."
                                     : "It is 0, as on drives that do not keep it."};
    }
    if (as_hours && (packed || witnesses.counter_confirms(*as_hours))) {
        return plain;
    }
    for (const ClockUnit& unit : smaller_units) {
        if (witnesses.counter_confirms(PowerOnHours{raw / unit.per_hour})) {
            return in_unit(raw, unit, "as the drive's other counter shows");
        }
    }
    for (const ClockUnit& unit : smaller_units) {
        if (attribute.tool_unit == unit.unit) {
            return weigh_tool_unit(raw, unit, as_hours, witnesses);
        }
    }
    for (const ClockUnit& unit : smaller_units) {
        const PowerOnHours scaled{raw / unit.per_hour};
        if (!as_hours && !witnesses.counter && witnesses.stamp_confirms(scaled, 25)) {
            return in_unit(raw, unit, "as the newest stamps in the logs show");
        }
        if (as_hours && !witnesses.counter && witnesses.stamp_confirms(scaled, 2)) {
            return {as_hours,
                    fmt::format("Taken as {}, it would match the newest stamps in the logs.",
                                unit.name),
                    scaled};
        }
    }
    // Few drives run this long, but one that counts minutes gets here in seven weeks.
    const bool unconfirmed = !witnesses.counter && attribute.tool_name.empty() &&
                             witnesses.allow(PowerOnHours{raw / 60});
    if (as_hours > 65'535h && unconfirmed) {
        return {as_hours, "Nothing confirms so many hours, and some drives count minutes.",
                PowerOnHours{raw / 60}};
    }
    if (!as_hours) {
        plain.remark = "It is too high to be hours, and nothing shows another unit.";
    }
    return plain;
}

// A counter may stop while the drive sleeps, but none runs ahead, so the higher is the truer.
// FARM outlives a reset of the clock that stamps the logs, so it serves only as the last resort.
const Clock::Reading* best_reading(const std::vector<Clock::Reading>& readings) {
    const Clock::Reading* best = nullptr;
    for (const Clock::Reading& reading : readings) {
        const bool higher =
            best != nullptr && reading.name != Clock::farm && reading.hours > best->hours;
        if (reading.hours && (best == nullptr || higher)) {
            best = &reading;
        }
    }
    return best;
}

void explain_choice(Clock& clock, const Clock::Reading& chosen, const ClockWitnesses& witnesses) {
    clock.hours = chosen.hours;
    clock.chosen = chosen.name;
    clock.reason = fmt::format("The clock is taken from {}: {}.", phrase_for(chosen),
                               counted_hours(*chosen.hours));
    for (const Clock::Reading& reading : clock.readings) {
        if (&reading == &chosen || !reading.hours) {
            clock.reason += remark_on(reading);
            continue;
        }
        clock.reason += fmt::format(" By comparison, {} {} {}.", phrase_for(reading),
                                    clocks_agree(*reading.hours, *chosen.hours) ? "agrees, with"
                                    : reading.hours < chosen.hours              ? "lags, with"
                                                                                : "is ahead, with",
                                    counted_hours(*reading.hours));
        if (reading.hours < clock.at_least.value_or(*chosen.hours) &&
            witnesses.allow(*reading.hours)) {
            clock.at_least = reading.hours;
        }
    }
}

}  // namespace

bool clocks_agree(PowerOnHours a, PowerOnHours b) {
    return abs(a - b) <= 2h;
}

Clock ata_clock(const ata::Records& records, std::optional<PowerOnHours> highest_stamp,
                std::uint32_t acquisition) {
    Clock clock;
    ClockWitnesses witnesses{.stamp = highest_stamp};
    if (const ata::Statistic* statistic = ata::find_statistic(records, 1, 16)) {
        clock.readings.push_back(plain_reading(
            Clock::statistic, {acquisition, records.statistics->id, statistic->origin},
            static_cast<std::uint64_t>(statistic->value)));
        witnesses.counter = clock.readings.back().hours;
    }
    std::optional<Clock::Reading> farm;
    if (records.farm && records.farm->power_on_hours) {
        farm = plain_reading(Clock::farm, {acquisition, LogId::gpl(0xa6), records.farm->origin},
                             static_cast<std::uint64_t>(records.farm->power_on_hours->count()));
        witnesses.counter = witnesses.counter ? witnesses.counter : farm->hours;
    }
    std::optional<PowerOnHours> alternative;
    if (const ata::Attribute* nine = ata::find_attribute(records, 9);
        nine != nullptr && nine->raw) {
        AttributeReading read = read_attribute_9(*nine, witnesses);
        alternative = read.alternative;
        clock.readings.push_back({Clock::attribute_9,
                                  {acquisition, LogId::smart_data(), nine->origin},
                                  *nine->raw,
                                  read.hours,
                                  std::move(read.remark)});
    }
    if (farm) {
        clock.readings.push_back(*farm);
    }

    const bool new_drive = !clock.readings.empty() && witnesses.allow(0h) &&
                           std::all_of(clock.readings.begin(), clock.readings.end(),
                                       [](const Clock::Reading& r) { return r.raw == 0; });
    if (const Clock::Reading* chosen = best_reading(clock.readings)) {
        explain_choice(clock, *chosen, witnesses);
        if (alternative && chosen->name == Clock::attribute_9) {
            clock.unit_in_doubt = true;
            clock.at_least =
                std::min({*alternative, *clock.hours, clock.at_least.value_or(longest_life)});
            clock.reason += fmt::format(" Its unit is in doubt: it could also mean {}.",
                                        counted_hours(*alternative));
        }
    } else if (new_drive) {
        clock.hours = clock.readings.front().hours = 0h;
        clock.chosen = clock.readings.front().name;
        clock.reason =
            "The drive counts 0 hours, and no entry says otherwise. It is new, or it "
            "keeps no clock.";
    } else {
        clock.reason = clock.readings.empty() ? "The input holds no count of power-on hours."
                                              : "No count of power-on hours is usable.";
        for (const Clock::Reading& reading : clock.readings) {
            clock.reason += remark_on(reading);
        }
    }
    return clock;
}

}  // namespace dw
