#include "analyzer/model/event.hpp"

#include <algorithm>

#include "formats/base/text.hpp"

namespace dw {

bool Event::is_held_by(std::optional<std::uint32_t> acquisition) const {
    return std::ranges::any_of(
        sources, [=](const Source& source) { return source.acquisition == acquisition; });
}

std::uint32_t Event::first_acquisition() const {
    return std::ranges::min_element(sources, {}, &Source::acquisition)->acquisition;
}

std::uint32_t Event::last_acquisition() const {
    return std::ranges::max_element(sources, {}, &Source::acquisition)->acquisition;
}

std::string hours_text(PowerOnHours hours) {
    return (hours.count() < 0 ? "-" : "") +
           grouped(static_cast<std::uint64_t>(std::chrono::abs(hours).count()));
}

std::string candidates_text(const std::vector<PowerOnHours>& candidates) {
    std::vector<std::string> hours(candidates.size());
    std::ranges::transform(candidates, hours.begin(), hours_text);
    return listed(hours, "or");
}

}  // namespace dw
