#include "analyzer/report/sections/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

bool is_error_log(LogId id) {
    return id == LogId::nvme(0x01) || id.is_ata_error_log();
}

// "the summary error log could not be read": a clause for each of these states that a log is in.
std::vector<std::string> error_logs_that(const Analysis& analysis,
                                         std::initializer_list<LogStatus> statuses) {
    const std::vector<LogSummary>& logs = analysis.acquisitions.back().logs;
    // Most tools save only the fullest log, which the smaller ones repeat. Section 3 names them.
    const bool has_fullest = std::ranges::any_of(
        logs, [](const LogSummary& log) { return log.id.is_ata_log(0x03) && log.error_count; });
    std::vector<std::string> clauses;
    for (const LogStatus status : statuses) {
        std::vector<std::string> names;
        for (const LogSummary& log : logs) {
            if (is_error_log(log.id) && log.status == status) {
                names.push_back(fmt::format("the {}", title(log.id)));
            }
        }
        if (names.empty() || (has_fullest && status == LogStatus::not_attempted)) {
            continue;
        }
        const bool one = names.size() == 1;
        if (status == LogStatus::unsupported) {
            clauses.push_back("the drive does not keep " + listed(names, "or"));
        } else if (status == LogStatus::unreadable) {
            clauses.push_back(listed(names) + " could not be read");
        } else if (status == LogStatus::faulty) {
            clauses.push_back(listed(names) + (one ? " fails its checks" : " fail their checks"));
        } else {
            clauses.push_back(listed(names) + (one ? " was not captured" : " were not captured"));
        }
    }
    return clauses;
}

std::string unknown_errors(const Analysis& analysis) {
    const std::vector<std::string> reasons =
        error_logs_that(analysis, {LogStatus::unsupported, LogStatus::unreadable,
                                   LogStatus::not_attempted, LogStatus::faulty});
    const bool counts_none =
        std::ranges::any_of(analysis.acquisitions.back().counters, [](const Counter& counter) {
            return counter.key == "error_entries" && counter.value == 0;
        });
    return fmt::format("{}: {}.",
                       counts_none
                           ? "Its health log counts no error entries, but that cannot be checked"
                           : "Whether it recorded any errors cannot be said",
                       reasons.empty() ? "the evidence holds no error log that could be read"
                                       : join(reasons, ", and "));
}

std::string error_count_in_words(const ErrorTally& tally) {
    if (tally.restarted) {
        return fmt::format(
            "Its count of errors does not carry on from one reading to the next, so the total is "
            "not known. The evidence holds the details of {}.",
            tally.shown == 0 ? "none" : grouped(tally.shown));
    }
    if (!tally.counted) {
        return fmt::format(
            "Its count of errors is not known. The evidence holds the details of {}.",
            grouped(tally.shown));
    }
    if (tally.counted == 0U) {
        return tally.shown == 0 ? "Its error log counts no errors."
                                : fmt::format("Its error log counts no errors, yet holds {}.",
                                              counted(tally.shown, "error entry"));
    }
    std::string text = fmt::format("It has counted {}{}", tally.at_least ? "at least " : "",
                                   counted(*tally.counted, "error"));
    text += tally.at_least ? ", where its counter stops" : "";
    if (tally.shown == 0) {
        return text + ", but the evidence holds the details of none.";
    }
    if (tally.shown > tally.counted) {
        return text + fmt::format(", yet its logs hold {} entries.", grouped(tally.shown));
    }
    if (tally.shown == tally.counted && !tally.at_least) {
        return text + (tally.shown == 1 ? ", and its details survive."
                                        : ", and there is an entry for each.");
    }
    return text + fmt::format(", and the evidence holds the details of {}.", grouped(tally.shown));
}

// What one such error is, and what several are.
std::pair<std::string_view, std::string_view> class_in_words(ErrorClass error_class) {
    switch (error_class) {
        case ErrorClass::medium:
            return {"is a failure to read or write data", "are failures to read or write data"};
        case ErrorClass::link:
            return {"is a fault in the connection to the computer",
                    "are faults in the connection to the computer"};
        case ErrorClass::address:
            return {"is an address that it could not find", "are addresses that it could not find"};
        case ErrorClass::refused:
            return {"is a command that it refused", "are commands that it refused"};
        case ErrorClass::device_fault:
            return {"is a fault within the drive", "are faults within the drive"};
        case ErrorClass::unknown: break;
    }
    return {"has a cause that the log does not show", "have causes that the log does not show"};
}

std::string classes_in_words(const Analysis& analysis, const ErrorTally& tally) {
    std::map<ErrorClass, std::uint64_t> classes;
    std::uint64_t repeats = 0;
    for (const Event& event : analysis.chronology.events) {
        if (is_sound_error(event)) {
            ++classes[event.error_class.value_or(ErrorClass::unknown)];
        } else if (event.kind == EventKind::error && event.implausible.empty()) {
            ++repeats;
        }
    }
    std::vector<std::string> clauses;
    const auto add = [&](std::uint64_t count, std::string_view one, std::string_view many) {
        const std::string all = count == 1 ? "it" : (count == 2 ? "both" : "all " + grouped(count));
        if (count > 0) {
            clauses.push_back(fmt::format("{} {}", count == tally.shown ? all : grouped(count),
                                          count == 1 ? one : many));
        }
    };
    for (const auto& [error_class, count] : classes) {
        add(count, class_in_words(error_class).first, class_in_words(error_class).second);
    }
    add(repeats, "only repeats another", "only repeat others");
    add(tally.implausible, "is not believable as a real record",
        "are not believable as real records");
    std::string text = sentence((clauses.size() > 1 ? "of these, " : "") + listed(clauses));
    if (classes.contains(ErrorClass::refused) && analysis.drive.protocol == Protocol::nvme) {
        append(text,
               "Refusals are common, and harmless: computers often ask for features that a "
               "drive lacks.");
    }
    return text;
}

std::string self_tests_in_words(const std::vector<Event>& events) {
    std::uint64_t tests = 0;
    std::uint64_t passed = 0;
    std::uint64_t failed = 0;
    for (const Event& event : events) {
        if (event.kind == EventKind::self_test && event.implausible.empty()) {
            ++tests;
            passed += event.failed == false ? 1U : 0U;
            failed += event.failed == true ? 1U : 0U;
        }
    }
    if (tests == 0) {
        return {};
    }
    std::vector<std::string> outcomes;
    for (const auto& [count, outcome] : {std::pair{passed, "passed"},
                                         {failed, "failed"},
                                         {tests - passed - failed, "without a result"}}) {
        if (count > 0) {
            outcomes.push_back(count == tests ? std::string(tests > 1 ? "all " : "") + outcome
                                              : grouped(count) + " " + outcome);
        }
    }
    return fmt::format("{} ({})", counted(tests, "self-test"), listed(outcomes));
}

}  // namespace

std::string errors_in_words(const Analysis& analysis) {
    const ErrorTally tally = tally_errors(analysis);
    if (tally.only_empty_log) {
        return "Its error log is empty. Whether it ever counted errors cannot be said: a drive may "
               "empty that log, and the evidence lacks the health log's count.";
    }
    if (!tally.known()) {
        return unknown_errors(analysis);
    }
    std::string text;
    if (tally.shown > 0 && tally.implausible == tally.shown) {
        text = fmt::format(
            "Its error log {}holds {}, but nothing there is believable as a real record.",
            tally.counted ? fmt::format("claims {} and ", counted(*tally.counted, "error")) : "",
            counted(tally.shown, "entry"));
    } else {
        text = error_count_in_words(tally);
        append(text, classes_in_words(analysis, tally));
    }
    if (tally.as_of && !tally.restarted) {
        append(text, fmt::format("That count is from reading #{}; no later one gives a count.",
                                 *tally.as_of + 1));
    }
    for (const Finding& finding : analysis.findings) {
        if (tally.counted == 0U &&
            (finding.code == "errors-not-logged" || finding.code == "media-errors")) {
            append(text, "Another of its counters does show unreadable data; see the findings.");
            break;
        }
    }
    const std::vector<std::string> doubts = error_logs_that(
        analysis, {LogStatus::unreadable, LogStatus::not_attempted, LogStatus::faulty});
    if (!doubts.empty()) {
        append(text, fmt::format("Note that {}.", join(doubts, ", and ")));
    }
    return text;
}

std::string other_events_in_words(const Analysis& analysis) {
    constexpr std::array<std::pair<EventKind, std::string_view>, 9> nouns{{
        {EventKind::pending_defect, "suspect sector"},
        {EventKind::stream_error, "streaming error"},
        {EventKind::ncq_error, "queued-command error"},
        {EventKind::power_on, "power-on"},
        {EventKind::firmware_change, "firmware change"},
        {EventKind::clock_change, "clock change"},
        {EventKind::format, "format record"},
        {EventKind::sanitize, "erase record"},
        {EventKind::other, "other event"},
    }};
    const std::vector<Event>& events = analysis.chronology.events;
    std::vector<std::string> parts;
    if (std::string tests = self_tests_in_words(events); !tests.empty()) {
        parts.push_back(std::move(tests));
    }
    std::map<EventKind, std::uint64_t> believed;
    std::uint64_t doubted = 0;
    for (const Event& event : events) {
        ++(event.implausible.empty() || event.kind == EventKind::error ? believed[event.kind]
                                                                       : doubted);
    }
    for (const auto& [kind, noun] : nouns) {
        if (believed[kind] > 0) {
            parts.push_back(counted(believed[kind], noun));
        }
    }
    if (doubted > 0) {
        parts.push_back(counted(doubted, "entry") + " that cannot be believed");
    }
    return parts.empty() ? "" : fmt::format("Its other logs list {}.", listed(parts));
}

}  // namespace dw::doc
