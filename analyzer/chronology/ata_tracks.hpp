#pragma once

// The entries of the ATA logs other than the error logs, as events.

#include "analyzer/chronology/history.hpp"

namespace dw {

[[nodiscard]] Track self_test_track(const ata::SelfTestLog& log,
                                    const AcquisitionAnalysis& acquisition, std::uint32_t index);
[[nodiscard]] Track stream_track(const ata::StreamLog& log, const ata::Records& records,
                                 std::uint32_t index);
[[nodiscard]] Track pending_defect_track(const ata::Records& records, std::uint32_t index);
[[nodiscard]] Track ncq_track(const ata::NcqError& error, const ata::Records& records,
                              std::uint32_t index);

}  // namespace dw
