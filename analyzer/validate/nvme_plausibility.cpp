#include "analyzer/validate/nvme_plausibility.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace dw {
namespace {

constexpr std::uint64_t most_nvme_hours = 300'000;  // 34 years

class OrderVotes {
public:
    // Takes one rising quantity from two events, in the order in which they are stored.
    template <typename T>
    void compare(const T& first, const T& second) {
        newest_first_ = newest_first_ || first > second;
        oldest_first_ = oldest_first_ || first < second;
    }

    [[nodiscard]] EventOrder result() const {
        if (newest_first_ == oldest_first_) {
            return newest_first_ ? EventOrder::contradictory : EventOrder::not_shown;
        }
        return newest_first_ ? EventOrder::newest_first : EventOrder::oldest_first;
    }

private:
    bool newest_first_ = false;
    bool oldest_first_ = false;
};

// Each kind of event is compared only with its like, since firmware may count power cycles
// differently in the two.
EventOrder order_by_counters(const nvme::EventLog& log) {
    using Counts = std::pair<std::optional<std::uint64_t>, std::optional<std::uint64_t>>;
    OrderVotes votes;
    std::optional<std::uint32_t> last_cycle;
    std::optional<Counts> last_snapshot;
    for (const nvme::PersistentEvent& event : log.events) {
        const auto* power_on = std::get_if<nvme::PersistentEvent::PowerOn>(&event.detail);
        if (power_on != nullptr && power_on->power_cycle) {
            votes.compare(last_cycle.value_or(*power_on->power_cycle), *power_on->power_cycle);
            last_cycle = power_on->power_cycle;
        } else if (const auto* health = std::get_if<nvme::Health>(&event.detail)) {
            const Counts counts{value_of(health->power_cycles), value_of(health->power_on_hours)};
            votes.compare(last_snapshot.value_or(counts), counts);
            last_snapshot = counts;
        }
    }
    return votes.result();
}

// A format or sanitize ends after it starts. The timestamps tell its own end from the one before.
EventOrder order_by_pairs(const nvme::EventLog& log) {
    OrderVotes votes;
    for (std::size_t i = 1; i < log.events.size(); ++i) {
        const nvme::PersistentEvent& first = log.events[i - 1];
        const nvme::PersistentEvent& second = log.events[i];
        const auto& [start, end] = std::minmax(
            first, second, [](const auto& a, const auto& b) { return a.type < b.type; });
        if ((start.type == 0x07 || start.type == 0x09) && end.type == start.type + 1 &&
            start.time.set_by_host == end.time.set_by_host && start.time.value < end.time.value) {
            votes.compare(first.type, second.type);
        }
    }
    return votes.result();
}

}  // namespace

std::string implausible_entry(const nvme::ErrorEntry& entry, const nvme::Records& records) {
    // A drive would need 100 errors a second for over a year to pass 32 bits.
    constexpr std::uint64_t most_errors = 0xffff'ffff;
    const auto count = records.health ? value_of(records.health->error_entries) : std::nullopt;
    return entry.number > most_errors && entry.number / 2 > count.value_or(0)
               ? "its error number is far beyond what the drive has counted"
               : "";
}

std::string implausible_entry(const nvme::SelfTest& test) {
    if (test.hours > most_nvme_hours) {
        return "its hour is beyond the life of any drive";
    }
    return nvme::self_test_type_name(test.type).empty() &&
                   nvme::self_test_result_name(test.result).empty()
               ? "the standard defines neither its kind of test nor its result"
               : "";
}

std::optional<PowerOnHours> believable_hours(const nvme::Count& count) {
    return count.oversized || count.value > most_nvme_hours
               ? std::nullopt
               : std::optional(PowerOnHours{static_cast<PowerOnHours::rep>(count.value)});
}

std::optional<std::uint64_t> value_of(const std::optional<nvme::Count>& count) {
    return count && !count->oversized ? std::optional(count->value) : std::nullopt;
}

std::optional<std::uint64_t> lifetime_errors(const nvme::Records& records) {
    auto count = records.health ? value_of(records.health->error_entries) : std::nullopt;
    if (records.errors) {
        for (const nvme::ErrorEntry& entry : records.errors->entries) {
            if (implausible_entry(entry, records).empty()) {
                count = std::max(count.value_or(0), entry.number);
            }
        }
    }
    return count;
}

bool error_numbers_rise(const nvme::Records& records) {
    if (!records.errors) {
        return true;
    }
    std::uint64_t last = 0;
    for (const nvme::ErrorEntry& entry : records.errors->entries) {
        if (implausible_entry(entry, records).empty() &&
            std::exchange(last, entry.number) >= entry.number) {
            return false;
        }
    }
    return true;
}

bool fills_slots_read(const nvme::ErrorLog& log) {
    return log.entries_withheld != 0 ||
           (!log.entries.empty() && log.entries.front().slot + 1 >= log.slots_read.value_or(0));
}

// Seen on the ADATA SX7000 and Intel 600p, whose health logs count these entries as media errors.
// At face value 0280h to 0287h are statuses that no command on a data queue can have.
std::optional<nvme::Status> unshifted_status(const nvme::ErrorEntry& entry) {
    const bool of_medium = (entry.status & 0xfff8) == 0x0280 && entry.queue.value_or(0) != 0;
    return of_medium ? std::optional(nvme::Status{2, static_cast<std::uint8_t>(entry.status)})
                     : std::nullopt;
}

EventOrder order_of(const nvme::EventLog& log) {
    if (log.events.size() < 2) {
        return EventOrder::newest_first;
    }
    const EventOrder order = order_by_counters(log);
    return order == EventOrder::not_shown ? order_by_pairs(log) : order;
}

bool is_blank(const nvme::Health& health) {
    const std::array counts{health.units_read,     health.units_written,    health.read_commands,
                            health.write_commands, health.busy_minutes,     health.power_cycles,
                            health.power_on_hours, health.unsafe_shutdowns, health.media_errors,
                            health.error_entries};
    return !health.temperature && health.warnings == 0 && health.spare == 0 &&
           health.spare_threshold == 0 && health.life_used == 0 &&
           std::ranges::all_of(counts, [](const auto& count) { return value_of(count) == 0U; });
}

}  // namespace dw
