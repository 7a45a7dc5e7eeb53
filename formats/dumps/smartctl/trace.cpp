// `smartctl -r ioctl,2` and `-r ataioctl,2`. The sectors of the SMART commands appear whole, after
// the command's result. Of the rest, only the SCSI layer shows the first 256 bytes.

#include <algorithm>

#include "formats/base/text.hpp"
#include "formats/dumps/hex/block.hpp"
#include "formats/dumps/smartctl/run.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

struct TracedRead {
    LogId log;
    std::size_t first_page = 0;
    bool succeeded = false;
};

// "IDENTIFY DEVICE", "SMART READ LOG InputParameter=6".
std::optional<TracedRead> read_of_command(Scanner scan) {
    if (scan.take("IDENTIFY DEVICE")) {
        return TracedRead{LogId::identify()};
    }
    if (scan.take("SMART READ ATTRIBUTE VALUES")) {
        return TracedRead{LogId::smart_data()};
    }
    if (scan.take("SMART READ ATTRIBUTE THRESHOLDS")) {
        return TracedRead{LogId::smart_thresholds()};
    }
    const auto address = scan.take("SMART READ LOG InputParameter=")
                             ? fit<std::uint8_t>(scan.decimal())
                             : std::nullopt;
    return address ? std::optional(TracedRead{LogId::smart(*address)}) : std::nullopt;
}

// READ LOG EXT and READ LOG DMA EXT, in a 16-byte ATA PASS-THROUGH.
std::optional<TracedRead> read_of_cdb(Scanner scan) {
    Bytes cdb;
    while (const auto byte = fit<std::uint8_t>(scan.hex_word(2))) {
        cdb.push_back(*byte);
    }
    if (cdb.size() != 16 || (cdb[14] != 0x2f && cdb[14] != 0x47)) {
        return std::nullopt;
    }
    return TracedRead{LogId::gpl(cdb[8]), std::size_t{cdb[9]} << 8U | cdb[10]};
}

bool is_trace_detail(std::string_view text) {
    for (const std::string_view start :
         {"REPORT-IOCTL:", "===== [", "do_scsi_cmnd_io", "scsi_status=", "sg_info=", "Input:",
          "Output:", "[Duration:", "status=", "sense_key=", "Sense buffer", "Incoming data",
          "Outgoing data", "[ata pass-through", "[inquiry", "info=", "Values from ATA Return"}) {
        if (begins(text, start)) {
            return true;
        }
    }
    return false;
}

class Trace {
public:
    Trace(const SmartctlRun& run, const Input& input, std::vector<Part>& parts)
        : run_(&run), input_(&input), parts_(&parts) {}

    void read(std::size_t at) {
        Line& line = run_->lines[at];
        if (line.claimed || !is_trace_detail(line.text)) {
            return;
        }
        line.claimed = true;
        Scanner scan(line.text);
        if (scan.take("REPORT-IOCTL:")) {
            read_report(scan, line);
        } else if (scan.take("[ata pass-through") || scan.take("[inquiry")) {
            scan.skip_past(":");
            passed_ = read_of_cdb(scan);
        } else if (passed_ && scan.take("scsi_status=")) {
            passed_->succeeded = scan.hex() == 0U;
        } else if (scan.take("Incoming data")) {
            keep(passed_, at);
        } else if (scan.take("===== [") && contains(line.text, "DATA START")) {
            keep(command_, at);
        } else {
            static_cast<void>(take_hex_after(run_->lines, at));
        }
    }

private:
    void read_report(Scanner& scan, const Line& line) {
        if (scan.take("Device=") || scan.take("DeviceFD=")) {
            device_ = scan.word();
        }
        if (!scan.take("Command=")) {
            return;
        }
        const bool status = begins(scan.rest(), "SMART STATUS CHECK");
        if (!contains(scan.rest(), "returned")) {
            command_ = read_of_command(scan);
            return;
        }
        scan.skip_past("returned");
        const auto result = scan.signed_decimal();
        Part part = new_part();
        if (status && result >= 0) {
            part.evidence.ata.smart_healthy = result == 0;
        } else if (command_ && result == 0) {
            command_->succeeded = true;
            return;
        } else if (command_) {
            put_log(part.evidence, {.id = command_->log,
                                    .availability = Availability::unreadable,
                                    .note = "The trace shows that the command failed.",
                                    .line = line.number});
        } else {
            return;
        }
        add_part(*parts_, std::move(part), *input_);
    }

    // A failed command prints its untouched buffer all the same. Log E1h is only the answer to
    // whichever SCT command went before.
    void keep(std::optional<TracedRead>& read, std::size_t at) {
        const LogBytes shown = take_hex_after(run_->lines, at);
        if (read && read->succeeded && !shown.empty() && !read->log.is_ata_log(0xe1)) {
            const LogBytes bytes = shown.shifted(read->first_page * page_size);
            Part part = new_part();
            add_bytes(part, read->log, bytes, run_->lines[at].number);
            add_part(*parts_, std::move(part), *input_);
        }
        read.reset();
    }

    [[nodiscard]] Part new_part() const {
        Part part = part_of(*run_);
        part.device = device_.starts_with("/dev/") ? std::string(device_) : part.device;
        return part;
    }

    const SmartctlRun* run_;
    const Input* input_;
    std::vector<Part>* parts_;
    std::optional<TracedRead> command_;
    std::optional<TracedRead> passed_;
    std::string_view device_;
};

bool shows_trace(const Line& line) {
    return line.text.starts_with("REPORT-IOCTL:") || line.text.starts_with("[ata pass-through");
}

}  // namespace

std::vector<Part> read_smartctl_trace(const Input& input) {
    std::vector<Part> parts;
    if (std::none_of(input.lines.begin(), input.lines.end(), shows_trace)) {
        return parts;
    }
    for (const SmartctlRun& run : smartctl_runs(input.lines)) {
        Trace trace(run, input, parts);
        for (std::size_t at = 0; at < run.lines.size(); ++at) {
            trace.read(at);
        }
    }
    return parts;
}

}  // namespace dw::dumps
