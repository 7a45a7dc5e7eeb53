#pragma once

#include "analyzer/validate/log_check.hpp"

namespace dw {

// Checks what any ATA log has, whatever it holds: its length and its pages' checksums.
void check_ata_pages(LogCheck& check);

}  // namespace dw
