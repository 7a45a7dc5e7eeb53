#include "analyzer/chronology/incidents.hpp"

#include <map>

namespace dw {
namespace {

// A link error or a refusal has an address only by accident.
std::optional<Lba> troubled_sector(const Event& event) {
    return concerns_a_sector(event.error_class) ? event.lba : std::nullopt;
}

bool continues(const Incident& incident, const Event& event) {
    return !incident.lba && incident.description == event.description &&
           incident.error_class == event.error_class.value_or(ErrorClass::unknown);
}

}  // namespace

std::vector<Incident> find_incidents(std::vector<Event>& events) {
    std::vector<Incident> incidents;
    std::map<Lba, std::uint32_t> at_sector;
    std::optional<std::uint32_t> previous;
    for (std::uint32_t i = 0; i < events.size(); ++i) {
        Event& event = events[i];
        if (event.kind != EventKind::error) {
            continue;
        }
        const auto fresh = static_cast<std::uint32_t>(incidents.size());
        const auto sector = troubled_sector(event);
        if (sector) {
            event.incident = at_sector.emplace(*sector, fresh).first->second;
        } else {
            event.incident = previous && continues(incidents[*previous], event) ? *previous : fresh;
        }
        if (event.incident == fresh) {
            incidents.push_back(
                {event.description, event.error_class.value_or(ErrorClass::unknown), sector});
        }
        incidents[*event.incident].errors.push_back(i);
        previous = event.incident;
    }
    for (std::uint32_t i = 0; i < events.size(); ++i) {
        Event& event = events[i];
        if (event.kind == EventKind::error || !event.lba) {
            continue;
        }
        if (const auto found = at_sector.find(*event.lba); found != at_sector.end()) {
            event.incident = found->second;
            incidents[found->second].related.push_back(i);
        }
    }
    return incidents;
}

}  // namespace dw
