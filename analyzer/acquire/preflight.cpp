#include "analyzer/acquire/preflight.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <cerrno>
#include <stdexcept>
#include <system_error>

#include "analyzer/acquire/ata_procedure.hpp"
#include "analyzer/io/clock.hpp"
#include "analyzer/io/descriptor.hpp"
#include "analyzer/io/host.hpp"
#include "formats/base/text.hpp"

namespace dw::acquire {

Drive look_up_drive(const SystemView& system, const std::filesystem::path& device) {
    struct stat status {};
    if (::stat(device.c_str(), &status) != 0) {
        throw io_failure("open", device, errno);
    }
    if (S_ISDIR(status.st_mode)) {
        throw Failure(
            FailureKind::io,
            fmt::format("{} is a folder. Give a drive, as `diskwitness devices` lists them.",
                        device.string()));
    }
    if (!S_ISBLK(status.st_mode) && !S_ISCHR(status.st_mode)) {
        return {.target = {.may_be_optical = false}};
    }
    const NodeKind kind = S_ISBLK(status.st_mode) ? NodeKind::block : NodeKind::character;
    return system.drive_of(kind, fmt::format("{}:{}", major(status.st_rdev), minor(status.st_rdev)))
        .value_or(Drive{});
}

void check_safe_to_ask(const Drive& drive, const std::filesystem::path& device) {
    if (drive.not_a_disk) {
        throw Failure(FailureKind::io,
                      fmt::format("{} is not a disk, but an optical drive, a tape or the like. "
                                  "Nothing was sent to it.",
                                  device.string()));
    }
    if (loses_writes_on_identify(drive.model) && drive.may_be_written()) {
        throw Failure(FailureKind::io,
                      fmt::format("{} is a {} that is in use, and that model loses data if it is "
                                  "asked for its identity during a write. Unmount it and stop "
                                  "whatever uses it. Nothing was sent to it.",
                                  device.string(), drive.model));
    }
}

void check_not_on_drive(const SystemView& system, const Drive& drive,
                        const std::filesystem::path& file, std::string_view remedy) {
    // If the file is a link, both its own folder and its target's may be written to.
    const std::filesystem::path whole = std::filesystem::absolute(file);
    for (const std::filesystem::path& path : {whole, whole.parent_path()}) {
        std::error_code ignored;
        if (system.lies_on(std::filesystem::weakly_canonical(path, ignored), drive)) {
            throw Failure(FailureKind::usage,
                          fmt::format("{} is on the drive being examined, and writing it would "
                                      "change the evidence. {}",
                                      file.string(), remedy));
        }
    }
}

std::vector<LogId> parse_extra_logs(std::string_view text, bool clearing_logs) {
    const std::size_t dash = text.find('-');
    const auto first = parse_log_id(text.substr(0, dash));
    const std::uint64_t from = first ? first->address : 0;
    const auto last = dash == text.npos ? from : parse_unsigned(text.substr(dash + 1), 16);
    if (!first || !first->has_ata_address() || !last || *last < from || *last > 0xff) {
        throw std::invalid_argument(fmt::format(
            "takes ATA logs, as gpl:XX, smart:XX or gpl:XX-YY in hex, and not \"{}\"", text));
    }
    std::vector<LogId> logs;
    for (std::uint64_t address = from; address <= *last; ++address) {
        const LogId log{first->space, static_cast<std::uint8_t>(address)};
        if (!may_read(log)) {
            throw std::invalid_argument(
                fmt::format("names {}, which is never read, because that could change the drive",
                            to_string(log)));
        }
        if (is_clearing_log(log) && !clearing_logs) {
            throw std::invalid_argument(fmt::format(
                "names {}, and reading that changes the drive. Only --clearing-logs reads it",
                to_string(log)));
        }
        logs.push_back(log);
    }
    return logs;
}

Opening opening_for(const Drive& drive, const std::filesystem::path& device) {
    const Host host = this_host();
    return {
        .device = device,
        .host = host.name,
        .kernel = host.kernel,
        .bridge = drive.bridge,
        .started = real_time(),
    };
}

}  // namespace dw::acquire
