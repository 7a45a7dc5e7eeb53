// The rows that describe the drive as it is now.

#include "formats/base/text.hpp"
#include "formats/dumps/smartctl/raw_value.hpp"
#include "formats/dumps/smartctl/rows.hpp"
#include "formats/dumps/smartctl/run.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

// "5 0014ee 2b5f1c3d4". Publishers blank the last part.
std::optional<std::uint64_t> read_wwn(Scanner& scan) {
    const auto authority = scan.hex_word(1);
    const auto maker = scan.hex_word(6);
    const auto unit = scan.hex_word(9);
    if (!authority || !maker || !unit) {
        return std::nullopt;
    }
    return world_wide_name(*authority, *maker, *unit);
}

// "512 bytes logical/physical" or "512 bytes logical, 4096 bytes physical". The capacity came
// first, and was counted in sectors of 512 bytes.
void read_sector_sizes(Scanner& scan, ata::Identify& drive) {
    const auto logical = fit<std::uint32_t>(scan.decimal());
    if (!logical || *logical == 0 || !scan.take("bytes logical")) {
        return;
    }
    if (drive.sectors) {
        drive.sectors = *drive.sectors * drive.logical_sector_size / *logical;
    }
    drive.logical_sector_size = *logical;
}

void read_smart_support(Scanner& scan, ata::Identify& drive) {
    if (scan.take("Available")) {
        drive.smart_supported = true;
    } else if (scan.take("Unavailable")) {
        drive.smart_supported = false;
    } else if (scan.take("Enabled")) {
        drive.smart_enabled = true;
    } else if (scan.take("Disabled")) {
        drive.smart_enabled = false;
    }
}

// "0x0033", or "PO--CK" with a "+" for any higher bit.
std::optional<std::uint16_t> attribute_flags(std::string_view word) {
    if (word.starts_with("0x")) {
        return fit<std::uint16_t>(Scanner(word).hex());
    }
    constexpr std::string_view letters = "POSRCK";
    if (word.size() < letters.size()) {
        return std::nullopt;
    }
    unsigned flags = 0;
    for (unsigned i = 0; i < letters.size(); ++i) {
        if (word[i] != letters[i] && word[i] != '-') {
            return std::nullopt;
        }
        flags |= word[i] == letters[i] ? 1U << i : 0;
    }
    return static_cast<std::uint16_t>(flags);
}

std::optional<int> read_temperature(Scanner& scan) {
    const auto value = scan.signed_decimal();
    if (!value && !scan.take("?")) {
        scan.take("--");
    }
    return sct_temperature(value);
}

}  // namespace

ata::Security security_named(std::string_view text) {
    return {
        .supported = !begins(text, "Unavailable"),
        .enabled = begins(text, "ENABLED"),
        .locked = contains(text, "**LOCKED**"),
        .frozen = contains(text, "frozen") && !contains(text, "not frozen"),
        .attempts_exhausted = contains(text, "EXCEEDED"),
    };
}

bool read_identity_row(const Line& line, AtaCapture& capture) {
    Scanner scan(line.text);
    if (scan.take("Local Time is:")) {
        capture.evidence().acquisition.time = parse_smartctl_time(scan.rest());
        return true;
    }
    ata::Identify& drive = made(capture.records().identify);
    // These come first. Later ones are another tool's, and may be of the computer.
    if (drive.serial.empty() && drive.firmware.empty() && scan.take("Serial Number:")) {
        drive.serial = scan.rest();
    } else if (drive.firmware.empty() && scan.take("Firmware Version:")) {
        drive.firmware = scan.rest();
    } else if (scan.take("LU WWN Device Id:")) {
        drive.wwn = read_wwn(scan);
    } else if (scan.take("User Capacity:")) {
        if (const auto bytes = scan.grouped_decimal(); bytes && scan.take("bytes")) {
            drive.sectors = *bytes / drive.logical_sector_size;
        }
    } else if (scan.take("Sector Size:") || scan.take("Sector Sizes:")) {
        read_sector_sizes(scan, drive);
    } else if (scan.take("Rotation Rate:")) {
        drive.rotation = scan.take("Solid State") ? 1 : fit<std::uint16_t>(scan.decimal());
    } else if (scan.take("SMART support is:")) {
        read_smart_support(scan, drive);
    } else if (scan.take("ATA Security is:")) {
        drive.security = security_named(scan.rest());
    } else {
        return false;
    }
    return true;
}

bool read_general_row(const Line& line, AtaCapture& capture) {
    Scanner scan(line.text);
    if (scan.take("Self-test execution status: (")) {
        return true;
    }
    if (scan.take("Error logging capability: (")) {
        made(capture.records().smart_data).error_logging = bit(scan.hex().value_or(0), 0);
        return true;
    }
    return false;
}

bool read_attribute_row(const Line& line, AtaCapture& capture) {
    Scanner scan(line.text);
    const auto id = fit<std::uint8_t>(scan.take("0x") ? scan.hex() : scan.decimal());
    const std::string_view name = scan.word();
    const auto flags = id ? attribute_flags(scan.word()) : std::nullopt;
    constexpr std::size_t most = 255;
    if (!id || !flags || made(capture.records().smart_data).attributes.size() == most) {
        return false;
    }
    const auto value = [&] { return fit<std::uint8_t>(parse_unsigned(scan.word())); };
    ata::Attribute attribute{.origin = origin_of(line), .id = *id, .flags = *flags};
    attribute.tool_name = name;
    attribute.current = value();
    attribute.worst = value();
    const auto threshold = value();
    if (scan.take("Pre-fail") || scan.take("Old_age")) {
        static_cast<void>(scan.take("Always") || scan.take("Offline"));  // not in smartctl 5.0
    }
    const std::string_view failed = scan.word();
    if (failed.empty() || is_digit(failed.front()) || scan.done()) {
        return false;
    }
    read_raw_value(scan.rest(), attribute);
    made(capture.records().smart_data).attributes.push_back(std::move(attribute));
    if (threshold) {
        capture.present(LogId::smart_thresholds(), line.number);
        capture.records().thresholds[*id] = *threshold;
    }
    return true;
}

bool read_sct_row(const Line& line, AtaCapture& capture) {
    Scanner scan(line.text);
    ata::SctStatus& status = made(capture.records().sct_status);
    if (scan.take("Device State:") && scan.skip_past("(")) {
        status.state = fit<std::uint8_t>(scan.decimal());
    } else if (scan.take("Current Temperature:")) {
        status.temperature = read_temperature(scan);
    } else if (scan.take("Lifetime Min/Max Temperature:")) {
        status.lifetime_min = read_temperature(scan);
        status.lifetime_max = scan.take("/") ? read_temperature(scan) : std::nullopt;
    } else if (scan.take("Lifetime Max Temperature:")) {
        status.lifetime_max = read_temperature(scan);
    } else {
        return false;
    }
    return true;
}

bool read_farm_row(const Line& line, AtaCapture& capture) {
    Scanner scan(line.text);
    ata::Farm& farm = made(capture.records().farm);
    if (farm.serial.empty() && scan.take("Serial Number:")) {
        farm.serial = scan.rest();
    } else if (scan.take("Power on Hours:")) {
        if (const auto hours = fit<std::uint32_t>(scan.decimal())) {
            farm.origin = origin_of(line);
            farm.power_on_hours = PowerOnHours(*hours);
        }
    } else if (scan.take("Power Cycle Count:")) {
        farm.power_cycles = scan.decimal();
    } else {
        return false;
    }
    return true;
}

}  // namespace dw::dumps
