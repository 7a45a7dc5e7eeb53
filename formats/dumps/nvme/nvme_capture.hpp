#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "formats/dumps/capture.hpp"

namespace dw::dumps {

// One counter of the health log, by each tool's name for it.
struct HealthCounter {
    std::optional<nvme::Count> nvme::Health::*field;
    std::string_view smartctl_text;
    std::string_view smartctl_json;
    std::string_view nvme_cli;
};

inline constexpr auto health_counters = std::to_array<HealthCounter>({
    {&nvme::Health::units_read, "Data Units Read:", "data_units_read", "data_units_read"},
    {&nvme::Health::units_written, "Data Units Written:", "data_units_written",
     "data_units_written"},
    {&nvme::Health::read_commands, "Host Read Commands:", "host_reads", "host_read_commands"},
    {&nvme::Health::write_commands, "Host Write Commands:", "host_writes", "host_write_commands"},
    {&nvme::Health::busy_minutes, "Controller Busy Time:", "controller_busy_time",
     "controller_busy_time"},
    {&nvme::Health::power_cycles, "Power Cycles:", "power_cycles", "power_cycles"},
    {&nvme::Health::power_on_hours, "Power On Hours:", "power_on_hours", "power_on_hours"},
    {&nvme::Health::unsafe_shutdowns, "Unsafe Shutdowns:", "unsafe_shutdowns", "unsafe_shutdowns"},
    {&nvme::Health::media_errors, "Media and Data Integrity Errors:", "media_errors",
     "media_errors"},
    {&nvme::Health::error_entries, "Error Information Log Entries:", "num_err_log_entries",
     "num_err_log_entries"},
});

// A Capture of an NVMe drive.
class NvmeCapture : public Capture {
public:
    explicit NvmeCapture(Part part);

    [[nodiscard]] nvme::Records& records() { return evidence().nvme; }

    // Takes note of one of smartctl's refusals and warnings, if the text is one.
    bool read_smartctl_message(std::string_view text, std::uint32_t line);

    // Keeps a table whose entries are newest first, as the tools print them.
    void keep(nvme::ErrorLog log, std::uint32_t line);
    void keep(nvme::SelfTestLog log, std::uint32_t line);

private:
    std::optional<std::uint32_t> bytes_passed_;  // all that a USB adapter lets through at once
    bool last_test_unread_ = false;
};

// "1,024", "1 024 [524 MB]". Nothing where the text is not wholly such a number.
[[nodiscard]] std::optional<nvme::Count> count_in(std::string_view text, std::uint32_t line);

}  // namespace dw::dumps
