#pragma once

// The offset tables of the NVMe structures. Each new version of the standard assigns more of the
// reserved bytes, so those are left as not interpreted rather than checked for zero.

#include "analyzer/inspect/annotator.hpp"

namespace dw {

[[nodiscard]] std::string show_nvme_count(ByteView field);  // 16 bytes
[[nodiscard]] std::string show_sanitize_status(ByteView field);
[[nodiscard]] std::string show_sanitize_command(ByteView field);

void annotate_nvme_controller(Annotator& log);
void annotate_nvme_namespace(Annotator& log);
void annotate_nvme_errors(Annotator& log);      // 01h
void annotate_nvme_health(Annotator& log);      // 02h
void annotate_nvme_firmware(Annotator& log);    // 03h
void annotate_nvme_self_tests(Annotator& log);  // 06h
void annotate_nvme_events(Annotator& log);      // 0Dh
void annotate_nvme_sanitize(Annotator& log);    // 81h

// The fields of log 02h, or of its copy in an event.
void add_nvme_health(Annotator& log, std::size_t base, std::string_view section);

}  // namespace dw
