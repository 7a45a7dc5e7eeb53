#include "analyzer/batch/index.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>
#include <tuple>
#include <unordered_map>

#include "analyzer/batch/page.hpp"
#include "analyzer/batch/parallel.hpp"
#include "analyzer/batch/row.hpp"
#include "analyzer/batch/verify.hpp"
#include "analyzer/io/read.hpp"
#include "analyzer/io/streamed_file.hpp"
#include "analyzer/signing/sealed_folder.hpp"
#include "formats/base/text.hpp"
#include "formats/evidence/sameness.hpp"

namespace dw::batch {
namespace {

// Makes the other files from index.jsonl. It reads that several times over, which is far cheaper
// in memory than holding it.
class IndexWriter {
public:
    IndexWriter(const BatchFolder& folder, const Plan& plan, unsigned jobs)
        : folder_(folder), plan_(plan), jobs_(jobs), ledger_(folder.path() / ledger_file) {
        for_each_entry(ledger_, [&](InputId, const Place& place) { places_.push_back(place); });
    }

    // Gives all that the batch's manifest must list.
    Manifest write() {
        Manifest listed_files;
        make_in_parallel(
            places_.size(), jobs_,
            [&](std::size_t number) { return entry_at(places_[number], plan_); },
            [&](const Entry& entry) {
                count(entry);
                for (const ReportedDrive& drive : entry.drives) {
                    listed_files.emplace(
                        fmt::format("{}/{}/{}", reports_folder, drive.folder, manifest_file),
                        drive.manifest);
                }
            });
        write_page(write_table());
        const std::array names{ledger_file, page_file, table_file};
        std::size_t hashed = 0;
        make_in_parallel(
            names.size(), jobs_,
            [&](std::size_t number) { return sha256_of_file(folder_.path() / names.at(number)); },
            [&](const std::string& hash) { listed_files.emplace(names.at(hashed++), hash); });
        return listed_files;
    }

private:
    struct Position {
        Triage triage{};
        std::uint64_t errors = 0;
        std::size_t entry = 0;
        std::size_t drive = 0;
    };

    // Tools differ in the case of a serial. A blanked one is already nothing.
    static std::string serial_key(const ReportedDrive& drive) {
        return lower_case(comparable_name(drive.serial.value_or("")));
    }

    void count(const Entry& entry) {
        tally_.add(entry);
        std::set<std::string> own;
        for (const ReportedDrive& drive : entry.drives) {
            if (drive.serial && own.insert(serial_key(drive)).second) {
                ++serials_[serial_key(drive)];
            }
        }
    }

    [[nodiscard]] Row row_of(const Entry& entry, std::size_t number) const {
        if (entry.drives.empty()) {
            return {.entry = entry};
        }
        const ReportedDrive& drive = entry.drives.at(number);
        return {.entry = entry,
                .drive = &drive,
                .inputs_with_serial = drive.serial ? serials_.at(serial_key(drive)) : 0};
    }

    [[nodiscard]] std::vector<Position> write_table() const {
        struct Rows {
            std::string text;
            std::vector<Position> positions;
        };
        const auto rows_of_entry = [&](std::size_t number) {
            const Entry entry = entry_at(places_[number], plan_);
            Rows rows;
            for (std::size_t drive = 0; drive < std::max<std::size_t>(entry.drives.size(), 1);
                 ++drive) {
                const Row row = row_of(entry, drive);
                rows.text += csv_row(row, plan_);
                rows.positions.push_back({triage_of(row),
                                          row.drive == nullptr ? 0 : row.drive->errors.value_or(0),
                                          number, drive});
            }
            return rows;
        };
        std::vector<Position> positions;
        StreamedFile table{folder_.path() / table_file};
        table.append(csv_heading());
        make_in_parallel(places_.size(), jobs_, rows_of_entry, [&](const Rows& rows) {
            table.append(rows.text);
            positions.insert(positions.end(), rows.positions.begin(), rows.positions.end());
        });
        table.finish();
        return positions;
    }

    void write_page(std::vector<Position> positions) const {
        std::ranges::stable_sort(positions, [](const Position& one, const Position& other) {
            return std::tie(one.triage, other.errors) < std::tie(other.triage, one.errors);
        });
        PageSummary summary{.tally = tally_, .rows = positions.size()};
        for (const Position& position : positions) {
            ++summary.triage[position.triage];
        }
        summary.repeated_serials = static_cast<std::uint64_t>(
            std::ranges::count_if(serials_, [](const auto& serial) { return serial.second > 1; }));
        const auto row_at = [&](std::size_t number) {
            const Entry entry = entry_at(places_[positions[number].entry], plan_);
            return html_row(row_of(entry, positions[number].drive), plan_);
        };
        IndexPage page{folder_.path() / page_file, plan_, summary};
        make_in_parallel(positions.size(), jobs_, row_at,
                         [&](const std::string& row) { page.add(row); });
        page.finish();
    }

    const BatchFolder& folder_;
    const Plan& plan_;
    unsigned jobs_;
    std::filesystem::path ledger_;
    std::vector<Place> places_;
    Tally tally_;
    std::unordered_map<std::string, std::uint64_t> serials_;
};

}  // namespace

void write_index(const BatchFolder& folder, const Plan& plan, const std::vector<Place>& entries,
                 const Signer* signer, unsigned jobs, const std::function<void()>& sync_reports) {
    write_ledger(folder.path() / ledger_file, plan, entries, jobs);
    sync_folder(folder.path());
    if (std::filesystem::exists(folder.path() / manifest_file)) {
        folder.remove_work();
        if (sound_manifest(folder.path(),
                           signer == nullptr ? "" : signer->certificate().fingerprint)) {
            sync_reports();
            return;
        }
    }
    folder.unseal();
    Manifest listed_files = IndexWriter{folder, plan, jobs}.write();
    std::vector<OutputFile> files;
    seal_files(files, signer, std::move(listed_files));
    sync_reports();
    // The manifest is what marks a batch as finished.
    std::partition(files.begin(), files.end(),
                   [](const OutputFile& file) { return file.name != manifest_file; });
    write_files(folder.path(), files, {.force = true});
    folder.remove_work();
}

}  // namespace dw::batch
