#include "formats/dumps/nvme/nvme_capture.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/dumps/text/scanner.hpp"
#include "formats/nvme/error_log.hpp"
#include "formats/nvme/self_test_log.hpp"

namespace dw::dumps {
namespace {

constexpr auto nvme_refusals = std::to_array<Refusal>({
    {"Read NVMe Identify Controller failed", LogId::nvme_identify()},
    {"Read NVMe Identify Namespace", LogId::nvme_namespace()},
    {"Read NVMe SMART/Health Information", nvme::health_log_id},
    {"Read Error Information Log failed", nvme::error_log_id},
    {"entries from Error Information Log failed", nvme::error_log_id},
    {"Read Self-test Log failed", nvme::self_test_log_id},
    {"Self-tests not supported", nvme::self_test_log_id, Availability::unsupported},
});

}  // namespace

NvmeCapture::NvmeCapture(Part part) : Capture(std::move(part)) {
    evidence().protocol = Protocol::nvme;
}

bool NvmeCapture::read_smartctl_message(std::string_view text, std::uint32_t line) {
    Scanner scan(text);
    if (scan.take("Warning: NVMe Get Log truncated to")) {
        bytes_passed_ = fit<std::uint32_t>(scan.hex());
        return true;
    }
    if (scan.take("Warning: self-test output truncated")) {
        last_test_unread_ = true;
        return true;
    }
    const std::string_view message = scan.take("Read ") && scan.decimal() ? scan.rest() : text;
    for (const Refusal& refusal : nvme_refusals) {
        if (begins(message, refusal.begins)) {
            absent(refusal.log, refusal.availability, quoting_smartctl(text), line);
            return true;
        }
    }
    return false;
}

void NvmeCapture::keep(nvme::ErrorLog log, std::uint32_t line) {
    if (bytes_passed_ && log.slots_read) {  // smartctl shows the rest as unused
        log.slots_read =
            std::min<std::uint32_t>(*log.slots_read, *bytes_passed_ / nvme::error_entry_size);
    }
    std::string note;
    if (log.entries_withheld != 0) {
        note =
            fmt::format("{} read {} more entries than it printed.", tool(), log.entries_withheld);
    } else if (log.slots_read && log.slots > log.slots_read) {
        note = fmt::format("The dump covers the newest {} of the log's {} slots.", *log.slots_read,
                           log.slots.value_or(0));
    }
    present(nvme::error_log_id, line, std::move(note));
    std::reverse(log.entries.begin(), log.entries.end());
    records().errors = std::move(log);
}

void NvmeCapture::keep(nvme::SelfTestLog log, std::uint32_t line) {
    const std::size_t whole = bytes_passed_
                                  ? (std::max(*bytes_passed_, 4U) - 4) / nvme::self_test_entry_size
                                  : nvme::self_test_slots;
    if (whole < nvme::self_test_slots && log.entries.size() >= whole) {
        log.entries.resize(whole);  // smartctl fills the next one up with zeros, hours and all
        add({.kind = Notice::Kind::log_truncated,
             .log = nvme::self_test_log_id,
             .line = line,
             .text = fmt::format("The adapter passed on only the newest {} self-tests.", whole)});
    }
    present(nvme::self_test_log_id, line,
            last_test_unread_ ? "smartctl says that it did not read the oldest slot. Whatever it "
                                "prints for that slot does not come from the log."
                              : "");
    std::reverse(log.entries.begin(), log.entries.end());
    records().self_tests = std::move(log);
}

std::optional<nvme::Count> count_in(std::string_view text, std::uint32_t line) {
    Scanner scan(text);
    const bool rounded = scan.take("~");  // how smartctl may print a number past 64 bits
    if (scan.done() || !is_digit(scan.rest().front())) {
        return std::nullopt;
    }
    const auto value = scan.grouped_decimal();
    if (rounded || !value) {
        return nvme::Count{.origin = {.line = line}, .oversized = true};
    }
    if (!scan.done() && !scan.take("[")) {
        return std::nullopt;
    }
    return nvme::Count{.origin = {.line = line}, .value = *value};
}

}  // namespace dw::dumps
