#include "analyzer/load/load.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/load/budget.hpp"
#include "analyzer/load/image.hpp"
#include "analyzer/load/inputs.hpp"
#include "analyzer/load/piles.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"
#include "formats/dumps/merge/gaps.hpp"
#include "formats/dumps/merge/identity.hpp"

namespace dw {
namespace {

void keep_drive(std::vector<Evidence>& drives, std::uint32_t number, std::string_view holder) {
    if (number == 0 || number > drives.size()) {
        throw Failure(FailureKind::usage, fmt::format("--drive is {}, but {} holds {}.", number,
                                                      holder, counted(drives.size(), "drive")));
    }
    Evidence chosen = std::move(drives[number - 1]);
    drives.clear();
    drives.push_back(std::move(chosen));
}

// Returns whether any file had drives to choose from.
bool choose_drive(std::vector<LoadedFile>& files, std::uint32_t number) {
    bool chosen = false;
    for (LoadedFile& file : files) {
        if (file.drives.size() > 1 || files.size() == 1) {
            keep_drive(file.drives, number, file.name);
            chosen = true;
        }
    }
    return chosen;
}

std::vector<Evidence> drives_in(std::vector<LoadedFile> files, const LoadOptions& options) {
    if (std::ranges::all_of(files, is_empty_file)) {
        throw Failure(FailureKind::unusable, fmt::format("{} is empty.", files.front().name));
    }
    // An empty file is too little to show a second drive.
    const Protocol protocol =
        std::ranges::find_if_not(files, is_empty_file)->drives.front().protocol;
    std::erase_if(files, [=](const LoadedFile& file) {
        return is_empty_file(file) && file.drives.front().protocol != protocol;
    });
    const bool chosen = options.drive && choose_drive(files, *options.drive);
    if (files.size() == 1) {
        return std::move(files.front().drives);
    }
    std::vector<Evidence> drives = merge_files(std::move(files));
    if (options.drive && !chosen) {
        keep_drive(drives, *options.drive, "the input");
    }
    return drives;
}

Failure one_time_for_several() {
    return {FailureKind::usage,
            "--acquired-at gives one time, but there are several acquisitions. Import "
            "each with its own time first."};
}

void set_time(std::vector<Evidence>& drives, const StatedTime& time) {
    const std::optional<StatedTime> first = drives.front().acquisition.time;
    for (Evidence& drive : drives) {
        auto& stated = drive.acquisition.time;
        if (first && stated && !dumps::same_sitting(*first, *stated)) {
            throw one_time_for_several();
        }
        if (drive.acquisition.live && stated && stated->clock != time.clock) {
            drive.notices.push_back(
                {.kind = Notice::Kind::time_refuted,
                 .text = fmt::format("The computer that read the drive recorded {}. The examiner's "
                                     "time is used instead.",
                                     to_readable(stated->clock))});
        }
        stated = time;
    }
}

std::vector<Evidence> finished(std::vector<Evidence> drives, const LoadOptions& options) {
    if (drives.size() > 1 && !options.images.empty()) {
        throw Failure(
            FailureKind::usage,
            fmt::format("An image is of one drive, but the input holds {}. Choose one with "
                        "--drive.",
                        drives.size()));
    }
    if (options.acquired_at) {
        set_time(drives, *options.acquired_at);
    }
    for (Evidence& drive : drives) {
        if (!drive.seal) {
            dumps::explain_gaps(drive);
        }
        for (const std::filesystem::path& image : options.images) {
            drive.acquisition.images.push_back(read_image(image));
        }
        // A container keeps the notices of a direct acquisition, these among them.
        std::erase_if(drive.notices, [](const Notice& notice) {
            return notice.kind == Notice::Kind::image_mismatch;
        });
        check_images(drive);
    }
    return drives;
}

Failure several_drives_in(const std::filesystem::path& input, const std::vector<Evidence>& drives) {
    constexpr std::size_t most_named = 12;
    std::vector<std::string> names;
    for (const Evidence& drive : std::span(drives).first(std::min(drives.size(), most_named))) {
        const auto& time = drive.acquisition.time;
        names.push_back(fmt::format("{}: {}{}", names.size() + 1,
                                    dumps::describe(identity_of(drive)),
                                    time ? ", on " + to_iso8601(time->clock).substr(0, 10) : ""));
    }
    return {
        FailureKind::usage,
        fmt::format("{} holds {} ({}{}). Choose one with --drive, or use \"diskwitness import\" "
                    "or \"diskwitness batch\" for all.",
                    input == "-" ? "standard input" : printable(input.string()),
                    counted(drives.size(), "drive"), join(names, "; "),
                    drives.size() > most_named ? "; and more" : "")};
}

void refuse_repeated_pipe(const std::vector<std::filesystem::path>& inputs) {
    if (std::count(inputs.begin(), inputs.end(), "-") > 1) {
        throw Failure(FailureKind::usage, "Standard input (\"-\") can be given only once.");
    }
}

}  // namespace

std::vector<Evidence> load_drives(const std::filesystem::path& input, const LoadOptions& options) {
    return finished(drives_in(read_input(input, options, Company::alone), options), options);
}

Evidence load_evidence(const std::filesystem::path& input, const LoadOptions& options) {
    std::vector<Evidence> drives = load_drives(input, options);
    if (drives.size() > 1) {
        throw several_drives_in(input, drives);
    }
    return std::move(drives.front());
}

std::vector<Evidence> load_acquisitions(const std::vector<std::filesystem::path>& inputs,
                                        const LoadOptions& options) {
    refuse_repeated_pipe(inputs);
    std::vector<Evidence> acquisitions;
    for (const std::filesystem::path& input : inputs) {
        std::vector<Evidence> drives = load_drives(input, options);
        if (!dumps::is_one_drive(drives)) {
            throw several_drives_in(input, drives);
        }
        std::move(drives.begin(), drives.end(), std::back_inserter(acquisitions));
    }
    if (options.acquired_at && acquisitions.size() > 1) {
        throw one_time_for_several();
    }
    return acquisitions;
}

std::vector<Evidence> load_merged(const std::vector<std::filesystem::path>& inputs,
                                  const LoadOptions& options) {
    refuse_repeated_pipe(inputs);
    const Company company = inputs.size() == 1 ? Company::alone : Company::among_others;
    Budget budget("the inputs");
    std::vector<LoadedFile> files;
    for (const std::filesystem::path& input : inputs) {
        for (LoadedFile& file : read_input(input, options, company)) {
            if (company == Company::among_others) {
                budget.spend(file.drives);
            }
            files.push_back(std::move(file));
        }
    }
    return finished(drives_in(std::move(files), options), options);
}

}  // namespace dw
