#include "analyzer/validate/nvme_checks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/validate/nvme_plausibility.hpp"
#include "formats/base/text.hpp"
#include "formats/nvme/decode.hpp"
#include "formats/nvme/error_log.hpp"
#include "formats/nvme/event_log.hpp"
#include "formats/nvme/identify.hpp"

namespace dw {
namespace {

void check_nvme_length(LogCheck& check) {
    const LogId id = check.record.id;
    const LogBytes& bytes = check.record.bytes;
    const std::size_t unit = nvme::error_entry_size;
    std::size_t wanted = nvme::fixed_size(id).value_or(0);
    if (id == nvme::error_log_id) {
        wanted = std::max(unit, (bytes.end() + unit - 1) / unit * unit);
    } else if (id == nvme::event_log_id) {
        wanted = nvme::event_log_header_size;
    }
    if (wanted != 0 && !bytes.view(0, wanted) && !check.reported("log-truncated")) {
        const bool has_entries = id == nvme::error_log_id || id == nvme::self_test_log_id;
        check.fault("log-truncated", fmt::format("The {} needs {}, and has {}. {}", title(id),
                                                 counted(wanted, "byte"), grouped(bytes.size()),
                                                 has_entries ? "Only whole entries were read."
                                                             : "It was not read."));
    }
}

void out_of_range(LogCheck& check, std::string_view what, const Origin& origin) {
    check
        .fault("value-out-of-range", fmt::format("The {} gives {}.", title(check.record.id), what),
               origin.offset.value_or(0))
        .sources.front()
        .origin = origin;
}

void check_nvme_health(LogCheck& check, const nvme::Health& health) {
    if (health.spare > 100 || health.spare_threshold > 100) {
        out_of_range(check, "a share of spare capacity above 100%", health.origin);
    }
    if (health.temperature && (*health.temperature < -60 || *health.temperature > 200)) {
        out_of_range(check, fmt::format("a temperature of {} °C", *health.temperature),
                     health.origin);
    }
    if (health.power_on_hours && !believable_hours(*health.power_on_hours)) {
        out_of_range(check, "more power-on hours than any drive can have run",
                     health.power_on_hours->origin);
    }
    for (const auto& count : {health.units_read, health.units_written, health.read_commands,
                              health.write_commands, health.busy_minutes, health.power_cycles,
                              health.unsafe_shutdowns, health.media_errors, health.error_entries}) {
        if (count && count->oversized) {
            out_of_range(check, "a counter too large for 64 bits, which is not used",
                         count->origin);
        }
    }
    // Without the error log, a count of 0 is not "no errors": some drives never raise it.
    if (const auto count = value_of(health.error_entries); count > 0U) {
        check.summary.error_count = count;
    }
}

void report_unshifted_status(LogCheck& check, const nvme::ErrorLog& log) {
    for (const nvme::ErrorEntry& entry : log.entries) {
        if (const auto status = unshifted_status(entry)) {
            Finding& finding = check.remark(
                "firmware-correction",
                fmt::format("The firmware writes an error's status one bit too low. At face value "
                            "error {} has the {}; corrected, it is \"{}\".",
                            grouped(entry.number), nvme::status_name(nvme::status_of(entry.status)),
                            nvme::status_name(*status)),
                entry.origin.offset.value_or(0));
            finding.sources.front().origin = entry.origin;
            finding.facts = {{"correction", "Correction", std::string("status-not-shifted")},
                             {"seen_on", "Known from", std::string("ADATA SX7000, Intel 600p")}};
            return;
        }
    }
}

void check_nvme_errors(LogCheck& check, const nvme::ErrorLog& log) {
    const nvme::Records& records = check.evidence.nvme;
    const auto count = lifetime_errors(records);
    const auto stated = records.health ? value_of(records.health->error_entries) : std::nullopt;
    check.summary.entries = static_cast<std::uint32_t>(log.entries.size());
    check.summary.error_count = count;
    if (!error_numbers_rise(records)) {
        check.fault("order-unknown",
                    "The numbers in the error information log do not rise from its oldest slot to "
                    "its newest. Its entries are listed as stored.");
    }
    if (stated && count > stated) {
        check.remark("count-mismatch",
                     fmt::format("The health log counts {}, but the error information log holds "
                                 "error number {}.",
                                 counted(*stated, "error"), grouped(count.value_or(0))));
    }
    if (count > log.entries.size() && !fills_slots_read(log) && !check.reported("log-truncated")) {
        check.remark("count-without-entries",
                     fmt::format("The drive counts {} and has room for more entries, but holds {}. "
                                 "An NVMe drive may drop its entries at every power-off or reset, "
                                 "and keep only the count.",
                                 counted(count.value_or(0), "error"),
                                 log.entries.empty() ? "none" : grouped(log.entries.size())));
    }
    report_unshifted_status(check, log);
}

void check_nvme_firmware(LogCheck& check, const nvme::FirmwareLog& log) {
    check.summary.index = log.active;
    check.summary.entries = static_cast<std::uint32_t>(log.slots.size());
    if (std::none_of(log.slots.begin(), log.slots.end(),
                     [&](const auto& slot) { return slot.number == log.active; })) {
        out_of_range(check,
                     fmt::format("slot {} as the one that runs, and no firmware in it", log.active),
                     log.origin);
    }
}

void check_nvme_self_tests(LogCheck& check, const nvme::SelfTestLog& log) {
    check.summary.entries = static_cast<std::uint32_t>(log.entries.size());
    if (log.running != 0 &&
        (nvme::self_test_type_name(log.running).empty() || log.percent_done > 100)) {
        out_of_range(
            check,
            fmt::format("a running test of type {:X}h, {}% done", log.running, log.percent_done),
            log.origin);
    }
}

}  // namespace

void check_nvme_log(LogCheck& check) {
    if (check.record.basis == Basis::bytes) {
        check_nvme_length(check);
    }
    const nvme::Records& records = check.evidence.nvme;
    const LogId id = check.record.id;
    if (id == nvme::error_log_id && records.errors) {
        check_nvme_errors(check, *records.errors);
    } else if (id == nvme::health_log_id && records.health) {
        check_nvme_health(check, *records.health);
    } else if (id == nvme::health_log_id && records.blank_health) {
        check.fault(
            "value-out-of-range",
            "The health log gives nothing but zeros, as a failed read does. It is not used.");
    } else if (id == nvme::firmware_log_id && records.firmware) {
        check_nvme_firmware(check, *records.firmware);
    } else if (id == nvme::self_test_log_id && records.self_tests) {
        check_nvme_self_tests(check, *records.self_tests);
    } else if (id == nvme::event_log_id && records.events) {
        check_nvme_events(check, *records.events);
    } else if (id == nvme::sanitize_log_id && records.sanitize &&
               (records.sanitize->status & 7) > 4) {
        out_of_range(check, "an outcome that the standard does not define",
                     records.sanitize->origin);
    }
}

void correct_nvme_records(nvme::Records& records) {
    if (records.health && is_blank(*records.health)) {
        records.health.reset();
        records.blank_health = true;
    }
}

void add_nvme_logs_not_captured(Evidence& evidence) {
    if (evidence.protocol != Protocol::nvme) {
        return;
    }
    const Basis basis = evidence.logs.empty() ? Basis::bytes : evidence.logs.front().basis;
    for (const LogId id : {nvme::error_log_id, nvme::health_log_id, nvme::firmware_log_id,
                           nvme::self_test_log_id, nvme::event_log_id, nvme::sanitize_log_id}) {
        if (find_log(evidence, id) != nullptr) {
            continue;
        }
        const auto kept =
            nvme::keeps_log(evidence.nvme.controller.value_or(nvme::Controller{}), id);
        LogRecord log{.id = id, .basis = basis, .availability = Availability::not_attempted};
        if (!kept) {
            log.note = "The input does not hold this log, or say whether the drive keeps it.";
        } else if (*kept) {
            log.note = "The drive keeps this log, but the input does not hold it.";
        } else {
            log.availability = Availability::unsupported;
            log.note = "The drive's identity data says that it does not keep this log.";
        }
        put_log(evidence, std::move(log));
    }
}

}  // namespace dw
