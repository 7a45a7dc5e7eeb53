#include "analyzer/acquire/outcome.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "formats/ata/pass_through.hpp"

namespace dw::acquire {
namespace {

struct StatusWords {
    Status status;
    std::string_view name;
    std::string_view clause;
};

// In the order of Status. The names are stored in journals and containers.
constexpr std::array<StatusWords, 10> status_words{{
    {Status::ok, "ok", "the command succeeded"},
    {Status::short_transfer, "short", "fewer bytes arrived than were asked for"},
    {Status::aborted, "aborted", "the drive refused the command"},
    {Status::rejected, "rejected", "the bridge or adapter would not pass the command on"},
    {Status::failed, "failed", "the command ended in an error"},
    {Status::timeout, "timeout", "the drive did not answer in time"},
    {Status::denied, "denied", "the system did not permit the command"},
    {Status::no_pass_through, "no-pass-through", "the device does not take drive commands"},
    {Status::disconnected, "disconnected", "the drive was disconnected"},
    {Status::unanswered, "unanswered", "the journal holds no reply"},
}};

Outcome from_system_error(int error) {
    const auto status = [error] {
        switch (error) {
            case EPERM:
            case EACCES: return Status::denied;
            case ENOTTY:
            case ENOSYS:
            case EOPNOTSUPP: return Status::no_pass_through;
            case EINVAL: return Status::rejected;  // as for a transfer that is too long
            case ENODEV:
            case ENXIO: return Status::disconnected;
            case EINTR:  // how the NVMe driver reports a command that it cancelled
            case ETIMEDOUT: return Status::timeout;
            default: return Status::failed;
        }
    };
    return {status(), std::generic_category().message(error)};
}

Outcome from_sense(const ata::Sense& sense) {
    if (sense.registers && sense.registers->failed()) {
        const ata::Registers& registers = *sense.registers;
        // ABRT with ICRC (bit 7) is a fault of the link, and with UNC (bit 6) of the medium.
        const bool refused = (registers.error & 0xc4) == 0x04 && !bit(registers.status, 5);
        return {
            refused ? Status::aborted : Status::failed,
            fmt::format("ATA status {:02X}h, error {:02X}h", registers.status, registers.error)};
    }
    constexpr std::uint8_t recovered_error = 0x01;
    constexpr std::uint8_t illegal_request = 0x05;
    constexpr std::uint8_t aborted_command = 0x0b;
    if (sense.key == recovered_error || (sense.key == 0 && sense.registers)) {
        return {Status::ok};
    }
    const bool refused = sense.key == aborted_command && sense.asc == 0;
    const Status otherwise = refused ? Status::aborted : Status::failed;
    return {sense.key == illegal_request ? Status::rejected : otherwise,
            fmt::format("sense key {:X}h, code {:02X}h/{:02X}h", sense.key, sense.asc, sense.ascq)};
}

Outcome from_scsi(const Reply& reply) {
    constexpr std::uint16_t host_no_connect = 0x01;
    constexpr std::uint16_t host_time_out = 0x03;
    constexpr std::uint16_t host_bad_target = 0x04;
    constexpr std::uint16_t driver_timeout = 0x06;
    constexpr std::uint16_t driver_sense = 0x08;
    const unsigned driver = reply.driver_status & 0x0fU;
    if (reply.host_status == host_no_connect || reply.host_status == host_bad_target) {
        return {Status::disconnected};
    }
    if (reply.host_status == host_time_out || driver == driver_timeout) {
        return {Status::timeout};
    }
    if (reply.host_status != 0 || (driver != 0 && driver != driver_sense)) {
        return {Status::failed, fmt::format("host status {:02X}h, driver status {:02X}h",
                                            reply.host_status, reply.driver_status)};
    }
    if (const auto sense = ata::decode_sense(reply.sense)) {
        const bool says_nothing = sense->key == 0 && !sense->registers;
        if (!says_nothing || reply.scsi_status != 0) {
            return from_sense(*sense);
        }
    }
    if (reply.scsi_status != 0) {
        return {Status::failed, fmt::format("SCSI status {:02X}h", reply.scsi_status)};
    }
    return {Status::ok};
}

Outcome from_nvme(std::uint16_t status) {
    const unsigned type_and_code = status & 0x7ffU;
    if (type_and_code == 0) {
        return {Status::ok};
    }
    // Invalid opcode, field, namespace, sequence and log page; anything else is a real fault.
    constexpr std::array<unsigned, 5> refusals{0x001, 0x002, 0x00b, 0x00c, 0x109};
    const bool refused = std::count(refusals.begin(), refusals.end(), type_and_code) != 0;
    return {
        .status = refused ? Status::aborted : Status::failed,
        .detail = fmt::format("NVMe status {:03X}h", type_and_code),
        .sense = {static_cast<std::uint8_t>(status), static_cast<std::uint8_t>(status >> 8)},
    };
}

}  // namespace

Outcome interpret(const Command& command, Reply reply) {
    if (reply.system_error != 0) {
        return from_system_error(reply.system_error);
    }
    const bool ata = command.allowed().protocol == Protocol::ata;
    Outcome outcome = ata ? from_scsi(reply) : from_nvme(reply.nvme_status);
    if (ata) {
        outcome.sense = std::move(reply.sense);
    }
    if (outcome.ok() && command.log()) {
        outcome.data = std::move(reply.data);
        if (outcome.data.size() < command.range().length) {
            outcome.status = Status::short_transfer;
            outcome.detail = fmt::format("{} of {}", outcome.data.size(), command.range().length);
        }
    }
    return outcome;
}

std::string explain(const Outcome& outcome) {
    const std::string clause(status_words.at(static_cast<std::size_t>(outcome.status)).clause);
    return outcome.detail.empty() ? clause : fmt::format("{} ({})", clause, outcome.detail);
}

std::string_view to_string(Status status) {
    return status_words.at(static_cast<std::size_t>(status)).name;
}

std::optional<Status> parse_status(std::string_view name) {
    for (const StatusWords& words : status_words) {
        if (words.name == name) {
            return words.status;
        }
    }
    return std::nullopt;
}

}  // namespace dw::acquire
