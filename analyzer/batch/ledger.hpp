#pragma once

// Entries stay in their files, and only their places are held, so that a batch of any size needs
// little memory.

#include <cstdint>
#include <filesystem>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/batch/entry.hpp"
#include "analyzer/io/descriptor.hpp"

namespace dw::batch {

struct Place {
    const std::filesystem::path* file = nullptr;  // outlives the place
    std::uint64_t offset = 0;
    std::size_t length = 0;
};

// Empty if the file is gone.
[[nodiscard]] std::string line_at(const Place& place);

// Throws Failure (altered) if the line is damaged.
[[nodiscard]] Entry entry_at(const Place& place, const Plan& plan);

// Visits each line that begins as an entry does. A file that cannot be opened has none.
void for_each_entry(const std::filesystem::path& file,
                    const std::function<void(InputId, const Place&)>& visit);

[[nodiscard]] std::optional<Plan> plan_in(const std::filesystem::path& file);

// Writes the plan, then the entries in the order of their inputs' names.
void write_ledger(const std::filesystem::path& file, const Plan& plan,
                  const std::vector<Place>& entries, unsigned jobs);

// The entries of one run, each written as soon as it is made, so that a kill loses none.
class Journal {
public:
    // `start` is called before the first entry, and gives the path of the file to create.
    explicit Journal(std::function<std::filesystem::path()> start) : start_(std::move(start)) {}

    // Safe from any thread. Throws Failure (io).
    Place append(std::string_view line);

private:
    std::function<std::filesystem::path()> start_;
    std::mutex mutex_;
    std::filesystem::path path_;
    std::optional<Descriptor> file_;
    std::uint64_t size_ = 0;
    int error_ = 0;
};

}  // namespace dw::batch
