#include "analyzer/validate/long_logs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstddef>

#include "analyzer/validate/nvme_plausibility.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

// Of the events that an examiner looks for: firmware, namespaces, formats and sanitizes.
bool is_notable(const nvme::PersistentEvent& event) {
    return event.type == 0x02 || (event.type >= 0x06 && event.type <= 0x0a);
}

class Allowance {
public:
    Allowance(std::uint32_t acquisition, std::vector<Finding>& findings)
        : acquisition_(acquisition), findings_(findings) {}

    template <typename Entry>
    void keep_last(LogId log, std::vector<Entry>& entries) {
        const auto kept = static_cast<std::ptrdiff_t>(grant(log, entries.size()));
        if (kept < std::ssize(entries)) {
            entries.erase(entries.begin(), entries.end() - kept);
            entries.shrink_to_fit();
        }
    }

    // The notable events first, then the newest.
    void keep_events(nvme::EventLog& log) {
        std::vector<nvme::PersistentEvent>& events = log.events;
        const std::size_t kept = grant(nvme::event_log_id, events.size());
        if (kept == events.size()) {
            return;
        }
        if (order_of(log) == EventOrder::oldest_first) {
            std::ranges::reverse(events);
        }
        std::stable_partition(events.begin(), events.end(), is_notable);
        events.resize(kept);
        events.shrink_to_fit();
        std::ranges::stable_sort(events, {}, [](const auto& event) {
            return std::pair(event.origin.offset, event.origin.line);
        });
    }

private:
    std::size_t grant(LogId log, std::size_t wanted) {
        constexpr std::size_t least = 256;  // so that a long log never crowds out a short one
        const std::size_t kept = std::min(wanted, std::clamp(left_, least, limits::log_entries));
        left_ -= std::min(left_, kept);
        if (kept < wanted) {
            findings_.push_back(
                {.code = "log-past-limit",
                 .text = fmt::format("The {} holds {}. The report lists and counts only {} of "
                                     "them; \"diskwitness inspect\" shows the bytes of all.",
                                     title(log), counted(wanted, "entry"), grouped(kept)),
                 .acquisition = acquisition_,
                 .log = log,
                 .sources = {{acquisition_, log, {}}}});
        }
        return kept;
    }

    std::uint32_t acquisition_;
    std::vector<Finding>& findings_;
    std::size_t left_ = limits::entries;
};

}  // namespace

void trim_long_logs(Evidence& evidence, std::uint32_t acquisition, std::vector<Finding>& findings) {
    Allowance allowance(acquisition, findings);
    // From the end, where the fullest log of each kind is.
    const auto trim_rings = [&](auto& logs) {
        std::for_each(logs.rbegin(), logs.rend(),
                      [&](auto& log) { allowance.keep_last(log.id, log.entries); });
    };
    trim_rings(evidence.ata.error_logs);
    trim_rings(evidence.ata.self_test_logs);
    if (auto& defects = evidence.ata.pending_defects) {
        allowance.keep_last(LogId::gpl(0x0c), defects->entries);
    }
    if (auto& errors = evidence.nvme.errors) {
        allowance.keep_last(nvme::error_log_id, errors->entries);
    }
    if (auto& log = evidence.nvme.events) {
        allowance.keep_events(*log);
    }
}

}  // namespace dw
