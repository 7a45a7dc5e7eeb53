#include "analyzer/load/inputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <system_error>

#include "analyzer/io/descriptor.hpp"
#include "analyzer/io/read.hpp"
#include "analyzer/load/budget.hpp"
#include "analyzer/load/container.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"
#include "formats/container/archive.hpp"
#include "formats/dumps/import.hpp"
#include "formats/dumps/log_naming.hpp"
#include "formats/dumps/not_a_dump.hpp"
#include "formats/dumps/refusal.hpp"

namespace dw {
namespace {

namespace fs = std::filesystem;

Bytes read_evidence_file(const fs::path& path, const std::string& shown) {
    if (path == "-") {
        return read_standard_input();
    }
    std::error_code error;
    if (const auto size = fs::file_size(path, error); !error && size >= limits::mebibyte) {
        dumps::refuse_images(read_start(path, dumps::head_size), size, shown);
    }
    return read_file(path);
}

LoadedFile read_one_file(const fs::path& path, const LoadOptions& options, Company company) {
    const bool piped = path == "-";
    LoadedFile file{.name = piped ? "standard input" : printable(path.string())};
    SourceFile source{
        .name = piped ? "standard-input" : path.filename().string(),
        .content = std::make_shared<const Bytes>(read_evidence_file(path, file.name)),
    };
    if (looks_like_zip(*source.content) && company == Company::alone) {
        file.drives.push_back(load_container(*source.content, file.name));
        return file;
    }
    if (looks_like_zip(*source.content)) {
        throw dumps::NotADump(
            fmt::format("{} is a container or another ZIP file, which cannot be "
                        "merged with dumps.",
                        file.name));
    }
    if (options.log && (company == Company::alone || !dumps::log_in_file_name(source.name))) {
        source.named_log = options.log;
    }
    file.drives = dumps::import_file(std::move(source), file.name);
    return file;
}

// In order of name, without hidden files.
std::vector<fs::path> entries_of(const fs::path& folder, bool sectors_only) {
    std::vector<fs::path> paths;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
        if (paths.size() == limits::members) {
            throw Failure(FailureKind::unusable,
                          fmt::format("{} holds more than the limit of {} files for one drive. For "
                                      "many drives, use \"diskwitness batch\".",
                                      printable(folder.string()), grouped(limits::members)));
        }
        if (sectors_only ? is_sector_file(*entry)
                         : !entry->path().filename().string().starts_with('.')) {
            paths.push_back(entry->path());
        }
    }
    if (error) {
        throw io_failure("read", folder, error.value());
    }
    std::sort(paths.begin(), paths.end());
    return paths;
}

std::optional<LogId> sector_of(const fs::path& path) {
    return log_of_file_name(path.filename().string());
}

// Nothing unless the files are what their names say: the bytes of one drive's logs, once each.
std::optional<Evidence> read_sectors(const std::vector<fs::path>& sectors,
                                     const std::string& shown) {
    Budget budget(shown);
    Evidence evidence;
    for (const fs::path& path : sectors) {
        const LogId log = sector_of(path).value_or(LogId{});
        Bytes content = read_evidence_file(path, printable(path.string()));
        budget.spend(content.size());
        const bool other_protocol =
            !evidence.logs.empty() && evidence.logs.front().id.is_nvme() != log.is_nvme();
        if (other_protocol || find_log(evidence, log) != nullptr ||
            !dumps::holds_sector_bytes(path.filename().string(), content)) {
            return std::nullopt;
        }
        put_log(evidence, dumps::record_of_sector_file(log, std::move(content)));
    }
    if (std::ranges::all_of(evidence.logs,
                            [](const LogRecord& log) { return log.bytes.empty(); })) {
        return std::nullopt;
    }
    decode_logs(evidence);
    return evidence;
}

Failure nothing_usable_in(const fs::path& folder, const std::vector<std::string>& skipped) {
    const std::string shown = printable(folder.string());
    std::error_code error;
    return {FailureKind::unusable,
            fs::exists(folder / "bagit.txt", error)
                ? fmt::format("{} is an unpacked container. Give the ZIP itself, so that its seal "
                              "can be checked.",
                              shown)
                : fmt::format("{} holds no sector files and no dumps.{}", shown,
                              skipped.empty() ? "" : " " + skipped.front())};
}

std::vector<LoadedFile> read_folder(const fs::path& folder, const LoadOptions& options,
                                    Company company) {
    const std::string shown = printable(folder.string());
    std::vector<LoadedFile> files;
    std::vector<fs::path> sectors;
    std::vector<std::string> skipped;
    Budget budget(shown);
    const auto read_dump = [&](const fs::path& path) {
        try {
            files.push_back(read_one_file(path, options, Company::among_others));
            budget.spend(files.back().drives);
        } catch (const dumps::NotADump& refusal) {
            skipped.emplace_back(refusal.what());
        }
    };
    for (const fs::path& path : entries_of(folder, options.sectors_only)) {
        if (std::error_code error; !fs::is_regular_file(path, error)) {
            skipped.push_back(fmt::format("{} is not a plain file.", printable(path.string())));
        } else if (sector_of(path)) {
            sectors.push_back(path);
        } else {
            read_dump(path);
        }
    }
    const bool sectors_alone = company == Company::alone && files.empty();
    if (auto evidence = sectors_alone ? read_sectors(sectors, shown) : std::nullopt) {
        files.emplace_back(LoadedFile{shown, {}}).drives.push_back(std::move(*evidence));
    } else {
        std::ranges::for_each(sectors, read_dump);
    }
    if (std::ranges::all_of(files, is_empty_file)) {
        throw nothing_usable_in(folder, skipped);
    }
    if (options.on_skipped) {
        std::for_each(skipped.begin(), skipped.end(), options.on_skipped);
    }
    return files;
}

}  // namespace

bool is_empty_file(const LoadedFile& file) {
    const std::vector<SourceFile>& sources = file.drives.front().sources;
    return !sources.empty() && sources.front().content->empty();
}

bool is_sector_file(const fs::directory_entry& entry) {
    std::error_code error;
    return sector_of(entry.path()) && entry.is_regular_file(error);
}

bool is_sector_folder(const fs::path& path) {
    std::error_code error;
    for (fs::directory_iterator entry(path, error), end; !error && entry != end;
         entry.increment(error)) {
        if (sector_of(entry->path())) {
            return true;
        }
    }
    return false;
}

std::vector<LoadedFile> read_input(const fs::path& path, const LoadOptions& options,
                                   Company company) {
    if (std::error_code error; path != "-" && fs::is_directory(path, error)) {
        return read_folder(path, options, company);
    }
    std::vector<LoadedFile> files;
    files.push_back(read_one_file(path, options, company));
    return files;
}

}  // namespace dw
