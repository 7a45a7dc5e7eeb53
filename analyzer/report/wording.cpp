#include "analyzer/report/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw::doc {

void append(std::string& text, std::string_view part, std::string_view separator) {
    if (!part.empty()) {
        text.append(text.empty() ? "" : separator).append(part);
    }
}

std::string shortened(std::string_view text, std::size_t most) {
    if (text.size() <= most) {
        return std::string(text);
    }
    while (most > 0 && (static_cast<unsigned char>(text[most]) & 0xc0U) == 0x80) {
        --most;  // to the start of a UTF-8 character
    }
    return std::string(text.substr(0, most)) + "...";
}

std::string uptime_text(Uptime uptime) {
    const auto days = std::chrono::floor<std::chrono::days>(uptime);
    const std::chrono::hh_mm_ss time(uptime - days);
    return fmt::format("{}{:02}:{:02}:{:02}.{:03}",
                       days.count() > 0 ? fmt::format("{}d ", days.count()) : "",
                       time.hours().count(), time.minutes().count(), time.seconds().count(),
                       time.subseconds().count());
}

std::string size_text(std::uint64_t bytes) {
    constexpr std::array units{"bytes", "kB", "MB", "GB", "TB", "PB", "EB"};
    auto size = static_cast<double>(bytes);
    std::size_t unit = 0;
    while (size >= 999.5) {
        size /= 1000;
        ++unit;
    }
    return fmt::format("{:.3g} {}", size, units.at(unit));
}

std::string hex_text(std::uint64_t value, int digits) {
    return fmt::format("{:0{}X}h", value, digits);
}

std::string day_text(UtcTime time) {
    constexpr std::array months{"January",   "February", "March",    "April",
                                "May",       "June",     "July",     "August",
                                "September", "October",  "November", "December"};
    const std::chrono::year_month_day date(std::chrono::floor<std::chrono::days>(time));
    return fmt::format("{} {} {}", static_cast<unsigned>(date.day()),
                       months.at(static_cast<unsigned>(date.month()) - 1),
                       static_cast<int>(date.year()));
}

std::string moment_text(UtcTime time) {
    const std::string readable = to_readable(time);
    return day_text(time) + " at" + readable.substr(readable.find(' '));
}

std::string table_time(UtcTime time) {
    const std::string readable = to_readable(time);
    return readable.substr(0, readable.rfind(' '));
}

std::string derived_hours_text(const EventHours& hours) {
    if (!hours.between) {
        return hours.candidates ? candidates_text(*hours.candidates) : "";
    }
    const auto& [least, most, estimate] = *hours.between;
    return hours_text(least) + (most > least ? " to " + hours_text(most) : "");
}

StampRemark remark_on(StampReading reading) {
    switch (reading) {
        case StampReading::no_stamp:
        case StampReading::as_recorded: return {};
        case StampReading::no_clock:
            return {"no clock", "cannot be checked, as the drive has no usable clock"};
        case StampReading::wrapped:
            return {"wrapped", "had passed 65,535, the most it can hold, and begun again at 0"};
        case StampReading::ambiguous:
            return {"ambiguous",
                    "begins again at 0 every 65,536 hours, and nothing shows which round is meant"};
        case StampReading::filler:
            return {"filler", "is a pattern that some drives write in place of an hour"};
        case StampReading::stuck: return {"stuck", "had stopped at its highest value"};
        case StampReading::out_of_order:
            return {"out of order", "does not fit between the entries before and after it"};
        case StampReading::meaningless:
            return {"erratic", "comes from a log whose hours jump about, and means nothing"};
        case StampReading::after_clock:
            return {"conflict", "cannot be squared with what the drive's clock shows now"};
        case StampReading::implausible:
            return {"implausible", "belongs to an entry that is not believable"};
    }
    return {};
}

std::string drive_name(const DriveIdentity& drive) {
    return shortened(
        drive.model.value_or("Unnamed drive") + (drive.serial ? ", serial " + *drive.serial : ""),
        200);
}

std::string source_text(const Analysis& analysis, const Source& source) {
    const std::string text = to_string(source);
    return analysis.acquisitions.size() == 1 ? text
                                             : fmt::format("#{} {}", source.acquisition + 1, text);
}

std::string sources_text(const Analysis& analysis, const std::vector<Source>& sources,
                         std::size_t most, std::string_view separator) {
    // "and 1 more" would take the room of the one that it stands for.
    const std::size_t shown = sources.size() <= most + 1 ? sources.size() : most;
    std::string text;
    for (std::size_t i = 0; i < shown; ++i) {
        append(text, source_text(analysis, sources[i]), separator);
    }
    if (shown < sources.size()) {
        append(text, fmt::format("and {} more", grouped(sources.size() - shown)), separator);
    }
    return text;
}

std::string numbers_text(std::vector<std::uint32_t> indexes) {
    constexpr std::size_t most_runs = 4;
    std::ranges::sort(indexes);
    indexes.erase(std::unique(indexes.begin(), indexes.end()), indexes.end());
    std::string text;
    std::size_t at = 0;
    for (std::size_t runs = 0; at < indexes.size() && runs < most_runs; ++runs) {
        std::size_t last = at;
        while (last + 1 < indexes.size() && indexes[last + 1] == indexes[last] + 1) {
            ++last;
        }
        append(text, grouped(indexes[at] + 1), ", ");
        if (last > at) {
            text += (last == at + 1 ? ", " : " to ") + grouped(indexes[last] + 1);
        }
        at = last + 1;
    }
    return at < indexes.size() ? fmt::format("{} and {} more", text, grouped(indexes.size() - at))
                               : text;
}

std::string event_title(const Event& event) {
    if (event.kind != EventKind::error || (!event.number && !event.implausible.empty())) {
        return event.description;
    }
    return fmt::format("Error{}: {}", event.number ? " " + grouped(*event.number) : "",
                       event.description);
}

const Command* failing_command(const Event& event) {
    return event.failing_command ? &event.commands.at(*event.failing_command) : nullptr;
}

std::string facts_text(const std::vector<Fact>& facts) {
    std::string text;
    for (const Fact& fact : facts) {
        append(text, fmt::format("{}: {}", fact.label, to_string(fact.value)), "; ");
    }
    return text;
}

bool is_sound_error(const Event& event) {
    return event.kind == EventKind::error && event.is_sound();
}

CaseDetails case_of(const Analysis& analysis) {
    CaseDetails details = analysis.options.case_details;
    for (std::size_t i = analysis.acquisitions.size(); i-- > 0;) {
        for (const auto member : {&CaseDetails::case_number, &CaseDetails::item,
                                  &CaseDetails::examiner, &CaseDetails::notes}) {
            if ((details.*member).empty()) {
                details.*member =
                    analysis.acquisitions[i].evidence.acquisition.case_details.*member;
            }
        }
    }
    return details;
}

bool is_dated_by_examiner(const AcquisitionAnalysis& acquisition) {
    const std::optional<StatedTime>& time = acquisition.evidence.acquisition.time;
    return time && time->by == StatedTime::By::examiner;
}

}  // namespace dw::doc
