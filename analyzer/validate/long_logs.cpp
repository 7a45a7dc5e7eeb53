#include "analyzer/validate/long_logs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstddef>

#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

class Allowance {
public:
    explicit Allowance(std::vector<Notice>& notices) : notices_(notices) {}

    template <typename Entry>
    void keep_last(LogId log, std::vector<Entry>& entries) {
        const auto kept = static_cast<std::ptrdiff_t>(grant(log, entries.size(), "newest"));
        entries.erase(entries.begin(), entries.end() - kept);
    }

    template <typename Entry>
    void keep_first(LogId log, std::vector<Entry>& entries) {
        entries.resize(grant(log, entries.size(), "first"));
    }

private:
    std::size_t grant(LogId log, std::size_t wanted, std::string_view which) {
        constexpr std::size_t least = 256;  // so that a long log never crowds out a short one
        const std::size_t kept = std::min(wanted, std::clamp(left_, least, limits::log_entries));
        left_ -= std::min(left_, kept);
        if (kept < wanted) {
            notices_.push_back({.kind = Notice::Kind::log_truncated,
                                .log = log,
                                .text = fmt::format(
                                    "The {} holds {}, which is past the limit. The report rests on "
                                    "the {} {}; \"diskwitness inspect\" shows the bytes of all.",
                                    title(log), counted(wanted, "entry"), which, grouped(kept))});
        }
        return kept;
    }

    std::vector<Notice>& notices_;
    std::size_t left_ = limits::entries;
};

}  // namespace

void trim_long_logs(Evidence& evidence) {
    Allowance allowance(evidence.notices);
    // From the end, where the fullest log of each kind is.
    const auto trim_rings = [&](auto& logs) {
        std::for_each(logs.rbegin(), logs.rend(),
                      [&](auto& log) { allowance.keep_last(log.id, log.entries); });
    };
    trim_rings(evidence.ata.error_logs);
    trim_rings(evidence.ata.self_test_logs);
    if (auto& defects = evidence.ata.pending_defects) {
        allowance.keep_first(LogId::gpl(0x0c), defects->entries);
    }
    if (auto& errors = evidence.nvme.errors) {
        allowance.keep_last(nvme::error_log_id, errors->entries);
    }
    if (auto& log = evidence.nvme.events) {
        allowance.keep_first(nvme::event_log_id, log->events);
    }
}

}  // namespace dw
