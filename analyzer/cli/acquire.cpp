#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <filesystem>
#include <stdexcept>
#include <system_error>

#include "analyzer/acquire/journal_file.hpp"
#include "analyzer/acquire/linux_device.hpp"
#include "analyzer/acquire/preflight.hpp"
#include "analyzer/acquire/rehearsal.hpp"
#include "analyzer/cli/acquire_console.hpp"
#include "analyzer/cli/acquire_seal.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/console.hpp"
#include "analyzer/cli/shared_options.hpp"
#include "analyzer/cli/signing_options.hpp"
#include "analyzer/io/clock.hpp"
#include "analyzer/io/read.hpp"
#include "analyzer/model/version.hpp"
#include "analyzer/signing/identity.hpp"
#include "analyzer/signing/sealed_container.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

using acquire::Drive;
using acquire::Journal;

acquire::Opening opening_from(const Arguments& arguments, const Drive& drive) {
    acquire::Opening opening = acquire::opening_for(drive, arguments.operands().front());
    opening.case_details = case_details(arguments);
    opening.tool = std::string(program_and_version());
    opening.clearing_logs = arguments.flag("clearing-logs");
    for (const std::string& value : arguments.values("log")) {
        if (drive.target.protocol == Protocol::nvme) {
            throw arguments.wrong("log", "is for ATA drives, and this is an NVMe drive");
        }
        for (const std::string_view part : split(value, ',')) {
            try {
                const auto logs = acquire::parse_extra_logs(trim(part), opening.clearing_logs);
                opening.extra_logs.insert(opening.extra_logs.end(), logs.begin(), logs.end());
            } catch (const std::invalid_argument& problem) {
                throw arguments.wrong("log", problem.what());
            }
        }
    }
    return opening;
}

void check_acquisition_output(const Arguments& arguments, const acquire::SystemView& system,
                              const Drive& drive, const std::filesystem::path& output) {
    acquire::check_not_on_drive(system, drive, output, "Choose a folder on another drive.");
    if (!arguments.flag("unsigned") && !arguments.value("key") && !own_certificate()) {
        acquire::check_not_on_drive(system, drive, config_folder(),
                                    "Your first signing key would be made there: give --key.");
    }
    // Not even --force passes this: the journal may be the only copy of a log that reading cleared.
    if (std::error_code ignored; std::filesystem::exists(acquire::journal_path(output), ignored)) {
        throw Failure(
            FailureKind::io,
            fmt::format("{} holds what an earlier acquisition read, so nothing was sent "
                        "to the drive. Choose another name for a new acquisition, and "
                        "seal the earlier one with: {}",
                        acquire::journal_path(output).string(), recovery_command(arguments)));
    }
    check_output_file(output, write_options(arguments));
}

void warn_if_in_use(const Drive& drive, const std::filesystem::path& device) {
    for (const Drive::Use& use : drive.uses) {
        if (use.writable) {
            warn(fmt::format("{} is in use for writing ({}), so the system may be changing it.",
                             device.string(), use.place));
        }
    }
}

Exit acquire_drive(const Arguments& arguments) {
    const std::filesystem::path device = arguments.operands().front();
    const acquire::SystemView system;
    const Drive drive = acquire::look_up_drive(system, device);
    acquire::Opening opening = opening_from(arguments, drive);
    const std::chrono::seconds timeout(arguments.number("timeout", 1, 3600).value_or(60));
    acquire::check_safe_to_ask(drive, device);
    if (arguments.flag("dry-run")) {
        print(dry_run_text(
            acquire::rehearse(drive.target.protocol.value_or(Protocol::ata), opening)));
        return Exit::done;
    }

    // All that sealing needs is proved now, as the drive may not be read a second time.
    const std::filesystem::path output = container_path(arguments);
    check_acquisition_output(arguments, system, drive, output);
    acquire::LinuxDevice transport(device, timeout);
    const std::optional<Signer> signer = signer_from(arguments);
    (void)seal_container(Evidence{}, pointer_to(signer));
    warn_if_in_use(drive, device);

    StopRequests stop;
    std::filesystem::create_directories(std::filesystem::absolute(output).parent_path());
    acquire::JournalFile file(acquire::journal_path(output));
    inform(fmt::format("reading {}. If this is cut short, seal what was read with: {}",
                       device.string(), recovery_command(arguments)));
    Journal journal;
    try {
        const AcquisitionProgress progress(::isatty(STDERR_FILENO) == 1 &&
                                           !arguments.flag("quiet") && !arguments.flag("verbose"));
        opening.started = real_time();
        journal = acquire::run_procedure(
            transport, file, std::move(opening), drive.target,
            {.on_request = [&](const acquire::Request& request) { progress.show(request); },
             .stop_requested = [&] { return stop.pending(); }});
    } catch (const Failure&) {
        file.remove();  // its first line could not be written, so nothing was sent
        throw;
    }
    return seal_acquisition(arguments, journal, file, pointer_to(signer));
}

Exit run_acquire(const Arguments& arguments) {
    const bool recovering = arguments.value("recover").has_value();
    if (recovering != arguments.operands().empty()) {
        throw Failure(FailureKind::usage,
                      "acquire takes either a DEVICE, as `diskwitness devices` lists them, or "
                      "--recover JOURNAL.");
    }
    return recovering ? recover_journal(arguments) : acquire_drive(arguments);
}

}  // namespace

Command acquire_command() {
    const Options own{
        {.name = "clearing-logs",
         .help = "also read the logs that reading changes and power-off loses: 21h, 22h and 10h"},
        {.name = "log",
         .value = "LOG",
         .help = "also read this ATA log or range of logs, such as gpl:80-9f",
         .repeatable = true},
        {.name = "timeout",
         .value = "SECONDS",
         .help = "how long to wait for each command (default: 60)",
         .configurable = true},
        {.name = "dry-run", .help = "print the commands, and send none"},
        {.name = "recover",
         .value = "FILE",
         .help =
             "seal the journal that an interrupted acquisition left, instead of reading a drive"},
    };
    return {
        .name = "acquire",
        .summary = "read a drive's logs into a sealed container",
        .usage = "DEVICE -o EXHIBIT.zip [--clearing-logs]",
        .description =
            "Reads the logs of an ATA or NVMe drive, with read commands only. It needs root. Do it "
            "before imaging, because reading bad sectors pushes old errors out of the logs, and "
            "again afterwards.\n"
            "Every reply is saved to EXHIBIT.zip.journal before the next command is sent. If the "
            "acquisition is cut short, what was read is sealed and marked incomplete; after a "
            "crash, --recover does that.",
        .examples = {"diskwitness acquire /dev/sdb -o before.zip --case 2025-114 --item HD1",
                     "diskwitness acquire /dev/sdb --dry-run",
                     "diskwitness acquire --recover before.zip.journal -o before.zip"},
        .operands = {.name = "DEVICE", .most = 1},
        .options = joined({output_options("EXHIBIT.zip", "the container to write", Need::optional),
                           own, case_options(), signing_options()}),
        .run = run_acquire,
    };
}

}  // namespace dw::cli
