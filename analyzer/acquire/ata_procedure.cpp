#include "analyzer/acquire/ata_procedure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>

#include "analyzer/acquire/bridge_faults.hpp"
#include "analyzer/acquire/log_reader.hpp"
#include "analyzer/acquire/readings.hpp"
#include "formats/ata/decode.hpp"
#include "formats/ata/directory.hpp"
#include "formats/ata/identify.hpp"
#include "formats/base/text.hpp"

namespace dw::acquire {
namespace {

constexpr LogId farm_log = LogId::gpl(0xa6);

// 32 KiB, which even old USB bridges carry.
constexpr std::size_t ata_chunk = 64 * page_size;

struct AtaLog {
    LogId id;
    bool ata::Features::*promised_by = nullptr;  // the IDENTIFY bit that implies the log
    std::size_t pages_to_probe = 1;              // where no directory gives its length
};

constexpr std::array<AtaLog, 3> ata_clearing_logs{{
    {LogId::gpl(0x21), &ata::Features::streaming},
    {LogId::gpl(0x22), &ata::Features::streaming},
    {LogId::gpl(0x10), &ata::Features::ncq},
}};

// The most telling first, since the drive may not last. Each log goes only by a command that is
// defined for it: some drives serve one directory for both, and return vendor data for the other.
constexpr std::array<AtaLog, 13> ata_short_logs{{
    {LogId::gpl(0x03), &ata::Features::error_log, 64},
    {LogId::smart(0x01), &ata::Features::error_log},
    {LogId::smart(0x02)},
    {LogId::gpl(0x04)},
    {LogId::gpl(0x07), &ata::Features::self_test, 16},
    {LogId::smart(0x06), &ata::Features::self_test},
    {LogId::gpl(0x11), &ata::Features::phy_counters},
    {LogId::smart(0x09)},
    {LogId::gpl(0x30)},
    {LogId::gpl(0xe0), &ata::Features::sct},
    {LogId::smart(0x04)},
    {LogId::smart(0x30)},
    {LogId::smart(0xe0), &ata::Features::sct},
}};

constexpr std::array<AtaLog, 2> ata_long_logs{{{LogId::gpl(0x0c)}, {farm_log}}};

// Intel 320 and 710: "INTEL SSDSA2CW120G3", "INTEL SSDSA2BZ200G3".
bool hangs_on_directory(std::string_view model) {
    return (model.starts_with("INTEL SSDSA1") || model.starts_with("INTEL SSDSA2")) &&
           contains(model.substr(12), "G3");
}

bool is_seagate(const ata::Identify& drive) {
    constexpr std::uint64_t seagate_oui = 0x000c50;
    const std::string model = lower_case(drive.model);
    const bool numbered = model.starts_with("st") && parse_unsigned(model.substr(2, 1));
    return numbered || model.starts_with("seagate") ||
           (drive.wwn.value_or(0) >> 36 & 0xffffff) == seagate_oui;
}

bool rejected_last(const Session& session) {
    return session.journal().exchanges.back().outcome.status == Status::rejected;
}

// Nothing if the device takes no SG_IO.
std::optional<ata::Identify> identify_ata(Session& session, bool may_be_optical) {
    LogBytes bytes = read_log(session, LogId::identify());
    if (bytes.empty() && rejected_last(session) && !may_be_optical) {
        session.dialect.twelve_byte = true;
        bytes = read_log(session, LogId::identify());
    }
    const Outcome& last = session.journal().exchanges.back().outcome;
    const auto page = bytes.page(0);
    if (!page && last.status == Status::no_pass_through) {
        return std::nullopt;
    }
    if (!page && last.status == Status::rejected) {
        throw Interrupted(
            fmt::format("it is not an ATA drive, or its bridge or write blocker does not pass ATA "
                        "commands on ({})",
                        last.detail));
    }
    if (!page) {
        throw Interrupted("it did not identify itself: " + explain(last));
    }
    if (!is_distinctive(*page)) {
        throw Interrupted(
            "its identity came back blank, as it does through a bridge that only pretends to pass "
            "ATA commands on");
    }
    return ata::decode_identify(*page);
}

class AtaProcedure {
public:
    AtaProcedure(Session& session, ata::Identify drive)
        : session_(session),
          drive_(std::move(drive)),
          features_(drive_.features.value_or(ata::Features{})),
          chosen_(session.journal().opening.extra_logs) {}

    void run() {
        // A time-out makes the kernel reset the drive, which empties the stream logs. So only the
        // directory that lists them comes before them.
        take_directory(LogId::gpl(0x00));
        take_clearing_logs();
        take_sector(LogId::smart_data());
        take_directory(LogId::smart(0x00));
        for (const AtaLog& log : ata_short_logs) {
            take(log);
        }
        take_sector(LogId::smart_thresholds());
        if (!smart_obstacle()) {
            session_.send(Command::of(Operation::smart_return_status, session_.dialect));
        }
        take_sizes();
        for (const AtaLog& log : ata_long_logs) {
            take(log);
        }
        for (const LogId log : chosen_) {
            take({.id = log, .pages_to_probe = 16});
        }
        take_closing_counters();
    }

private:
    struct Obstacle {
        Availability availability;
        std::string_view reason;
    };

    [[nodiscard]] bool is_chosen(LogId log) const {
        return std::find(chosen_.begin(), chosen_.end(), log) != chosen_.end();
    }

    [[nodiscard]] std::optional<Obstacle> smart_obstacle() const {
        if (!drive_.smart_supported.value_or(true)) {
            return {{Availability::unsupported, "The drive says that it does not have SMART."}};
        }
        if (!drive_.smart_enabled.value_or(true)) {
            return {{Availability::not_attempted,
                     "SMART is switched off, and switching it on would change the drive."}};
        }
        return std::nullopt;
    }

    [[nodiscard]] std::optional<Obstacle> command_obstacle(LogId log) const {
        if (log.space != LogId::Space::gpl) {
            return smart_obstacle();
        }
        if (!features_.gpl) {
            return {{Availability::unsupported, "The drive says that it has no GP logs."}};
        }
        if (session_.dialect.twelve_byte) {
            return {{Availability::unreadable,
                     "The bridge takes only 12-byte commands, which cannot carry the 48-bit "
                     "command that reads this log."}};
        }
        return std::nullopt;
    }

    [[nodiscard]] std::optional<Obstacle> log_obstacle(const AtaLog& log) const {
        if (const auto obstacle = command_obstacle(log.id)) {
            return obstacle;
        }
        if (!ata::listed_pages(records_, log.id)) {
            const bool promised = log.promised_by != nullptr && features_.*log.promised_by;
            // These two are older than directories, and some directories leave them out.
            const bool older = log.id == LogId::smart(0x01) || log.id == LogId::smart(0x06);
            const bool has_directory = ata::directory_for(records_, log.id) != nullptr;
            const bool error_logging = log.id == LogId::smart(0x01) && records_.smart_data &&
                                       records_.smart_data->error_logging.value_or(false);
            if (older && (promised || error_logging || !has_directory)) {
                return std::nullopt;
            }
            if (has_directory) {
                return {{Availability::unsupported, "The drive's directory does not list it."}};
            }
            if (!promised && !is_chosen(log.id) && rejected_directories_.contains(log.id.space)) {
                return {
                    {Availability::unreadable,
                     "The bridge would not pass on the command that reads it and its directory."}};
            }
            if (!promised && !is_chosen(log.id)) {
                return {{Availability::not_attempted,
                         "There is no directory to show whether the drive has it."}};
            }
        }
        if (log.id == farm_log && !is_seagate(drive_) && !is_chosen(log.id)) {
            return {{Availability::not_attempted,
                     "What reading it does is known only for Seagate drives."}};
        }
        return std::nullopt;
    }

    bool blocked(LogId log, const std::optional<Obstacle>& obstacle) {
        if (obstacle) {
            session_.skip(log, obstacle->availability, std::string(obstacle->reason));
        }
        return obstacle.has_value();
    }

    void take_sector(LogId log) {
        if (!blocked(log, command_obstacle(log))) {
            ata::decode_log(log, read_log(session_, log), records_);
        }
    }

    void take_directory(LogId log) {
        handled_.insert(log);
        if (hangs_on_directory(drive_.model)) {
            session_.skip(log, Availability::not_attempted,
                          "Reading it is known to hang drives of this model.");
            return;
        }
        take_sector(log);
        if (session_.journal().exchanges.back().request.log == log && rejected_last(session_)) {
            rejected_directories_.insert(log.space);
        }
        // A bridge that hands back an earlier reply would have us follow a directory of garbage.
        if (echoed_log(session_.journal(), log)) {
            std::erase_if(records_.directories, [&](const auto& one) { return one.id == log; });
        }
    }

    void take(const AtaLog& log) {
        if (!handled_.insert(log.id).second || blocked(log.id, log_obstacle(log))) {
            return;
        }
        const bool paged = log.id.space == LogId::Space::gpl;
        LogShape shape{.chunk = paged ? ata_chunk : 0};
        if (const auto pages = ata::listed_pages(records_, log.id)) {
            shape.length = *pages * page_size;
        } else if (log.pages_to_probe > 1) {
            session_.note(log.id, "No directory gives its length, so it may be longer.");
            if (paged && !hangs_on_directory(drive_.model)) {
                shape.length = log.pages_to_probe * page_size;
                shape.length_unknown = true;
            }
        }
        read_log(session_, log.id, shape);
    }

    void take_clearing_logs() {
        for (const AtaLog& log : ata_clearing_logs) {
            if (session_.journal().opening.clearing_logs || log_obstacle(log)) {
                take(log);
            } else {
                handled_.insert(log.id);
                session_.skip(log.id, Availability::not_attempted, std::string(left_by_choice));
            }
        }
    }

    void take_sizes() {
        const bool wide = !session_.dialect.twelve_byte;
        const auto answers = [this](Operation operation) {
            return session_.send(Command::of(operation, session_.dialect)).ok();
        };
        const bool known =
            (wide && features_.amac && answers(Operation::get_native_max_ext)) ||
            (wide && features_.hpa && features_.lba48 && answers(Operation::read_native_max_ext));
        if (!known && features_.hpa) {
            answers(Operation::read_native_max);
        }
        if (features_.dco) {
            read_log(session_, LogId::dco_identify());
        } else {
            session_.skip(LogId::dco_identify(), Availability::unsupported,
                          "The drive says that it has no device configuration overlay.");
        }
    }

    void take_closing_counters() {
        session_.read_closing(LogId::smart_data(), page_size);
        if (!session_.read_closing(LogId::gpl(0x03), page_size)) {
            session_.read_closing(LogId::smart(0x01), page_size);
        }
        if (!session_.read_closing(LogId::gpl(0x04), 2 * page_size)) {
            session_.read_closing(LogId::smart(0x04), 2 * page_size);
        }
        session_.read_closing(LogId::gpl(0x11), page_size);
    }

    Session& session_;
    ata::Identify drive_;
    ata::Features features_;
    std::vector<LogId> chosen_;
    ata::Records records_;
    std::set<LogId> handled_;
    std::set<LogId::Space> rejected_directories_;
};

}  // namespace

bool acquire_ata(Session& session, bool may_be_optical) {
    const auto drive = identify_ata(session, may_be_optical);
    if (drive) {
        AtaProcedure(session, *drive).run();
    }
    return drive.has_value();
}

std::vector<LogId> standard_ata_logs() {
    std::vector<LogId> logs{LogId::identify(),     LogId::smart_data(), LogId::smart_thresholds(),
                            LogId::dco_identify(), LogId::smart(0x00),  LogId::gpl(0x00)};
    using Table = std::span<const AtaLog>;
    for (const Table table :
         {Table(ata_clearing_logs), Table(ata_short_logs), Table(ata_long_logs)}) {
        for (const AtaLog& log : table) {
            logs.push_back(log.id);
        }
    }
    return logs;
}

bool loses_writes_on_identify(std::string_view model) {
    return contains(model, "HD155UI") || contains(model, "HD204UI");
}

}  // namespace dw::acquire
