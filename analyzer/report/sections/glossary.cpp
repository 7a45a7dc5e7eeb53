#include <array>

#include "analyzer/report/sections/sections.hpp"

namespace dw::doc {
namespace {

struct Term {
    std::string_view word;
    std::string_view meaning;
    std::optional<Protocol> only;
};

constexpr std::array<Term, 28> glossary{{
    {"Acquisition", "One reading of the drive's logs, at one time."},
    {"Admin command",
     "A command that manages or questions the drive, and does not read or write files.",
     Protocol::nvme},
    {"ATA", "The language in which computers speak to SATA and older IDE drives.", Protocol::ata},
    {"Certificate",
     "An electronic statement of whose signature is whose. Its fingerprint is its hash. If it is "
     "self-signed, it is only its holder's own word."},
    {"Checksum", "A number stored with each page of a log, which shows accidental damage.",
     Protocol::ata},
    {"Container", "One ZIP file that holds an acquisition, with hashes and signatures over it."},
    {"Error",
     "A command that the drive could not or would not carry out. Errors have the drive's own "
     "numbers, which differ from this report's event numbers."},
    {"Firmware", "The program inside the drive, which writes the logs."},
    {"Format", "A command that sets a drive up afresh, and may erase all that it stores.",
     Protocol::nvme},
    {"Hash",
     "A number worked out from a file, here by the method SHA-256. Any change to the file changes "
     "it."},
    {"Host", "The computer that the drive was attached to."},
    {"Incident", "Errors that are one trouble, such as repeated attempts to read one sector."},
    {"Index", "The place in a log that holds its newest entry.", Protocol::ata},
    {"Media error", "Data that the drive could not read or write intact.", Protocol::nvme},
    {"Namespace", "A part of the storage that the computer sees as one disk.", Protocol::nvme},
    {"NVMe", "The language in which computers speak to most newer solid-state drives.",
     Protocol::nvme},
    {"Power-on hours",
     "The hours for which the drive has been switched on, by its own count. This is its clock."},
    {"Registers", "The raw numbers that make up a command, or the drive's answer to it.",
     Protocol::ata},
    {"Sanitize", "A command that tells the drive to erase all that it stores."},
    {"Sector",
     "The smallest piece of storage that can be read or written. Its number is its address, or "
     "LBA."},
    {"Self-test", "A check that the drive runs on itself, usually when a program asks it to."},
    {"Session", "Errors whose uptimes fit one unbroken run of the drive.", Protocol::ata},
    {"SMART",
     "The drive's own system for watching its health. An attribute is one of its counters.",
     Protocol::ata},
    {"Source",
     "Where a statement comes from: a log named as in section 3, with the byte in that log "
     "(counted from 0) or the line in an imported file."},
    {"Suspect sector",
     "One that the drive failed to read and has not yet repaired; also \"pending\".",
     Protocol::ata},
    {"Uptime", "The time since the drive last started, in days, hours, minutes and seconds.",
     Protocol::ata},
    {"UTC", "Co-ordinated Universal Time. Local time may differ from it by up to 14 hours."},
    {"World wide name", "A number that the maker gives to one drive alone."},
}};

}  // namespace

Blocks glossary_section(const Analysis& analysis) {
    Fields terms;
    for (const Term& term : glossary) {
        if (term.only.value_or(analysis.drive.protocol) == analysis.drive.protocol) {
            add_field(terms, term.word, std::string(term.meaning));
        }
    }
    return {std::move(terms)};
}

}  // namespace dw::doc
