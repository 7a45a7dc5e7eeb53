#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <memory>
#include <string>
#include <string_view>

#include "formats/dumps/import.hpp"

namespace dw::test {

// A simulated drive, in the layout of `smartctl -x`.
inline constexpr std::string_view extended_capture =
    R"(smartctl 7.4 2023-08-01 r5530 [x86_64-linux] (local build)

=== START OF INFORMATION SECTION ===
Device Model:     SIMULATED DW4000
Serial Number:    SIM4K7Q2M9
LU WWN Device Id: 5 000000 123456789
Firmware Version: SIM1.0
User Capacity:    4,000,787,030,016 bytes [4.00 TB]
Sector Size:      4096 bytes logical/physical
Rotation Rate:    5400 rpm
Local Time is:    Thu Apr 10 20:39:45 2025 PDT
SMART support is: Available - device has SMART capability.
SMART support is: Enabled
ATA Security is:  ENABLED, PW level MAX, **LOCKED** [SEC4], Master PW ID: 0x1234

=== START OF READ SMART DATA SECTION ===
SMART overall-health self-assessment test result: FAILED!

General SMART Values:
Self-test execution status:      ( 121) The previous self-test completed having

SMART Attributes Data Structure revision number: 16
ID# ATTRIBUTE_NAME          FLAGS    VALUE WORST THRESH FAIL RAW_VALUE
  5 Reallocated_Sector_Ct   PO--CK   001   001   036    NOW  4111
  9 Power_On_Hours          -O--CK   081   080   ---    -    14389

General Purpose Log Directory Version 1
SMART           Log Directory Version 1 [multi-sector log support]
Address    Access  R/W   Size  Description
0x01           SL  R/O      1  Summary SMART error log
0x03       GPL     R/O      1  Ext. Comprehensive SMART error log
0x07       GPL     R/O      1  Extended self-test log
0x11       GPL     R/O      1  SATA Phy Event Counters log
0x80-0x9f  GPL,SL  R/W     16  Host vendor specific log

SMART Extended Comprehensive Error Log Version: 1 (1 sectors)
Device Error Count: 3
        CR     = Command Register

Error 3 [2] occurred at disk power-on lifetime: 7521 hours (313 days + 9 hours)
  When the command that caused the error occurred, the device was active or idle.

  After command completion occurred, registers were:
  ER -- ST COUNT  LBA_48  LH LM LL DV DC
  -- -- -- == -- == == == -- -- -- -- --
  40 -- 41 01 02 0a 0b 0c 0d 0e 0f 40 00  Error: UNC at LBA = 0xa0b0c0d0e0f = 11042563100175

  Commands leading to the command that caused the error were:
  CR FEATR COUNT  LBA_48  LH LM LL DV DC  Powered_Up_Time  Command/Feature_Name
  -- == -- == -- == == == -- -- -- -- --  ---------------  --------------------
  60 01 00 00 08 0a 0b 0c 0d 0e 00 40 08  1d+17:22:32.736  READ FPDMA QUEUED
  2f 00 00 00 01 00 00 00 00 00 10 00 00 13d+ ...          READ LOG EXT

Error 2 [1] log entry is empty
Error 1 [0] occurred at disk power-on lifetime: 12 hours (0 days + 12 hours)
  When the command that caused the error occurred, the device was in a reserved state.

  After command completion occurred, registers were:
  ER -- ST COUNT  LBA_48  LH LM LL DV DC
  -- -- -- == -- == == == -- -- -- -- --
  04 -- 51 00 00 00 00 00 00 00 00 a0 00  Error: ABRT

  Commands leading to the command that caused the error were:
  CR FEATR COUNT  LBA_48  LH LM LL DV DC  Powered_Up_Time  Command/Feature_Name
  -- == -- == -- == == == -- -- -- -- --  ---------------  --------------------
  ef 00 10 00 02 00 00 00 00 00 00 a0 00     00:00:07.220  SET FEATURES
  ec 00 00 00 01 00 00 00 00 00 00 a0 00     00:00:07.100  IDENTIFY DEVICE

Warning! SMART Extended Self-test Log Structure error: invalid SMART checksum.
SMART Extended Self-test Log Version: 1 (1 sectors)
Num  Test_Description    Status                  Remaining  LifeTime(hours)  LBA_of_first_error
# 1  Extended offline    Completed: read failure       90%      7530         486264885
# 2  Vendor (0x57)       Unknown status (0xc)          140%      7000         -

SMART Selective self-test log data structure revision number 1
 SPAN  MIN_LBA  MAX_LBA  CURRENT_TEST_STATUS
    1     1000     2000  Not_testing
    2        0        0  Not_testing
Selective self-test flags (0x2):

SCT Status Version:                  3
Device State:                        Stand-by (1)
Current Temperature:                    28 Celsius
Lifetime    Min/Max Temperature:      ?/39 Celsius

Device Statistics (GP Log 0x04)
Page  Offset Size        Value Flags Description
0x01  =====  =               =  ===  == General Statistics (rev 1) ==
0x01  0x010  4           14389  ---  Power-on Hours
0x01  0x038  6               -  ---  Date and Time TimeStamp
0x05  0x028  1              -3  ---  Lowest Temperature

Pending Defects log (GP Log 0x0c)
Index                LBA    Hours
    0          486264885     7498
    1          486264893        -
... (40 entries not shown)

SATA Phy Event Counters (GP Log 0x11)
ID      Size     Value  Description
0x0009  2        65535+ Transition from drive PhyRdy to drive PhyNRdy

Seagate Field Access Reliability Metrics log (FARM) (GP Log 0xa6)
        Serial Number: FARM0001
        Power on Hours: 31000

)";

inline Evidence imported(std::string_view content, const std::string& name = "dump") {
    auto drives = dumps::import_file(
        {.name = name, .content = std::make_shared<const Bytes>(to_bytes(content))}, name);
    REQUIRE(drives.size() == 1);
    return std::move(drives.front());
}

inline std::string replaced(std::string_view text, std::string_view old, std::string_view with) {
    return std::string(text).replace(text.find(old), old.size(), with);
}

inline bool has_notice(const Evidence& evidence, Notice::Kind kind) {
    return std::any_of(evidence.notices.begin(), evidence.notices.end(),
                       [&](const Notice& notice) { return notice.kind == kind; });
}

inline std::optional<Availability> availability(const Evidence& evidence, LogId id) {
    const LogRecord* log = find_log(evidence, id);
    return log == nullptr ? std::nullopt : std::optional(log->availability);
}

}  // namespace dw::test
