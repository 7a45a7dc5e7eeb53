#include "formats/ata/decode.hpp"

#include "formats/ata/identify.hpp"

namespace dw::ata {

void decode_log(LogId id, const LogBytes& bytes, Records& records) {
    if (const auto page = bytes.page(0); page && id == LogId::identify()) {
        records.identify = decode_identify(*page);
    }
}

}  // namespace dw::ata
