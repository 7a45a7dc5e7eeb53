#include "formats/dumps/merge/merge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"
#include "formats/dumps/merge/gaps.hpp"
#include "formats/dumps/merge/identity.hpp"
#include "formats/dumps/merge/reading.hpp"

namespace dw::dumps {
namespace {

constexpr std::size_t most_other_reads = 16;

struct Candidate {
    Evidence* piece;
    LogRecord* record;
};

// A failed read says more than a claim of no support, and that more than silence.
int rank_of(Availability availability) {
    switch (availability) {
        case Availability::present: return 3;
        case Availability::unreadable: return 2;
        case Availability::unsupported: return 1;
        case Availability::not_attempted: break;
    }
    return 0;
}

class Merger {
public:
    explicit Merger(std::vector<Evidence> pieces) : pieces_(std::move(pieces)) {}

    Evidence merge() && {
        // A probe for the other protocol may have failed beside the dump that succeeded.
        const auto shown = std::ranges::find_if(pieces_, shows_drive);
        result_.protocol = (shown == pieces_.end() ? pieces_.front() : *shown).protocol;
        for (Evidence& piece : pieces_) {
            take_sources(piece);
            take_statements(piece);
            for (LogRecord& record : piece.logs) {
                if (record.availability == Availability::present ||
                    record.id.is_nvme() == (result_.protocol == Protocol::nvme)) {
                    candidates_[record.id].push_back({&piece, &record});
                }
            }
        }
        for (auto& [id, candidates] : candidates_) {
            choose_bytes(candidates);
        }
        // The directories first, since they give the size of the other logs' rings.
        for (const bool directories : {true, false}) {
            decode_logs(result_);
            for (auto& [id, candidates] : candidates_) {
                if (id.is_ata_log(0x00) == directories) {
                    choose_reading(id, candidates);
                }
            }
        }
        complete_identity();
        choose_time();
        take_notices();
        return std::move(result_);
    }

private:
    void take_sources(Evidence& piece) {
        std::vector<std::uint32_t> places;
        for (SourceFile& source : piece.sources) {
            auto& held = result_.sources;
            const auto same = std::find_if(held.begin(), held.end(), [&](const SourceFile& other) {
                return other.content == source.content && other.drive == source.drive;
            });
            places.push_back(static_cast<std::uint32_t>(same - held.begin()));
            if (same == held.end()) {
                held.push_back(std::move(source));
            }
        }
        const auto renumber = [&](std::optional<std::uint32_t>& source) {
            source = source ? std::optional(places.at(*source)) : std::nullopt;
        };
        for (LogRecord& record : piece.logs) {
            renumber(record.source);
        }
        for (Notice& notice : piece.notices) {
            renumber(notice.source);
        }
    }

    void take_statements(Evidence& piece) {
        result_.ata.stated_pages.merge(piece.ata.stated_pages);
        auto& images = result_.acquisition.images;
        images.insert(images.end(), piece.acquisition.images.begin(),
                      piece.acquisition.images.end());
        auto& healthy = result_.ata.smart_healthy;
        const auto& stated = piece.ata.smart_healthy;
        if (healthy && stated && *healthy != *stated) {
            healthy = false;
            verdicts_differ_ = true;
        } else if (stated) {
            healthy = stated;
        }
    }

    [[nodiscard]] std::string place_of(const LogRecord& record) const {
        const std::string file = record.source ? result_.sources[*record.source].name : "the bytes";
        return record.line ? fmt::format("{} (line {})", file, *record.line) : file;
    }

    // One for each log: a run of differing dumps would say the same thing many times.
    void note(Notice notice) {
        if (std::none_of(found_.begin(), found_.end(),
                         [&](const Notice& other) { return other.log == notice.log; })) {
            found_.push_back(std::move(notice));
        }
    }

    void disagree(const LogRecord& kept, const LogRecord& other, std::string_view how) {
        note({.kind = Notice::Kind::readings_disagree,
              .log = kept.id,
              .source = other.source,
              .line = other.line,
              .text = fmt::format("{} and {} disagree: {}. The report follows the first.",
                                  place_of(kept), place_of(other), how)});
    }

    void choose_bytes(std::vector<Candidate>& candidates) {
        std::vector<Candidate> reads;
        std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(reads),
                     [](const Candidate& c) { return !c.record->bytes.empty(); });
        if (reads.empty()) {
            return;
        }
        std::stable_sort(reads.begin(), reads.end(), [](const Candidate& a, const Candidate& b) {
            return a.record->bytes.size() > b.record->bytes.size();
        });
        const Candidate first = reads.front();
        LogRecord& kept = put_log(result_, *first.record);
        winners_[kept.id] = first.piece;
        for (const Candidate& other : std::span(reads).subspan(1)) {
            const LogBytes& bytes = other.record->bytes;
            if (const auto at = first_differing_byte(kept.bytes, bytes)) {
                compare_bytes(first, other, *at);
                if (kept.other_reads.size() < most_other_reads) {
                    kept.other_reads.push_back(bytes);
                }
                continue;
            }
            const std::size_t before = kept.bytes.size();
            kept.bytes.add(bytes);
            if (kept.bytes.size() > before) {
                const std::string& own = first.record->note;
                kept.note = own + (own.empty() ? "" : " ") +
                            (other.record->source == kept.source
                                 ? "Put together from several dumps in the file."
                                 : "Put together from several files.");
            }
        }
    }

    void compare_bytes(const Candidate& kept, const Candidate& other, std::size_t offset) {
        const LogId id = kept.record->id;
        const auto how =
            first_difference(reading_of(*kept.piece, id), reading_of(*other.piece, id));
        if (how || !changes_by_itself(id)) {
            outranked_.emplace(other.piece, id);
            disagree(*kept.record, *other.record,
                     how.value_or(fmt::format("their bytes first differ at offset {}", offset)));
        }
    }

    [[nodiscard]] bool is_whole(const LogRecord& record) const {
        return record.id.is_nvme() ? reading_of(result_, record.id).extent > 0
                                   : holds_every_page(result_, record);
    }

    // Whether another tool's reading should stand in place of the present record.
    [[nodiscard]] bool outranks(const Reading& reading, const LogRecord& present,
                                const Reading& held) const {
        if (present.basis == Basis::bytes && !present.bytes.page(0) && !is_whole(present)) {
            return reading.extent >= held.extent;
        }
        return reading.extent > held.extent &&
               (present.basis == Basis::decoded ||
                (!is_whole(present) && !first_difference(held, reading)));
    }

    void choose_reading(LogId id, std::vector<Candidate>& candidates) {
        for (const Candidate& candidate : candidates) {
            const LogRecord& record = *candidate.record;
            const LogRecord* present = find_log(result_, id);
            if (present == nullptr ||
                rank_of(record.availability) > rank_of(present->availability)) {
                adopt(candidate);
            } else if (record.availability == Availability::present && record.bytes.empty()) {
                const Reading held = reading_of(result_, id);
                const Reading reading = reading_of(*candidate.piece, id);
                const bool better = outranks(reading, *present, held);
                if (const auto how = better ? first_difference(reading, held)
                                            : first_difference(held, reading)) {
                    outranked_.emplace(better ? winners_[id] : candidate.piece, id);
                    disagree(better ? record : *present, better ? *present : record, *how);
                }
                if (better) {
                    if (present->basis == Basis::bytes && held.extent > 0) {
                        candidate.record->note += fmt::format(
                            "{}Part of the log is also in {} as bytes, which were set aside for "
                            "this fuller print. They may hold other entries; analyze that dump "
                            "alone to see them.",
                            record.note.empty() ? "" : " ", place_of(*present));
                    }
                    adopt(candidate);
                }
            }
        }
    }

    void adopt(const Candidate& candidate) {
        const LogId id = candidate.record->id;
        if (candidate.record->availability == Availability::present) {
            move_records(id, *candidate.piece, result_);
        }
        put_log(result_, *candidate.record);
        winners_[id] = candidate.piece;
    }

    void complete_identity() {
        const LogRecord* found = find_log(result_, LogId::identify());
        if (found == nullptr || found->basis == Basis::bytes || !result_.ata.identify) {
            return;
        }
        LogRecord kept = *found;
        for (const auto& [piece, record] : candidates_[kept.id]) {
            if (piece->ata.identify && fill_identity(*result_.ata.identify, *piece->ata.identify)) {
                kept.note += fmt::format("{}What it does not show is taken from {}.",
                                         kept.note.empty() ? "" : " ", place_of(*record));
            }
        }
        put_log(result_, std::move(kept));
    }

    // Dates are worked out from the drive's clock, so the time must be that of the dump which
    // gave the clock, or of one that does not contradict it.
    void choose_time() {
        const LogId clock = clock_log(result_.protocol);
        auto& time = result_.acquisition.time;
        if (const auto winner = winners_.find(clock); winner != winners_.end()) {
            time = winner->second->acquisition.time;
        }
        for (const Evidence& piece : pieces_) {
            const auto& stated = piece.acquisition.time;
            if (stated && !time && !outranked_.contains({&piece, clock})) {
                time = stated;
            }
            if (stated && time && !same_sitting(*stated, *time)) {
                note({.kind = Notice::Kind::readings_disagree,
                      .text = fmt::format(
                          "The dumps state different times, {} and {}. The report follows the "
                          "first. Dumps taken on different days are better analyzed as successive "
                          "acquisitions.",
                          shown(*time), shown(*stated))});
            }
        }
    }

    static std::string shown(const StatedTime& time) {
        const std::string text = to_readable(time.clock);
        return std::string(trim(text.substr(0, text.rfind(' ') + 1) + time.zone));
    }

    // A gap in a dump that was not used is no fault of the log.
    void take_notices() {
        std::set<std::pair<std::optional<std::uint32_t>, std::string>> quoted;
        for (Evidence& piece : pieces_) {
            for (Notice& notice : piece.notices) {
                const bool gap = notice.kind == Notice::Kind::log_truncated ||
                                 notice.kind == Notice::Kind::layout_unread;
                if (const auto winner = notice.log ? winners_.find(*notice.log) : winners_.end();
                    gap && winner != winners_.end() && winner->second != &piece) {
                    notice.log.reset();
                }
                if (notice.attributed_to.empty() ||
                    quoted.emplace(notice.source, notice.text).second) {
                    result_.notices.push_back(std::move(notice));
                }
            }
        }
        result_.notices.insert(result_.notices.end(), found_.begin(), found_.end());
        if (verdicts_differ_) {
            result_.notices.push_back(
                {.kind = Notice::Kind::readings_disagree,
                 .text = "One dump gives the drive's own health verdict as passed and another as "
                         "failed. The report gives the failure."});
        }
    }

    std::vector<Evidence> pieces_;
    std::map<LogId, std::vector<Candidate>> candidates_;
    std::map<LogId, const Evidence*> winners_;
    std::set<std::pair<const Evidence*, LogId>> outranked_;  // and contradicted
    std::vector<Notice> found_;
    bool verdicts_differ_ = false;
    Evidence result_;
};

}  // namespace

Evidence merge(std::vector<Evidence> pieces) {
    return pieces.size() == 1 ? std::move(pieces.front()) : Merger(std::move(pieces)).merge();
}

}  // namespace dw::dumps
