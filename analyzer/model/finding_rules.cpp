// The one table of findings. The codes are a contract with other programs.

#include <algorithm>
#include <array>
#include <stdexcept>

#include "analyzer/model/finding.hpp"

namespace dw {
namespace {

constexpr auto observation = FindingRule::Nature::observation;
constexpr auto inference = FindingRule::Nature::inference;
constexpr auto note = FindingRule::Weight::note;
constexpr auto caution = FindingRule::Weight::caution;
constexpr auto attention = FindingRule::Weight::attention;
constexpr auto not_in_samples = FindingRule::Samples::none;
// Of an NVMe drive, smartctl prints the whole capacity, but no hour of an error and no event log.
constexpr auto in_ata_samples = FindingRule::Samples::ata;
constexpr auto in_nvme_samples = FindingRule::Samples::nvme;

constexpr auto rule_table = std::to_array<FindingRule>({
    // Damage and limits of the logs.
    {"checksum-mismatch", "A page fails its checksum", observation, caution,
     "The 512 bytes of a checksummed page must sum to 0 modulo 256.",
     "Much firmware, above all in solid-state drives, never sets the checksum. A bad cable or "
     "adapter can also change bytes."},
    {"version-unexpected", "A log has an unexpected version", observation, caution,
     "The version field must be 1, or 2 in the stream error logs.",
     "Firmware often leaves the field unset in a log that it does not really keep."},
    {"index-out-of-range", "A log's index names no entry", observation, caution,
     "The index of the newest entry must lie within the log, and be 0 only if the log is empty.",
     "A common firmware fault, mostly in solid-state drives."},
    {"count-index-mismatch", "A log's count and index disagree", observation, caution,
     "In a log of N entries the index should be ((count - 1) mod N) + 1, and the count should "
     "cover every entry.",
     "Firmware may count errors that it does not store, or keep the newest entry in a fixed "
     "place."},
    {"count-saturated", "The error count has reached its maximum", observation, caution,
     "The count stops at 65,535, which then means \"at least 65,535\".",
     "A bad cable alone can cause this many errors."},
    {"count-without-entries", "Errors are counted but not stored", observation, note,
     "The count says that a slot was used, and the slot is all zero.",
     "Common firmware behaviour. It is no sign of wiping."},
    {"log-truncated", "Part of a log is missing", observation, caution,
     "The log ends within a page or an entry, lacks pages, or is shorter than it states.",
     "The dumping tool was asked for too few pages, the copy was cut short, or the drive refused a "
     "page."},
    {"directory-mismatch", "A log's length differs from the directory", observation, note,
     "The number of pages captured should equal the number that the drive's directory lists, or "
     "that the standard fixes.",
     "Tools often dump one page only, and some drives list their logs wrongly.", not_in_samples},
    {"length-unknown", "A log may be longer than its dump", inference, caution,
     "No directory gives the log's length, and its count and index also fit a longer log.",
     "Tools often dump one page only, and without the directory.", not_in_samples},
    {"log-unreadable", "An error or self-test log could not be read", observation, caution,
     "The read was tried and failed.",
     "Many USB adapters and RAID controllers do not pass these commands on."},
    {"no-error-log", "No error log is available", observation, caution,
     "None of the logs that record errors was captured, or those captured are faulty and empty.",
     "Many solid-state drives keep none, and some tools do not save them."},
    {"log-past-limit", "A log is too long to be reported in full", observation, attention,
     "A log holds over 65,536 entries, or an acquisition over 100,000. The last are kept, and of "
     "NVMe events first those that erase or change the drive.",
     "Faulty firmware, or a bridge that returns one page many times.", FindingRule::Samples::none},
    {"layout-unread", "Part of a dump could not be read", observation, caution,
     "The dump holds a section in a layout that this version does not read.",
     "Old or altered tool output."},
    {"readings-disagree", "Two readings of one log differ", observation, attention,
     "Two files, or two reads, give different content for the same log. Raw bytes are used before "
     "another tool's reading.",
     "The drive ran between the two readings, or the connection is unreliable.", not_in_samples},
    {"transport-fault", "The connection returned false data", inference, caution,
     "An adapter returned only zeros, or the same page for every request.",
     "A known fault of USB adapters and write blockers.", not_in_samples},
    {"acquisition-incomplete", "The acquisition did not finish", observation, caution,
     "The container was sealed from the journal of an acquisition that was cut short.",
     "A failing drive, a loose cable, a power cut or a full disk.", not_in_samples},
    {"drive-changed", "The dumping tool changed the drive", observation, attention,
     "The dump shows a command that changes a setting, such as switching SMART on.",
     "Some imaging tools do this by default.", not_in_samples},
    {"image-mismatch", "The disk image describes another drive", observation, attention,
     "The serial number, model or size stored with the image differs from the drive's own.",
     "Adapters report their own name and serial, and an image may include or leave out a hidden "
     "area.",
     not_in_samples},
    {"firmware-correction", "A known firmware deviation was corrected", inference, note,
     "The bytes make sense only in a known non-standard layout. Both readings are given.",
     "A habit of the firmware, present from the factory."},
    {"entry-implausible", "Entries are not believable", inference, caution,
     "An error entry shows three or more signs of not being a real record, such as unknown "
     "commands or an impossible status; a self-test shows two; or an NVMe entry has an impossible "
     "number or hour. It supports no other finding.",
     "Firmware that leaves test patterns or leftover memory in its log."},
    {"entries-repeated", "A log repeats its own entries", observation, note,
     "An entry equals an earlier one of the same log in every field, to the millisecond.",
     "Some drives and adapters return one page twice. The clock did not go back."},

    // The clock and the hours.
    {"hours-wrapped", "The hour stamps have passed 65,535", inference, note,
     "Stamps keep 16 bits, so the true hour is the stamp plus a multiple of 65,536. Every hour "
     "that keeps the log's order and is not after the present is given.",
     "A 16-bit stamp starts again at 0 after seven and a half years of running."},
    {"hours-unusable", "Some hour stamps cannot be used", inference, caution,
     "A stamp is filler, is stuck at its maximum, or fits no order with its neighbours. The entry "
     "keeps its place and gets no hour.",
     "Firmware that stamps carelessly, or loses time when power is cut."},
    {"clock-conflict", "Entries are stamped later than the drive's clock", observation, attention,
     "A stamp is more than one hour above the present power-on hours. That entry, and those that a "
     "restart of the clock would affect, get no hour and no date.",
     "Some clocks themselves start again at 65,536 hours or lose time when power is cut. "
     "Refurbishers also reset them before resale."},
    {"clock-unusable", "The drive has no usable clock", observation, caution,
     "None of the drive's counts of power-on hours was captured with a plausible value.",
     "The dump lacks them, or the firmware keeps them in a form of its own."},
    {"clock-unit-doubtful", "The unit of the drive's clock is in doubt", inference, caution,
     "Attribute 9 can be read in more than one unit, and no other counter settles which.",
     "Makers are free to count in minutes or seconds."},
    {"clock-readings-differ", "The drive's clocks differ", observation, note,
     "Two plausible counts of power-on hours differ by more than two hours.",
     "One of them often stops while the drive sleeps.", in_ata_samples},
    {"clock-reset", "The drive's clock may have been reset", inference, attention,
     "Seagate's FARM log counts over 24 hours and over 1% more than the clock that the logs use; "
     "or a new entry is stamped over two hours below the clock of an acquisition that lacked it.",
     "Used drives are reset and resold as new, without the buyer's knowledge.", in_ata_samples},
    {"time-zone-ambiguous", "The time zone of the dump is not certain", observation, note,
     "The zone is missing, or its abbreviation names several zones. The date bounds allow for all "
     "of them.",
     "Tools print only the abbreviation."},
    {"time-conflict", "A stated time cannot be relied on", observation, attention,
     "A dump states two times, or one before its tool was made; the examiner replaces the time of "
     "a direct acquisition; or between two known points the "
     "drive's clock restarted, ran backwards, or advanced by more hours than passed.",
     "A computer's clock or time zone was wrong, or an anchor was mistyped."},

    // What was done to the drive.
    {"erase-command", "The drive was sent a command to erase data", observation, attention,
     "A believable record shows a command that erases data wholesale. TRIM and the freeze commands "
     "do not count.",
     "Drives are erased before resale, reuse or a new installation.", in_ata_samples},
    {"security-command", "The drive was sent a password command", observation, attention,
     "A believable record shows a command that sets, uses or removes the drive's password. The "
     "freeze command does not count.",
     "A computer with a drive password unlocks it at every start, and erasing tools set one "
     "first.",
     in_ata_samples},
    {"capacity-command", "The drive was sent a command to change its size", observation, attention,
     "A believable record shows a command that changes the accessible size or the sector format.",
     "Some mainboards keep a copy of their firmware at the end of a drive; Linux and imaging tools "
     "remove such limits.",
     in_ata_samples},
    {"firmware-command", "The drive was sent new firmware", observation, attention,
     "A believable record shows a firmware download or change.",
     "Makers and operating systems supply updates.", in_ata_samples},
    {"drive-overwritten", "The drive reports that it was filled with one pattern", observation,
     attention, "The SCT status flag for a completed fill of the whole drive is set.",
     "Makers and refurbishers fill drives, and the flag stays until the next write.",
     not_in_samples},
    {"hidden-area", "Part of the drive is hidden", observation, attention,
     "The native or factory size is larger than the size that the drive shows, or an NVMe drive "
     "has capacity outside the namespace that was read.",
     "Computer makers hide recovery data, and sell large drives as smaller models.",
     in_nvme_samples},
    {"security-enabled", "The drive has a password", observation, attention,
     "The drive's identity data shows that a user password is set.",
     "Many laptops and company policies set one."},
    {"serial-mismatch", "The drive holds two serial numbers", observation, attention,
     "The serial number in the FARM log, or in an NVMe drive's event log, differs from the one "
     "that the drive shows.",
     "Recertified drives get a new serial number from the maker.", not_in_samples},
    {"smart-disabled", "Self-monitoring is switched off", observation, caution,
     "The drive's identity data shows SMART as disabled. Errors may go unrecorded while it is.",
     "Some computers' start-up settings switch it off."},
    {"errors-not-logged", "The drive's statistics count errors that its log does not", observation,
     caution,
     "The error log counts 0 while the drive's statistics count unreadable data reported to the "
     "computer, and attribute 187 does not deny it.",
     "Many solid-state drives never write their error log. A firmware update or refurbishment can "
     "also empty it."},
    {"health-failing", "The drive reports that it is failing", observation, attention,
     "The drive's own health check has tripped.",
     "Wear and age. It matters because further reading may lose data."},
    {"errors-during-examination", "Reading the drive may itself have caused errors", inference,
     caution,
     "A read error lies within an hour of the present clock, or within 48 hours amid reads in "
     "sequence, or was logged between two acquisitions.",
     "Imaging reads every sector, and each bad one adds entries and pushes out old ones. Ordinary "
     "use just before the acquisition looks the same.",
     in_ata_samples},

    // NVMe drives.
    {"no-checksums", "NVMe logs have no checksums", observation, note,
     "The NVMe standard gives its logs no checksum, so only their lengths and ranges can be "
     "checked.",
     "True of every NVMe drive."},
    {"length-false", "A log states a length that cannot be true", observation, caution,
     "Each length in the persistent event log must fit the log, and each event the data of its "
     "type.",
     "A firmware fault, or the log changed while it was being read.", not_in_samples},
    {"value-out-of-range", "A log holds an impossible value", observation, caution,
     "A field of an NVMe log is outside what the standard, or physics, allows.",
     "Firmware that leaves a field unset, or an adapter that returns other data."},
    {"count-mismatch", "A count and the entries disagree", observation, note,
     "The persistent event log should hold as many events as it counts, and no error's number "
     "should pass the health log's count.",
     "Reading a drive can itself add errors between one log and the next, and some firmware does "
     "not keep the count."},
    {"order-unknown", "The order of a log's entries is not certain", observation, caution,
     "The numbers or counters in the entries do not show one order.",
     "The log is too short to show its order, or the firmware stores entries in a ring."},
    {"media-errors", "The drive counts media errors", observation, caution,
     "The health log's count of media and data integrity errors is above 0.",
     "Wear, or a loss of power during a write. It matters because some data may be unreadable."},
    {"self-test-aborted-by-erase", "An erase interrupted a self-test", observation, attention,
     "The self-test log says that a format or a sanitize aborted a test, which dates the erase.",
     "Refurbishers test and erase drives in one run."},
    {"firmware-slots-differ", "The drive holds more than one firmware", observation, note,
     "A firmware slot holds a revision other than the one that runs.",
     "An update leaves the old firmware in its slot, and some drives leave the factory so.",
     not_in_samples},
    {"date-set-back", "A host set the drive's date back", observation, caution,
     "A host replaced a date that a host had set with one over ten minutes earlier.",
     "A computer's clock was corrected, or two systems on it disagree about the time zone.",
     not_in_samples},

    // Between acquisitions.
    {"powered-between", "The drive ran between two acquisitions", observation, note,
     "Its clock advanced by more than one hour, or it counted more than one power-on.",
     "Imaging and examination need power.", not_in_samples},
    {"written-between", "The drive was written to between two acquisitions", observation, attention,
     "Its count of data written rose.",
     "An operating system that mounts a drive writes to it unasked, and some solid-state drives "
     "count their own housekeeping.",
     not_in_samples},
    {"logs-cleared", "The error log may have been cleared between two acquisitions", inference,
     attention,
     "The log's lifetime count is lower in the later acquisition, or a new error has a number that "
     "the earlier one had counted.",
     "The inputs were given in the wrong order, the log was misread, or a firmware update emptied "
     "it.",
     not_in_samples},
    {"counter-went-back", "A lifetime counter fell between two acquisitions", observation,
     attention, "A counter that only rises is lower in the later acquisition.",
     "The inputs were given in the wrong order, the counter overflowed, or the drive lost its last "
     "update when power was cut.",
     not_in_samples},
});

}  // namespace

const std::vector<FindingRule>& finding_rules() {
    static const std::vector<FindingRule> rules(rule_table.begin(), rule_table.end());
    return rules;
}

const FindingRule& finding_rule(std::string_view code) {
    const std::vector<FindingRule>& rules = finding_rules();
    const auto rule = std::find_if(rules.begin(), rules.end(),
                                   [=](const FindingRule& row) { return row.code == code; });
    if (rule == rules.end()) {
        throw std::logic_error("no rule for the finding " + std::string(code));
    }
    return *rule;
}

}  // namespace dw
