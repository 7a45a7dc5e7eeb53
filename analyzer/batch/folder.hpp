#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "analyzer/batch/shard.hpp"
#include "analyzer/io/descriptor.hpp"
#include "analyzer/io/output.hpp"

namespace dw::batch {

inline constexpr std::string_view reports_folder = "reports";
inline constexpr std::string_view work_folder = "batch-in-progress";
inline constexpr std::string_view ledger_file = "index.jsonl";
inline constexpr std::string_view table_file = "index.csv";
inline constexpr std::string_view page_file = "index.html";

// "sda_txt-0123456789abcdef", then "-2" and so on for an input's further drives. It is safe on
// any file system, whatever the input is called.
[[nodiscard]] std::string report_folder_name(std::string_view input, InputId id, std::size_t drive);

// The output folder of a batch, locked against any run that would get in the way. Every function
// throws Failure (io).
class BatchFolder {
public:
    // Makes the folder if need be, and refuses one that holds anything but a batch. A shard shares
    // it with other shards; without one, the folder is ours alone. Without `force`, nothing removes
    // a countersignature or a time stamp.
    BatchFolder(std::filesystem::path path, std::optional<Shard> shard, bool force);

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] std::filesystem::path report(std::string_view name) const;
    [[nodiscard]] std::filesystem::path shard_result(Shard shard) const;

    // The reports that were there at the start, of our shard only.
    [[nodiscard]] std::unordered_multimap<InputId, std::string> take_earlier_reports();

    // The files that may hold entries of our shard from earlier runs.
    [[nodiscard]] std::vector<std::filesystem::path> earlier_ledgers() const;
    [[nodiscard]] std::vector<Shard> finished_shards() const;
    [[nodiscard]] bool in_progress() const;
    [[nodiscard]] bool holds_work() const;  // in progress, and with more than an earlier index

    // Marks the batch as unfinished, and gives a name that no journal has had.
    [[nodiscard]] std::filesystem::path start_journal() const;

    void add_report(std::string_view name, const std::filesystem::path& workplace,
                    const std::vector<OutputFile>& files) const;
    // Neither touches a report's folder if it holds a file that is no part of a report.
    void replace_report(std::string_view name, const std::vector<OutputFile>& files) const;
    void remove_report(std::string_view name) const;

    // Takes away the signature and all that is made from index.jsonl. Those of a finished batch
    // wait among the work in progress, in case no new ones can be written.
    void unseal() const;
    // Waits until the reports, which are written without waiting, are on the disk.
    void sync() const;
    void remove_work() const;

private:
    void lock(const Descriptor& file, int mode) const;
    void take_stock();
    void check_can_be_made_again(const std::filesystem::path& sealed) const;
    void begin_shard(Shard shard);

    std::filesystem::path path_;
    std::optional<Shard> shard_;
    bool force_;
    Descriptor handle_;
    std::optional<Descriptor> shard_lock_;
    std::unordered_multimap<InputId, std::string> earlier_reports_;
};

}  // namespace dw::batch
