#include "formats/dumps/nvme/smartctl_rows.hpp"

#include <span>

#include "formats/dumps/smartctl/run.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

// The columns of a table row, in which "-" stands for a field that does not apply.
class NvmeColumns {
public:
    explicit NvmeColumns(Scanner scan) : scan_(scan) {}

    // In hex after "0x". "*" is every namespace, and so names none.
    template <typename Field>
    std::optional<Field> optional() {
        const std::string_view word = scan_.word();
        if (word == "-" || word == "*") {
            return std::nullopt;
        }
        Scanner digits(word);
        const auto value = fit<Field>(word.starts_with("0x") ? digits.hex() : digits.decimal());
        whole_ = whole_ && value && digits.done();
        return value;
    }

    template <typename Field>
    Field required() {
        const auto value = optional<Field>();
        whole_ = whole_ && value;
        return value.value_or(0);
    }

    std::optional<Lba> lba() {
        const auto value = optional<std::uint64_t>();
        return value ? std::optional(Lba{*value}) : std::nullopt;
    }

    [[nodiscard]] bool whole() const { return whole_; }

private:
    Scanner scan_;
    bool whole_ = true;
};

constexpr auto nvme_test_types =
    std::to_array<Wording>({{"Short", 0x1}, {"Extended", 0x2}, {"Vendor specific", 0xe}});

constexpr auto nvme_test_results = std::to_array<Wording>({
    {"Completed without error", 0x0},
    {"Aborted: Self-test command", 0x1},
    {"Aborted: Controller Reset", 0x2},
    {"Aborted: Namespace removed", 0x3},
    {"Aborted: Format NVM command", 0x4},
    {"Fatal or unknown test error", 0x5},
    {"Completed: unknown failed segment", 0x6},
    {"Completed: failed segments", 0x7},
    {"Aborted: unknown reason", 0x8},
    {"Aborted: sanitize operation", 0x9},
});

// One of the wordings, or "Unknown result (0xa)".
std::optional<std::uint8_t> take_nvme_code(Scanner& scan, std::span<const Wording> wordings) {
    if (const auto code = scan.take_one_of(wordings)) {
        return code;
    }
    if (!scan.take("Unknown") || !scan.skip_past("(")) {
        return std::nullopt;
    }
    const auto code = fit<std::uint8_t>(scan.hex());
    return scan.take(")") ? code : std::nullopt;
}

std::optional<std::uint64_t> nvme_size_in(Scanner& scan) {
    const auto count = count_in(scan.rest(), 0);
    return count && count->value != 0 ? std::optional(count->value) : std::nullopt;
}

// "1.4", "1.2.1", or "<1.2" where the drive reports none.
std::uint32_t nvme_version_in(Scanner& scan) {
    std::uint32_t version = 0;
    for (const unsigned shift : {16U, 8U, 0U}) {
        version |= std::uint32_t{fit<std::uint8_t>(scan.decimal()).value_or(0)} << shift;
        scan.take(".");
    }
    return version;
}

// What follows "Namespace 1".
void read_nvme_namespace_row(Scanner& scan, const Line& line, NvmeCapture& capture) {
    auto& space = capture.records().first_namespace;
    if (!space) {
        space = nvme::Namespace{.origin = origin_of(line)};
        capture.present(LogId::nvme_namespace(), line.number);
    }
    if (scan.take("Size/Capacity:") || scan.take("Size:")) {
        space->size = nvme_size_in(scan);
    } else if (scan.take("Formatted LBA Size:")) {
        space->sector_size = fit<std::uint32_t>(scan.decimal());
    }
}

}  // namespace

bool read_nvme_identity_row(const Line& line, NvmeCapture& capture) {
    auto& known = capture.records().controller;
    if (!known) {
        return false;
    }
    nvme::Controller& controller = *known;
    Scanner scan(line.text);
    // These come first. Later ones are another tool's, and may be of the computer.
    if (controller.serial.empty() && controller.firmware.empty() && scan.take("Serial Number:")) {
        controller.serial = scan.rest();
    } else if (controller.firmware.empty() && scan.take("Firmware Version:")) {
        controller.firmware = scan.rest();
    } else if (scan.take("Total NVM Capacity:")) {
        controller.total_capacity = nvme_size_in(scan);
    } else if (scan.take("Unallocated NVM Capacity:")) {
        controller.unallocated_capacity = nvme_size_in(scan);
    } else if (scan.take("NVMe Version:")) {
        controller.version = nvme_version_in(scan);
    } else if (scan.take("Number of Namespaces:")) {
        controller.namespaces = fit<std::uint32_t>(scan.decimal());
    } else if (scan.take("Local Time is:")) {
        capture.evidence().acquisition.time = parse_smartctl_time(scan.rest());
    } else if (scan.take("Optional Admin Commands (")) {
        controller.admin_commands = fit<std::uint16_t>(scan.hex());
    } else if (scan.take("Log Page Attributes (")) {
        controller.log_attributes = fit<std::uint8_t>(scan.hex());
    } else if (scan.take("Namespace ") && scan.decimal()) {
        read_nvme_namespace_row(scan, line, capture);
    } else {
        return false;
    }
    return true;
}

bool read_nvme_health_row(const Line& line, nvme::Health& health, NvmeCapture& capture) {
    Scanner scan(line.text);
    for (const HealthCounter& counter : health_counters) {
        if (scan.take(counter.smartctl_text)) {
            health.*counter.field = count_in(scan.rest(), line.number);
            if (!(health.*counter.field)) {
                capture.unread(nvme::health_log_id, line.number);
            }
            return true;
        }
    }
    if (scan.take("Critical Warning:")) {
        health.warnings = fit<std::uint8_t>(scan.hex());
    } else if (scan.take("Temperature:")) {
        const auto degrees = scan.signed_decimal();
        if (degrees && *degrees >= -273 && *degrees < 65'536) {
            health.temperature = static_cast<int>(*degrees);
        }
    } else if (scan.take("Available Spare:")) {
        health.spare = fit<std::uint8_t>(scan.decimal());
    } else if (scan.take("Available Spare Threshold:")) {
        health.spare_threshold = fit<std::uint8_t>(scan.decimal());
    } else if (scan.take("Percentage Used:")) {
        health.life_used = fit<std::uint8_t>(scan.decimal());
    } else {
        return false;
    }
    return true;
}

// Num ErrCount SQId CmdId Status PELoc LBA NSID VS, and from 7.4 on a message.
std::optional<nvme::ErrorEntry> nvme_error_row(const Line& line) {
    NvmeColumns columns{Scanner(line.text)};
    const nvme::ErrorEntry entry{
        .origin = origin_of(line),
        .slot = columns.required<std::uint8_t>(),
        .number = columns.required<std::uint64_t>(),
        .queue = columns.optional<std::uint16_t>(),
        .command_id = columns.optional<std::uint16_t>(),
        .status = columns.optional<std::uint16_t>().value_or(0xffff),
        .parameter = columns.optional<std::uint16_t>(),
        .lba = columns.lba(),
        .namespace_id = columns.optional<std::uint32_t>(),
    };
    columns.optional<std::uint8_t>();  // the vendor's log, which shows that the row is whole
    return columns.whole() ? std::optional(entry) : std::nullopt;
}

// Num Test_Description Status Power_on_Hours Failing_LBA NSID Seg SCT Code.
std::optional<nvme::SelfTest> nvme_self_test_row(const Line& line) {
    Scanner scan(line.text);
    const auto type = scan.decimal() ? take_nvme_code(scan, nvme_test_types) : std::nullopt;
    const auto result = type ? take_nvme_code(scan, nvme_test_results) : std::nullopt;
    if (!type || !result) {
        return std::nullopt;
    }
    NvmeColumns columns(scan);
    nvme::SelfTest test{.origin = origin_of(line), .type = *type, .result = *result};
    test.hours = columns.required<std::uint64_t>();
    test.lba = columns.lba();
    test.namespace_id = columns.optional<std::uint32_t>();
    test.segment = columns.optional<std::uint8_t>();
    test.status_type = columns.optional<std::uint8_t>();
    test.status_code = columns.optional<std::uint8_t>();
    return columns.whole() ? std::optional(test) : std::nullopt;
}

bool read_nvme_test_status(const Line& line, nvme::SelfTestLog& log) {
    Scanner scan(line.text);
    if (!scan.take("Self-test status:")) {
        return false;
    }
    log.running = take_nvme_code(scan, nvme_test_types).value_or(0);
    if (log.running != 0 && scan.skip_past("(")) {
        log.percent_done = fit<std::uint8_t>(scan.decimal()).value_or(0);
    }
    return true;
}

}  // namespace dw::dumps
