#include "analyzer/chronology/erases.hpp"

#include <algorithm>

#include "analyzer/chronology/ata_error.hpp"
#include "analyzer/model/fact_keys.hpp"

namespace dw {

bool is_aborted_by(const Event& event, EventKind erase) {
    return event.kind == EventKind::self_test && event.implausible.empty() &&
           event.status == (erase == EventKind::format ? 4 : 9) &&
           event.sources.front().log.is_nvme();
}

bool was_refused_for(const Event& event, EventKind erase) {
    const auto has = [&](std::string_view key, std::uint64_t value) {
        const Fact* fact = find_fact(event.facts, key);
        return fact != nullptr && fact->value == Fact::Value(value);
    };
    const auto is = [&](std::uint64_t code) { return has(nvme_fact::status_code, code); };
    return event.kind == EventKind::error && has(nvme_fact::status_type, 0) &&
           (erase == EventKind::format ? is(0x84) : is(0x1c) || is(0x1d));
}

bool shows_an_erase(const Event& event) {
    const auto shows = [&](EventKind erase) {
        return event.kind == erase || is_aborted_by(event, erase) || was_refused_for(event, erase);
    };
    return event.implausible.empty() &&
           (shows(EventKind::format) || shows(EventKind::sanitize) ||
            std::ranges::any_of(event.commands, [](const Command& command) {
                return operation_in(command).effect == ata::Effect::erases;
            }));
}

}  // namespace dw
