#include "formats/ata/self_test_log.hpp"

#include <fmt/core.h>

#include "formats/ata/quirks.hpp"
#include "formats/ata/ring.hpp"

namespace dw::ata {
namespace {

SelfTest decode_self_test(ByteView descriptor, std::size_t lba_width, bool swapped) {
    SelfTest test{
        .origin = descriptor.origin(),
        .type = descriptor.u8(swapped ? 1 : 0),
        .status = descriptor.u8(swapped ? 0 : 1),
        .hours = descriptor.u16(2),
    };
    const ByteView lba = descriptor.sub(5, lba_width);
    if (self_test_result(test.status) == TestResult::failed && !lba.filled_with(0xff)) {
        test.lba = Lba{lba.integer(0, lba_width)};
    }
    return test;
}

}  // namespace

SelfTestLog decode_self_test_log(LogId id, const LogBytes& log, std::optional<std::uint16_t> listed,
                                 std::vector<Correction>& corrections) {
    const bool extended = id.address == 0x07;
    const RingLayout layout = ring_layout(id);
    SelfTestLog decoded{.id = id};
    decoded.ring.slots = layout.per_page * (extended ? ring_pages(log, listed) : 1);

    const auto first = log.view(layout.first_offset, layout.entry_size);
    const bool has_tests = first && !first->all_zero();
    if (const auto header = log.view(0, 4); header && extended) {
        decoded.ring.version = header->u8(0);
        decoded.ring.index = header->u16(2);
        if (has_tests) {
            take_index_from_byte_1(id, *header, decoded.ring, corrections);
        }
    } else if (header) {
        decoded.ring.version = header->u16(0);
    }

    bool swapped = false;
    if (const auto index = log.view(508, 2); index && !extended) {
        swapped = has_tests && index->u8(0) == 0 && index->u8(1) >= 1 && index->u8(1) <= 21;
        decoded.ring.index = index->u8(swapped ? 1 : 0);
    }
    if (swapped) {
        corrections.push_back({Quirk::swapped_self_test_log, id, "index 0",
                               fmt::format("index {}", *decoded.ring.index)});
    }
    for (const RingSlot& place : walk_ring(log, layout, decoded.ring)) {
        decoded.entries.push_back(decode_self_test(place.bytes, extended ? 6 : 4, swapped));
    }
    return decoded;
}

SelectiveLog decode_selective_log(ByteView page) {
    SelectiveLog log{.version = page.u16(0), .flags = page.u16(502)};
    for (std::size_t i = 0; i < 5; ++i) {
        if (const ByteView span = page.sub(2 + 16 * i, 16); !span.all_zero()) {
            log.spans.push_back({span.origin(), Lba{span.u64(0)}, Lba{span.u64(8)}});
        }
    }
    return log;
}

TestResult self_test_result(std::uint8_t status) {
    const unsigned outcome = status >> 4U;
    if (outcome == 0) {
        return TestResult::passed;
    }
    if (outcome <= 8) {
        return outcome <= 2 ? TestResult::stopped : TestResult::failed;
    }
    return outcome == 15 ? TestResult::running : TestResult::unknown;
}

std::string_view self_test_name(std::uint8_t type) {
    switch (type) {
        case 0x00: return "off-line data collection";
        case 0x01: return "short self-test";
        case 0x02: return "extended self-test";
        case 0x03: return "conveyance self-test";
        case 0x04: return "selective self-test";
        case 0x7f: return "request to abort a self-test";
        case 0x81: return "short captive self-test";
        case 0x82: return "extended captive self-test";
        case 0x83: return "conveyance captive self-test";
        case 0x84: return "selective captive self-test";
        default: break;
    }
    return is_reserved_test_type(type) ? "test of an unknown kind" : "manufacturer's own test";
}

bool is_reserved_test_type(std::uint8_t type) {
    return (type >= 0x05 && type < 0x40) || type == 0x80 || (type >= 0x85 && type < 0x90);
}

std::string_view self_test_outcome(std::uint8_t status) {
    switch (status >> 4U) {
        case 0: return "passed";
        case 1: return "stopped by the computer";
        case 2: return "interrupted by a reset";
        case 3: return "could not finish";
        case 4: return "failed";
        case 5: return "failed in the electronics";
        case 6: return "failed in head positioning";
        case 7: return "failed to read a sector";
        case 8: return "failed, with suspected handling damage";
        case 15: return "marked as still running";
        default: return "ended with an unknown result";
    }
}

}  // namespace dw::ata
