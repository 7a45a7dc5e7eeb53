#include "analyzer/batch/folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <utility>

#include "analyzer/batch/ledger.hpp"
#include "analyzer/io/staging.hpp"
#include "analyzer/report/settings.hpp"
#include "formats/base/manifest.hpp"
#include "formats/base/text.hpp"
#include "formats/container/layout.hpp"

namespace dw::batch {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view earlier_index_folder = "earlier-index";
constexpr std::string_view result_suffix = ".jsonl";
constexpr std::string_view journal_suffix = ".journal";

bool is_part_of_seal(std::string_view name) {
    return name == manifest_file || name == instructions_file || is_signature_or_stamp(name);
}

std::vector<std::string> names_in(const fs::path& folder) {
    std::vector<std::string> names;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator{folder, error}) {
        names.push_back(entry.path().filename());
    }
    if (error && error != std::errc::no_such_file_or_directory) {
        throw io_failure("read", folder, error.value());
    }
    return names;
}

std::optional<InputId> id_of_report_folder(std::string_view name) {
    auto parts = split(name, '-');
    if (parts.back().size() < id_digits && parse_unsigned(parts.back())) {
        parts.pop_back();
    }
    return parts.size() >= 2 && parts.back().size() == id_digits ? parse_unsigned(parts.back(), 16)
                                                                 : std::nullopt;
}

Failure stranger_in(const fs::path& folder, std::string_view name) {
    return {FailureKind::io,
            fmt::format(
                "{} holds {}, which is no part of a batch. Move it away, or choose another folder.",
                folder.string(), name)};
}

void make_folder(const fs::path& path) {
    std::error_code error;
    fs::create_directories(path, error);
    if (error) {
        throw io_failure("make the folder", path, error.value());
    }
}

int open_made_folder(const fs::path& path) {
    make_folder(path);
    const int handle = ::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (handle < 0 || ::access(path.c_str(), W_OK) != 0) {
        throw io_failure("write", path, errno);
    }
    return handle;
}

// It loses its name first, so that a kill never leaves half of it there.
void remove_at_once(const fs::path& path) {
    const Staging doomed{path.parent_path(), path};
    if (std::rename(path.c_str(), doomed.path().c_str()) != 0 && errno != ENOENT) {
        throw io_failure("remove", path, errno);
    }
}

fs::path new_journal_in(const fs::path& folder, Shard shard) {
    for (unsigned run = 1;; ++run) {
        fs::path path = folder / fmt::format("{}.{}{}", file_stem(shard), run, journal_suffix);
        if (!fs::exists(path)) {
            return path;
        }
    }
}

}  // namespace

std::string report_folder_name(std::string_view input, InputId id, std::size_t drive) {
    constexpr std::size_t longest_stem = 48;
    std::string stem{input.substr(input.rfind('/') + 1, longest_stem)};
    // Windows reserves "con.anything", so the first dot goes with the rest.
    std::ranges::replace_if(
        stem,
        [](unsigned char letter) {
            return letter > 127 || (std::isalnum(letter) == 0 && letter != '-');
        },
        '_');
    if (stem.empty() || stem.front() == '-') {
        stem.insert(0, 1, '_');
    }
    return fmt::format("{}-{}{}", stem, id_text(id),
                       drive == 0 ? "" : fmt::format("-{}", drive + 1));
}

BatchFolder::BatchFolder(fs::path path, std::optional<Shard> shard, bool force)
    : path_(std::move(path)), shard_(shard), force_(force), handle_(open_made_folder(path_)) {
    lock(handle_, shard ? LOCK_SH : LOCK_EX);
    take_stock();
    if (shard) {
        begin_shard(*shard);
    }
}

void BatchFolder::lock(const Descriptor& file, int mode) const {
    // Any other error means a file system without locks, which must still work.
    if (::flock(file.get(), mode | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        throw Failure(FailureKind::io,
                      fmt::format("{} is in use by another batch or merge. Wait for that to end.",
                                  path_.string()));
    }
}

void BatchFolder::take_stock() {
    std::vector<fs::path> leftovers;
    std::optional<std::string> index_file;
    for (const std::string& name : names_in(path_)) {
        if (is_unfinished_name(name)) {
            leftovers.push_back(path_ / name);
        } else if (name == ledger_file || name == table_file || name == page_file ||
                   is_part_of_seal(name)) {
            index_file = name;
        } else if (name != reports_folder && name != work_folder && name != "lost+found") {
            throw stranger_in(path_, name);
        }
    }
    bool any_report = false;
    for (std::string& name : names_in(path_ / reports_folder)) {
        const auto id = id_of_report_folder(name);
        if (is_unfinished_name(name)) {
            leftovers.push_back(report(name));
        } else if (!id) {
            throw stranger_in(path_ / reports_folder, name);
        } else {
            any_report = true;
            if (shard_.value_or(Shard{}).holds(*id)) {
                earlier_reports_.emplace(*id, std::move(name));
            }
        }
    }
    // Anybody's folder may hold an index.html.
    if (index_file && !any_report && !in_progress() && !plan_in(path_ / ledger_file)) {
        throw stranger_in(path_, *index_file);
    }
    // To a shard, they may be another shard's work in hand.
    if (!shard_) {
        for (const fs::path& leftover : leftovers) {
            fs::remove_all(leftover);
        }
    }
}

void BatchFolder::begin_shard(Shard shard) {
    const fs::path work = path_ / work_folder;
    make_folder(work);
    const fs::path lock_file = work / (file_stem(shard) + ".lock");
    shard_lock_.emplace(::open(lock_file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    if (!shard_lock_->is_open()) {
        throw io_failure("write", lock_file, errno);
    }
    lock(*shard_lock_, LOCK_EX);
    // Our own earlier result, and any from another way of dividing the batch, no longer count as
    // finished. As journals they still spare work. Other shards race us to it.
    for (const Shard finished : finished_shards()) {
        if (finished == shard || finished.of != shard.of) {
            std::rename(shard_result(finished).c_str(), new_journal_in(work, finished).c_str());
        }
    }
}

fs::path BatchFolder::report(std::string_view name) const {
    return path_ / reports_folder / name;
}

fs::path BatchFolder::shard_result(Shard shard) const {
    return path_ / work_folder / (file_stem(shard) + std::string{result_suffix});
}

std::unordered_multimap<InputId, std::string> BatchFolder::take_earlier_reports() {
    return std::exchange(earlier_reports_, {});
}

std::vector<fs::path> BatchFolder::earlier_ledgers() const {
    const Shard ours = shard_.value_or(Shard{});
    std::vector<fs::path> files{path_ / ledger_file};
    for (const std::string& name : names_in(path_ / work_folder)) {
        if (const auto shard = shard_of_file(name);
            shard && (*shard == ours || shard->of != ours.of)) {
            files.push_back(path_ / work_folder / name);
        }
    }
    return files;
}

std::vector<Shard> BatchFolder::finished_shards() const {
    std::vector<Shard> shards;
    for (const std::string& name : names_in(path_ / work_folder)) {
        if (const auto shard = shard_of_file(name); shard && name.ends_with(result_suffix)) {
            shards.push_back(*shard);
        }
    }
    std::ranges::sort(shards, {}, &Shard::number);
    return shards;
}

bool BatchFolder::in_progress() const {
    return fs::exists(path_ / work_folder);
}

bool BatchFolder::holds_work() const {
    return in_progress() &&
           names_in(path_ / work_folder) != std::vector{std::string(earlier_index_folder)};
}

fs::path BatchFolder::start_journal() const {
    check_can_be_made_again(path_);  // before the batch is marked as unfinished
    make_folder(path_ / work_folder);
    unseal();
    return new_journal_in(path_ / work_folder, shard_.value_or(Shard{}));
}

void BatchFolder::add_report(std::string_view name, const fs::path& workplace,
                             const std::vector<OutputFile>& files) const {
    write_new_folder(report(name), workplace, files, {.durable = false});
}

void BatchFolder::replace_report(std::string_view name,
                                 const std::vector<OutputFile>& files) const {
    static const WriteOptions options{
        .force = true, .durable = false, .earlier_names = report_file_names()};
    check_can_be_made_again(report(name));
    check_can_be_made_again(path_);
    write_folder(report(name), files, options);
}

void BatchFolder::remove_report(std::string_view name) const {
    static const std::vector<std::string> ours = report_file_names();
    for (const std::string& file : names_in(report(name))) {
        if (!is_part_of_seal(file) && std::ranges::count(ours, file) == 0) {
            throw stranger_in(report(name), file);
        }
    }
    check_can_be_made_again(report(name));
    remove_at_once(report(name));
}

void BatchFolder::check_can_be_made_again(const fs::path& sealed) const {
    for (const std::string& name : force_ ? std::vector<std::string>{} : names_in(sealed)) {
        if (is_signature_or_stamp(name) && name != folder_layout.signature_file(1)) {
            throw Failure(
                FailureKind::io,
                fmt::format(
                    "{} is a countersignature or time stamp, which would be lost because its "
                    "folder must be made again. Choose another folder, or give --force.",
                    (sealed / name).string()));
        }
    }
}

void BatchFolder::unseal() const {
    check_can_be_made_again(path_);
    const fs::path aside = path_ / work_folder / earlier_index_folder;
    // Other shards race us to it. What is there already is older than a half-made index.
    const auto set_aside = [&](std::string_view name) {
        if (!fs::exists(aside) || fs::exists(aside / name)) {
            fs::remove(path_ / name);
        } else if (std::rename((path_ / name).c_str(), (aside / name).c_str()) != 0 &&
                   errno != ENOENT) {
            throw io_failure("remove", path_ / name, errno);
        }
    };
    if (fs::exists(path_ / manifest_file)) {
        make_folder(aside);
        std::error_code held_already_or_no_links;
        fs::create_hard_link(path_ / ledger_file, aside / ledger_file, held_already_or_no_links);
    }
    std::vector<std::string> names = names_in(path_);
    std::partition(names.begin(), names.end(),
                   [](const std::string& name) { return name == manifest_file; });
    for (const std::string& name : names) {
        if (name == table_file || name == page_file || is_part_of_seal(name)) {
            set_aside(name);
        }
    }
}

void BatchFolder::sync() const {
    if (::syncfs(handle_.get()) != 0) {
        throw io_failure("write", path_, errno);
    }
}

void BatchFolder::remove_work() const {
    remove_at_once(path_ / work_folder);
}

}  // namespace dw::batch
