#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "formats/dumps/kind.hpp"

namespace dw::dumps {

// How a tool says that it has no such log to show.
struct Refusal {
    std::string_view begins;
    LogId log;
    Availability availability = Availability::unreadable;
};

// Keeps account of what one run of another tool says became of each log.
class Capture {
public:
    explicit Capture(Part part) : part_(std::move(part)) {}

    [[nodiscard]] Evidence& evidence() { return part_.evidence; }
    [[nodiscard]] bool holds(LogId log) const;

    void present(LogId log, std::uint32_t line, std::string note = {});
    void absent(LogId log, Availability why, std::string note, std::uint32_t line);

    // The dump names the log, and nothing of it could be read.
    void give_up(LogId log, std::uint32_t line);

    // Part of the log is in a layout that we do not read, or is cut off. Each is said once.
    void unread(std::optional<LogId> log, std::uint32_t line);
    void cut_off(std::optional<LogId> log, std::uint32_t line);
    void add(Notice notice);

    [[nodiscard]] const std::string& tool() const { return part_.tool; }
    [[nodiscard]] Part take() && { return std::move(part_); }

private:
    Part part_;
};

// A sentence that quotes one of smartctl's messages.
[[nodiscard]] std::string quoting_smartctl(std::string_view text);

}  // namespace dw::dumps
