#pragma once

// The offset tables of the ATA logs. Checksums are added for all of them in fields.cpp.

#include "analyzer/inspect/annotator.hpp"

namespace dw {

[[nodiscard]] std::string show_ata_status(ByteView field);
[[nodiscard]] std::string show_ata_error(ByteView field);
[[nodiscard]] std::string show_self_test_status(ByteView field);

void annotate_error_log(Annotator& log);           // 01h, 02h
void annotate_extended_error_log(Annotator& log);  // 03h
void annotate_ncq_error(Annotator& log);           // 10h
void annotate_stream_log(Annotator& log);          // 21h, 22h
void annotate_pending_defects(Annotator& log);     // 0Ch

void annotate_self_test_log(Annotator& log);           // 06h
void annotate_extended_self_test_log(Annotator& log);  // 07h
void annotate_selective_log(Annotator& log);           // 09h

void annotate_identify(Annotator& log);
void annotate_identify_data_log(Annotator& log);  // 30h
void annotate_dco_identify(Annotator& log);
void annotate_directory(Annotator& log);  // 00h

void annotate_smart_data(Annotator& log);
void annotate_thresholds(Annotator& log);
void annotate_statistics(Annotator& log);    // 04h
void annotate_phy_counters(Annotator& log);  // 11h
void annotate_farm(Annotator& log);          // A6h
void annotate_sct_status(Annotator& log);    // E0h

}  // namespace dw
