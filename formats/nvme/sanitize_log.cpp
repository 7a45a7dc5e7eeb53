#include "formats/nvme/sanitize_log.hpp"

namespace dw::nvme {

SanitizeStatus decode_sanitize_status(ByteView page) {
    return {
        .origin = page.sub(0, 8).origin(),
        .status = page.u16(2),
        .command = page.u32(4),
    };
}

}  // namespace dw::nvme
