#pragma once

#include <cstddef>
#include <filesystem>

#include "analyzer/acquire/journal.hpp"
#include "analyzer/io/descriptor.hpp"

namespace dw::acquire {

// A new journal on disk, locked for as long as this lives. It stays unless `remove` is called.
class JournalFile : public JournalStore {
public:
    // Throws Failure (io), also if the file exists.
    explicit JournalFile(std::filesystem::path path);

    void reserve(std::size_t bytes) override;
    void append(std::string_view line) override;

    // Whether a line failed although there was room for it, as when the output is unplugged.
    [[nodiscard]] bool lost_a_line() const { return lost_a_line_; }

    // Gives back the room that was set aside and not used.
    void trim() const;
    void remove() const;

private:
    std::filesystem::path path_;
    Descriptor file_;
    std::size_t size_ = 0;
    bool lost_a_line_ = false;
};

// Where the journal of an acquisition to this container is kept.
[[nodiscard]] std::filesystem::path journal_path(const std::filesystem::path& container);

// Throws Failure: io, also while an acquisition is still writing it; unusable if it is no journal.
[[nodiscard]] Journal read_journal(const std::filesystem::path& path);

}  // namespace dw::acquire
