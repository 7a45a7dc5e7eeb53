#include "analyzer/batch/ledger.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <tuple>

#include "analyzer/batch/parallel.hpp"
#include "analyzer/io/streamed_file.hpp"

namespace dw::batch {

std::string line_at(const Place& place) {
    // Opened each time, since a merge may draw on more files than a process can hold open.
    const Descriptor file{::open(place.file->c_str(), O_RDONLY | O_CLOEXEC)};
    std::string line(place.length, '\0');
    const ssize_t received =
        ::pread(file.get(), line.data(), line.size(), static_cast<off_t>(place.offset));
    line.resize(received < 0 ? 0 : static_cast<std::size_t>(received));
    return line;
}

Entry entry_at(const Place& place, const Plan& plan) {
    std::optional<Entry> entry = parse_entry(line_at(place), plan);
    if (!entry) {
        throw Failure(FailureKind::altered,
                      fmt::format("{} is damaged at byte {}. Run the batch again to mend it.",
                                  place.file->string(), place.offset));
    }
    return std::move(*entry);
}

void for_each_entry(const std::filesystem::path& file,
                    const std::function<void(InputId, const Place&)>& visit) {
    std::ifstream stream{file, std::ios::binary};
    std::uint64_t offset = 0;
    for (std::string line; std::getline(stream, line); offset += line.size() + 1) {
        if (const auto id = id_in_line(line)) {
            visit(*id, {.file = &file, .offset = offset, .length = line.size() + 1});
        }
    }
}

std::optional<Plan> plan_in(const std::filesystem::path& file) {
    constexpr std::size_t longest_plan = 4096;
    const std::string start = line_at({.file = &file, .length = longest_plan});
    return parse_plan(std::string_view{start}.substr(0, start.find('\n')));
}

void write_ledger(const std::filesystem::path& file, const Plan& plan,
                  const std::vector<Place>& entries, unsigned jobs) {
    std::vector<std::tuple<std::string, InputId, const Place*>> order(entries.size());
    for_each_in_parallel(entries.size(), jobs, [&](std::size_t number) {
        Entry entry = entry_at(entries[number], plan);
        order[number] = {std::move(entry.input), entry.id, &entries[number]};
    });
    std::ranges::sort(order);
    const auto whole_line = [&](std::size_t number) {
        const Place& place = *std::get<const Place*>(order[number]);
        std::string line = line_at(place);
        if (line.size() != place.length) {
            throw io_failure("read", *place.file, EIO);
        }
        return line;
    };
    StreamedFile ledger{file};
    ledger.append(plan_line(plan));
    make_in_parallel(order.size(), jobs, whole_line,
                     [&](const std::string& line) { ledger.append(line); });
    ledger.finish();
}

Place Journal::append(std::string_view line) {
    const std::scoped_lock lock{mutex_};
    if (!file_) {
        path_ = start_();
        file_.emplace(::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
        error_ = file_->is_open() ? 0 : errno;
    }
    // After one failed write, the offsets of any later ones would be wrong.
    if (error_ == 0 && !file_->write_all(line)) {
        error_ = errno;
    }
    if (error_ != 0) {
        throw io_failure("write", path_, error_);
    }
    size_ += line.size();
    return {.file = &path_, .offset = size_ - line.size(), .length = line.size()};
}

}  // namespace dw::batch
