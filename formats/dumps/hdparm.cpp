// `hdparm -I`, which imagers run beside smartctl. It is hdparm's reading of IDENTIFY.

#include <algorithm>

#include "formats/dumps/kind.hpp"
#include "formats/dumps/text/command_line.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

// Each state has a line of its own, with "not" in front where it does not hold.
bool read_security_row(std::string_view text, ata::Security& security) {
    Scanner scan(text);
    if (scan.take("Master password revision code =")) {
        return true;
    }
    const bool holds = !scan.take("not ");
    const std::initializer_list<std::pair<std::string_view, bool*>> states{
        {"supported", &security.supported},
        {"enabled", &security.enabled},
        {"locked", &security.locked},
        {"frozen", &security.frozen},
        {"expired: security count", &security.attempts_exhausted},
    };
    return std::any_of(states.begin(), states.end(), [&](const auto& state) {
        Scanner row = scan;
        const bool named = row.take(state.first) && row.done();
        *state.second = named ? holds : *state.second;
        return named;
    });
}

bool read_hdparm_row(std::string_view text, ata::Identify& drive) {
    Scanner scan(text);
    if (scan.take("Model Number:")) {
        drive.model = scan.rest();
    } else if (scan.take("Serial Number:")) {
        drive.serial = scan.rest();
    } else if (scan.take("Firmware Revision:")) {
        drive.firmware = scan.rest();
    } else if (scan.take("LBA user addressable sectors:") ||
               scan.take("LBA48 user addressable sectors:")) {
        drive.sectors = std::max(drive.sectors, scan.decimal());
    } else if (scan.take("Logical Sector size:") || scan.take("Logical/Physical Sector size:")) {
        drive.logical_sector_size = fit<std::uint32_t>(scan.decimal()).value_or(page_size);
    } else if (scan.take("Logical Unit WWN Device Identifier:")) {
        drive.wwn = scan.hex_word(16);
    } else if (text == "Security:") {
        drive.security.emplace();
    } else {
        return drive.security && read_security_row(text, *drive.security);
    }
    return true;
}

bool opens_hdparm(const Line& line) {
    return begins(line.text, "ATA device, with") || begins(line.text, "CompactFlash ATA device");
}

bool ends_hdparm(const Line& line) {
    return opens_hdparm(line) || begins(line.text, "Checksum:") || begins(line.text, "smartctl ") ||
           begins(line.text, "=== START OF") || begins(line.text, "Command executed:");
}

}  // namespace

std::vector<Part> read_hdparm_identity(const Input& input) {
    std::vector<Part> parts;
    const Lines lines = input.lines;
    for (std::size_t at = 0; at < lines.size(); ++at) {
        if (!opens_hdparm(lines[at])) {
            continue;
        }
        Part part{.tool = "hdparm",
                  .line = lines[at].number,
                  .device = at > 0 ? device_in(lines[at - 1].text) : ""};
        ata::Identify drive{.origin = origin_of(lines[at])};
        for (std::size_t row = at + 1; row < lines.size() && !ends_hdparm(lines[row]); ++row) {
            if (lines[row].end != Line::End::nothing && read_hdparm_row(lines[row].text, drive)) {
                lines[row].claimed = true;
            }
        }
        part.evidence.ata.identify = std::move(drive);
        put_log(part.evidence,
                {.id = LogId::identify(), .basis = Basis::decoded, .line = part.line});
        add_part(parts, std::move(part), input);
    }
    return parts;
}

}  // namespace dw::dumps
