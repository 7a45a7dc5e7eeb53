#include "analyzer/cli/acquire_console.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <map>

#include "analyzer/cli/console.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

constexpr const char* erase_line = "\r\033[K";

std::string request_line(const acquire::Request& request) {
    const acquire::AllowedCommand& command = acquire::allowed_command(request.operation);
    std::vector<std::string> parts;
    if (command.protocol == Protocol::nvme) {
        const ByteView block(request.cdb);
        parts.push_back(fmt::format("opcode {:02x} nsid {:08x} cdw10 {:08x} cdw12 {:08x}",
                                    block.u8(0), block.u32(4), block.u32(40), block.u32(48)));
    } else {
        for (const std::uint8_t byte : request.cdb) {
            parts.push_back(fmt::format("{:02x}", byte));
        }
    }
    return fmt::format("{}  {}{}", join(parts, " "), command.name,
                       request.log ? ", " + to_string(*request.log) : "");
}

std::string logs_not_read(const Evidence& evidence, Availability availability,
                          std::string_view heading) {
    std::map<std::string, std::vector<std::string>> by_reason;
    for (const LogRecord& log : evidence.logs) {
        if (log.availability == availability) {
            by_reason[log.note].push_back(to_string(log.id));
        }
    }
    std::string text = by_reason.empty() ? "" : fmt::format("{}:\n", heading);
    for (const auto& [reason, logs] : by_reason) {
        text += fmt::format("  {}\n    {}\n", join(logs, ", "), printable(reason));
    }
    return text;
}

std::string hidden_area_line(const ata::Records& records) {
    const std::uint64_t accessible = records.identify.value().sectors.value_or(0);
    const std::uint64_t largest =
        std::max(records.native_max.value_or(Lba{}), records.dco_max.value_or(Lba{})).value + 1;
    if (accessible != 0 && largest > accessible) {
        return fmt::format("Hidden: {} beyond the size that the drive presents.\n",
                           counted(largest - accessible, "sector"));
    }
    if (records.native_max) {
        return {};
    }
    const ata::Features features = records.identify.value().features.value_or(ata::Features{});
    return features.hpa || features.amac
               ? "The native size could not be read, so a hidden area might not show.\n"
               : "The drive claims no host protected area feature, so its native size was not "
                 "asked for.\n";
}

}  // namespace

AcquisitionProgress::~AcquisitionProgress() {
    if (on_one_line_) {
        std::fputs(erase_line, stderr);
    }
}

void AcquisitionProgress::show(const acquire::Request& request) const {
    detail("sending " + request_line(request));
    if (on_one_line_ && request.log) {
        const std::string share =
            request.log_length > request.range.length
                ? fmt::format(", {}%", 100 * request.range.offset / request.log_length)
                : "";
        const std::string line = fmt::format("{}Reading {} ({}){}", erase_line,
                                             to_string(*request.log), title(*request.log), share);
        std::fputs(line.c_str(), stderr);
    }
}

StopRequests::StopRequests() {
    sigemptyset(&stop_signals_);
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
        // A signal that we were started to ignore, as under nohup, is no request.
        struct sigaction action {};
        if (sigaction(number, nullptr, &action) == 0 && action.sa_handler != SIG_IGN) {
            sigaddset(&stop_signals_, number);
        }
    }
    pthread_sigmask(SIG_BLOCK, &stop_signals_, &earlier_mask_);
}

StopRequests::~StopRequests() {
    while (pending()) {
    }
    pthread_sigmask(SIG_SETMASK, &earlier_mask_, nullptr);
}

bool StopRequests::pending() {
    const timespec no_wait{};
    return sigtimedwait(&stop_signals_, nullptr, &no_wait) > 0;
}

std::string dry_run_text(const std::vector<acquire::Request>& requests) {
    std::string text =
        "# Nothing was sent. These are the commands for a drive that has every log. A real drive\n"
        "# is asked only for the logs that it says it has, at their full length, and is asked "
        "again\n"
        "# where a read fails. It may get another form of the native size command, and an old\n"
        "# bridge gets the 12-byte form of each.\n";
    for (const acquire::Request& request : requests) {
        text += request_line(request) + (request.closing ? " (again, for its counters)\n" : "\n");
    }
    return text;
}

std::string acquisition_summary(const Evidence& evidence) {
    const DriveIdentity drive = identity_of(evidence);
    std::string text = fmt::format("Drive: {}, serial {}\nRead:\n",
                                   printable(drive.model.value_or("unknown model")),
                                   printable(drive.serial.value_or("unknown")));
    for (const LogRecord& log : evidence.logs) {
        if (log.availability == Availability::present) {
            text += fmt::format("  {:<17}{:>10} bytes  {}\n", to_string(log.id),
                                grouped(log.bytes.size()), title(log.id));
            if (!log.note.empty()) {
                text += fmt::format("    {}\n", printable(log.note));
            }
        }
    }
    text += logs_not_read(evidence, Availability::unreadable, "Unreadable");
    text += logs_not_read(evidence, Availability::not_attempted, "Not attempted");
    text += logs_not_read(evidence, Availability::unsupported, "Unsupported");
    if (const auto& identify = evidence.ata.identify) {
        text += hidden_area_line(evidence.ata);
        if (identify->security && identify->security->locked) {
            text += "The drive is locked with a password, and may have withheld logs.\n";
        }
    }

    std::size_t compared = 0;
    std::string changes;
    for (const CounterChange& counter : evidence.acquisition.live.value().counters) {
        if (counter.at_start && counter.at_end) {
            ++compared;
            if (counter.at_start != counter.at_end) {
                changes += fmt::format("  {}: {} to {}\n", counter.name, grouped(*counter.at_start),
                                       grouped(*counter.at_end));
            }
        }
    }
    if (compared > 0) {
        text += fmt::format("Of {} read at the start and the end, {} changed{}",
                            counted(compared, "counter"), changes.empty() ? "none" : "these",
                            changes.empty() ? ".\n" : ":\n" + changes);
    }
    return text;
}

}  // namespace dw::cli
