#include "tests/analyzer/acquire/simulated_link.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cerrno>

#include "formats/base/text.hpp"

namespace dw::test {
namespace {

using acquire::Reply;

void understand_ata(ByteView cdb, Asked& asked) {
    const bool sixteen = cdb.u8(0) == 0x85;
    REQUIRE(cdb.size() == (sixteen ? 16 : 12));
    REQUIRE((sixteen || cdb.u8(0) == 0xa1));
    const unsigned protocol = cdb.u8(1) >> 1U;
    REQUIRE((protocol == 3 || (protocol == 4 && bit(cdb.u8(2), 3))));  // no data, or data in
    REQUIRE((!sixteen || cdb.u8(3) == 0));
    asked.wide = bit(cdb.u8(1), 0);
    asked.opcode = cdb.u8(sixteen ? 14 : 9);
    asked.selector = cdb.u8(sixteen ? 4 : 3);
    asked.length = page_size * (sixteen ? cdb.u8(5) * 256U + cdb.u8(6) : cdb.u8(4));
    const std::uint8_t address = cdb.u8(sixteen ? 8 : 5);
    switch (asked.opcode << 8 | asked.selector) {
        case 0xec00: asked.log = LogId::identify(); break;
        case 0xb0d0: asked.log = LogId::smart_data(); break;
        case 0xb0d1: asked.log = LogId::smart_thresholds(); break;
        case 0xb0d5: asked.log = LogId::smart(address); break;
        case 0xb1c2: asked.log = LogId::dco_identify(); break;
        case 0x2f00:
            REQUIRE(asked.wide);
            asked.log = LogId::gpl(address);
            asked.offset = page_size * (cdb.u8(9) * 256U + cdb.u8(10));
            break;
        case 0xb0da:
        case 0xf800:
        case 0x2700:
        case 0x7800: break;
        default: FAIL("not a harmless read: ", to_hex(cdb.bytes()));
    }
}

void understand_nvme(ByteView block, Asked& asked) {
    asked.opcode = block.u8(0);
    if (asked.opcode == 0x06) {
        asked.log = block.u8(40) == 1 ? LogId::nvme_identify() : LogId::nvme_namespace();
        asked.length = 4096;
        return;
    }
    REQUIRE(asked.opcode == 0x02);
    asked.log = LogId::nvme(block.u8(40));
    asked.selector = block.u8(41) & 0x7f;
    asked.length = 4 * (std::size_t{block.u16(42)} + 1);
    asked.offset = block.u64(48);
    REQUIRE((asked.selector == 0 || asked.log == LogId::nvme(0x0d)));
}

std::uint8_t byte_of(std::uint64_t value, unsigned position) {
    return static_cast<std::uint8_t>(value >> (8 * position));
}

}  // namespace

Reply SimulatedLink::send(const acquire::Command& command) {
    Asked now{.index = asked.size(), .block = {command.block().begin(), command.block().end()}};
    const bool nvme = now.block.size() == 64;
    (nvme ? understand_nvme : understand_ata)(ByteView(command.block()), now);
    REQUIRE(now.length == command.range().length);

    std::optional<Reply> reply = on_the_way_out ? on_the_way_out(now) : std::nullopt;
    if (!reply && nvme != drive.sectors.contains(LogId::nvme_identify())) {
        reply = {.system_error = ENOTTY};
    }
    if (!reply) {
        reply = nvme ? answer_nvme(now) : answer_ata(now);
        if (on_the_way_back) {
            on_the_way_back(now, *reply);
        }
    }
    now.delivered = reply->data;
    asked.push_back(std::move(now));
    return *reply;
}

Reply SimulatedLink::answer_ata(const Asked& command) {
    if (!command.log) {
        const std::uint64_t last = drive.native_max.value;
        const std::uint64_t health = failing ? 0x2cf400 : 0xc24f00;
        const std::uint64_t size = command.wide ? last : std::min<std::uint64_t>(last, 0x0fffffff);
        return registers(0, command.opcode == 0xb0 ? health : size, command.wide);
    }
    const auto log = drive.sectors.find(*command.log);
    if (log == drive.sectors.end() || command.offset + command.length > log->second.size()) {
        return refusal();
    }
    const ByteSpan part = ByteSpan(log->second).subspan(command.offset, command.length);
    Reply reply{.data = {part.begin(), part.end()}};
    if (command.log == LogId::gpl(0x21) || command.log == LogId::gpl(0x22)) {
        std::fill(log->second.begin() + 1, log->second.end(), 0);
    }
    return reply;
}

Reply SimulatedLink::answer_nvme(const Asked& command) {
    const auto log = drive.sectors.find(command.log.value());
    if (log == drive.sectors.end()) {
        return {.nvme_status = 0x4109};
    }
    if (command.log == LogId::nvme(0x0d)) {
        if (command.selector == 2) {
            holds_event_context = false;
            return {};
        }
        if (holds_event_context == (command.selector == 1)) {
            return {.nvme_status = 0x400c};
        }
        holds_event_context = true;
    }
    Bytes whole = log->second;
    whole.resize(std::max(whole.size(), command.offset + command.length));
    const ByteSpan part = ByteSpan(whole).subspan(command.offset, command.length);
    return {.data = {part.begin(), part.end()}};
}

Reply SimulatedLink::registers(std::uint8_t error, std::uint64_t lba, bool wide) const {
    const std::uint8_t key = error == 0 ? 0x01 : 0x0b;
    const std::uint8_t ascq = error == 0 ? 0x1d : 0x00;
    const std::uint8_t status = error == 0 ? 0x50 : 0x51;
    const std::uint8_t device = wide ? 0x40 : byte_of(lba, 3) | 0x40;
    const std::uint64_t upper = wide ? lba >> 24 : 0;
    const auto flags = static_cast<std::uint8_t>((wide ? 0x80 : 0) | (upper != 0 ? 0x20 : 0));
    Reply reply{.scsi_status = 0x02, .driver_status = 0x08};
    // clang-format off
    if (sense_form == SenseForm::fixed) {
        reply.sense = {0x70, 0, key, error, status, device, 0, 10,
                       flags, byte_of(lba, 0), byte_of(lba, 1), byte_of(lba, 2), 0, ascq, 0, 0, 0, 0};
    } else if (sense_form == SenseForm::linux_6_1 && error != 0) {
        reply.sense = {0x70, 0, key, 0, 0, 0, 0, 10, error, 0x41, 0, 0, 0, 0, 0, 0, 0, 0};
    } else {
        reply.sense = {0x72, key, 0, ascq, 0, 0, 0, 14,
                       0x09, 12, static_cast<std::uint8_t>(wide), error, 0, 0,
                       byte_of(upper, 0), byte_of(lba, 0), byte_of(upper, 1), byte_of(lba, 1),
                       byte_of(upper, 2), byte_of(lba, 2), device, status};
    }
    // clang-format on
    return reply;
}

std::size_t SimulatedLink::times_asked(LogId log) const {
    return static_cast<std::size_t>(std::count_if(
        asked.begin(), asked.end(), [&](const Asked& one) { return one.log == log; }));
}

Reply SimulatedLink::refusal() const {
    return registers(0x04, 0, false);
}

Reply bridge_refusal() {
    return {.scsi_status = 0x02,
            .driver_status = 0x08,
            .sense = {0x70, 0, 0x05, 0, 0, 0, 0, 10, 0, 0, 0, 0, 0x20, 0, 0, 0, 0, 0}};
}

Reply timed_out() {
    return {.system_error = ETIMEDOUT};
}

Reply unplugged() {
    return {.system_error = ENODEV};
}

}  // namespace dw::test
