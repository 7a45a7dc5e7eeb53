// The first page: the questions that a judge would ask, answered without jargon.

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/report/sections/errors.hpp"
#include "analyzer/report/sections/findings.hpp"
#include "analyzer/report/sections/sections.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

std::string when_read(const AcquisitionAnalysis& acquisition) {
    if (!acquisition.time) {
        return "on a date that the evidence does not give";
    }
    const auto& [earliest, latest, remark] = *acquisition.time;
    const std::string when =
        earliest == latest
            ? "on " + moment_text(latest)
            : fmt::format("between {} and {}", moment_text(earliest), moment_text(latest));
    return when + (is_dated_by_examiner(acquisition) ? ", on the examiner's word" : "");
}

std::string when_read(const std::vector<AcquisitionAnalysis>& all) {
    if (all.size() == 1) {
        return when_read(all.front());
    }
    const std::string times = all.size() == 2 ? "twice" : counted(all.size(), "time");
    if (std::ranges::none_of(all,
                             [](const AcquisitionAnalysis& one) { return one.time.has_value(); })) {
        return times + ", on dates that the evidence does not give";
    }
    return fmt::format("{}: first {}, and last {}", times, when_read(all.front()),
                       when_read(all.back()));
}

Answer which_drive(const Analysis& analysis) {
    const DriveIdentity& drive = analysis.drive;
    const AcquisitionAnalysis& newest = analysis.acquisitions.back();
    std::string text = drive.model ? "It gives its model as " + shortened(*drive.model, 80)
                                   : "The evidence does not give its model";
    if (drive.serial) {
        text += fmt::format("{} its serial number as {}", drive.model ? " and" : ", but gives",
                            shortened(*drive.serial, 80));
    }
    text += drive.capacity ? fmt::format("; it holds {}.", size_text(*drive.capacity)) : ".";
    append(text, drive.serial ? "" : "Its serial number is missing or was blanked out.");
    append(text, fmt::format("Its logs were read {}.", when_read(analysis.acquisitions)));
    if (newest.evidence.acquisition.live && !newest.evidence.acquisition.live->complete) {
        append(text, "That reading was cut short.");
    }
    return {"Which drive?", {{text}}};
}

Answer what_recorded(const Analysis& analysis) {
    std::string text = errors_in_words(analysis);
    append(text, other_events_in_words(analysis));
    return {"What did it record?", {{text}}};
}

std::string clock_in_words(const Clock& clock) {
    if (!clock.hours) {
        return "A drive counts the hours for which it is switched on, but this evidence gives no "
               "usable count.";
    }
    const double days = static_cast<double>(clock.hours->count()) / 24;
    std::string span;
    if (days >= 730) {
        span = fmt::format(", about {:.1f} years of running", days / 365.25);
    } else if (days >= 3) {
        span = fmt::format(", about {:.0f} days of running", days);
    }
    return fmt::format(
        "A drive has no calendar: it counts the hours for which it is switched on. This one had "
        "reached {}{}{}.",
        counted(static_cast<std::uint64_t>(clock.hours->count()), "hour"), span,
        clock.unit_in_doubt ? ", though the unit of that count is in doubt" : "");
}

std::string bounds_in_words(const Calendar& calendar) {
    std::vector<std::string> bounds;
    if (calendar.earliest) {
        bounds.push_back("no earlier than " + moment_text(*calendar.earliest));
    }
    if (calendar.latest) {
        bounds.push_back("no later than " + moment_text(*calendar.latest));
    }
    if (bounds.empty()) {
        return "No date can be given for it.";
    }
    const bool anchored = calendar.earliest_from_anchor || calendar.latest_from_anchor;
    return fmt::format(
        "{} {}{}.", anchored ? "By a date that the examiner supplied, it happened" : "It happened",
        listed(bounds), calendar.earliest ? "" : ", and may have been long before");
}

std::string placed_in_words(std::string_view subject, const Event& event) {
    if (is_placed(event)) {
        return fmt::format("{} is from hour {}{}. {}", subject,
                           candidates_text(*event.hours.candidates),
                           event.hours.candidates->size() > 1 ? "; nothing shows which" : "",
                           bounds_in_words(event.calendar));
    }
    if (event.hours.between) {
        return fmt::format("{} lies within hours {}. {}", subject, derived_hours_text(event.hours),
                           bounds_in_words(event.calendar));
    }
    const std::string_view reason = remark_on(event.hours.reading).meaning;
    std::string text =
        reason.empty()
            ? fmt::format("{} has no hour, as that kind of entry records none.", subject)
            : fmt::format("{} cannot be placed in time: its recorded hour {}.", subject, reason);
    append(text, event.calendar.latest ? bounds_in_words(event.calendar) : "");
    return text;
}

Answer when_it_happened(const Analysis& analysis) {
    const std::vector<Event>& events = analysis.chronology.events;
    std::string text = clock_in_words(analysis.acquisitions.back().clock);
    const auto error = std::find_if(events.rbegin(), events.rend(), is_sound_error);
    const auto other = std::find_if(events.rbegin(), events.rend(), [](const Event& event) {
        return event.kind != EventKind::error && event.implausible.empty();
    });
    if (error != events.rend()) {
        const bool all_believed = tally_errors(analysis).implausible == 0;
        append(text,
               placed_in_words(all_believed ? "The last error listed" : "The last believable error",
                               *error));
    } else if (other != events.rend()) {
        append(text,
               placed_in_words(other->kind == EventKind::self_test ? "The last self-test listed"
                                                                   : "The last event listed",
                               *other));
    } else if (!events.empty()) {
        append(text, "No entry can be placed in time.");
    }
    if (analysis.acquisitions.back().clock.unit_in_doubt && !events.empty()) {
        append(text, "Every hour and date here depends on that unit.");
    }
    return {"When?", {{text}}};
}

Answer what_changed(const Analysis& analysis) {
    Answer answer{"What changed between readings?"};
    for (const Comparison& comparison : analysis.comparisons) {
        answer.paragraphs.push_back(
            {comparison.conclusion,
             analysis.comparisons.size() > 1
                 ? fmt::format("From #{} to #{}:", comparison.from + 1, comparison.to + 1)
                 : ""});
    }
    return answer;
}

Answer what_is_unknown(const Analysis& analysis) {
    std::string text =
        "Who did anything, or why. The logs hold only some kinds of event and can be cleared, so "
        "that a thing is not recorded does not prove that it did not happen.";
    const bool second_hand =
        std::ranges::any_of(analysis.acquisitions, [](const AcquisitionAnalysis& acquisition) {
            return std::ranges::any_of(acquisition.logs, [](const LogSummary& log) {
                return log.basis == Basis::decoded && log.status <= LogStatus::unchecked;
            });
        });
    append(text, second_hand ? "This report relies on another program's reading of the logs, "
                               "which could not be checked against the drive's own bytes."
                             : "");
    append(text, "Section 7 gives the limits in full.");
    return {"What cannot be known?", {{text}}};
}

}  // namespace

std::vector<Answer> plain_answers(const Analysis& analysis, Reader reader) {
    std::vector<Answer> answers{which_drive(analysis), what_recorded(analysis),
                                when_it_happened(analysis)};
    if (!analysis.comparisons.empty()) {
        answers.push_back(what_changed(analysis));
    }
    if (reader == Reader::at_terminal) {
        answers.push_back(every_finding(analysis));
    } else {
        answers.push_back(what_stands_out(analysis));
        answers.push_back(what_is_unknown(analysis));
    }
    return answers;
}

Answer signer_answer(const CertificateSummary* signer) {
    std::string text = "Nobody. The report is unsigned, so a change to it could go unnoticed.";
    if (signer != nullptr) {
        text = fmt::format(
            "It is signed electronically in the name of \"{}\". {} Section 10 shows how to check "
            "the signature.",
            shortened(signer->name, 80),
            signer->self_signed ? "The signer's certificate is self-signed: nobody vouches for "
                                  "that name."
                                : "Whether to believe that name depends on who issued the "
                                  "signer's certificate.");
    }
    return {"Who signed this?", {{text}}};
}

}  // namespace dw::doc
