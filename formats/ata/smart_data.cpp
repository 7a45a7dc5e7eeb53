#include "formats/ata/smart_data.hpp"

namespace dw::ata {
namespace {

// Both pages hold 30 rows of 12 bytes, of which those with id 0 are unused.
std::vector<ByteView> used_rows(ByteView page) {
    std::vector<ByteView> rows;
    for (std::size_t i = 0; i < 30; ++i) {
        if (const ByteView row = page.sub(2 + 12 * i, 12); row.u8(0) != 0) {
            rows.push_back(row);
        }
    }
    return rows;
}

}  // namespace

SmartData decode_smart_data(ByteView page) {
    SmartData data{.error_logging = bit(page.u8(370), 0)};
    for (const ByteView row : used_rows(page)) {
        data.attributes.push_back({
            .origin = row.origin(),
            .id = row.u8(0),
            .flags = row.u16(1),
            .current = row.u8(3),
            .worst = row.u8(4),
            .raw = row.u48(5),
        });
    }
    return data;
}

std::map<std::uint8_t, std::uint8_t> decode_thresholds(ByteView page) {
    std::map<std::uint8_t, std::uint8_t> thresholds;
    for (const ByteView row : used_rows(page)) {
        thresholds.emplace(row.u8(0), row.u8(1));
    }
    return thresholds;
}

const Attribute* find_attribute(const Records& records, std::uint8_t id) {
    if (records.smart_data) {
        for (const Attribute& attribute : records.smart_data->attributes) {
            if (attribute.id == id) {
                return &attribute;
            }
        }
    }
    return nullptr;
}

}  // namespace dw::ata
