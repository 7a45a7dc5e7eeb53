#include "analyzer/cli/progress_display.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

#include "analyzer/cli/console.hpp"

namespace dw::cli {
namespace {

constexpr std::chrono::milliseconds redraw_interval{200};
constexpr std::chrono::seconds plain_line_interval{10};

bool can_redraw() {
    const char* kind = std::getenv("TERM");
    return ::isatty(STDERR_FILENO) == 1 && (kind == nullptr || std::string_view{kind} != "dumb");
}

// A line that wraps cannot be redrawn.
std::string cut_to_terminal(const std::string& line) {
    winsize size{};
    return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0
               ? line.substr(0, size.ws_col - 1U)
               : line;
}

}  // namespace

ProgressDisplay::ProgressDisplay()
    : terminal_(can_redraw()), started_(std::chrono::steady_clock::now()) {}

void ProgressDisplay::show(const batch::Tally& tally) {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - started_;
    const double rate = meter_.update(tally.done, elapsed);
    if (elapsed - last_shown_ < (terminal_ ? redraw_interval : plain_line_interval) &&
        tally.done < tally.total) {
        return;
    }
    last_shown_ = elapsed;
    const std::string line = progress_line(tally, tally.done < tally.total ? rate : 0);
    if (terminal_) {
        std::fputs(("\r" + cut_to_terminal(line) + "\x1b[K").c_str(), stderr);
        drawn_ = true;
    } else {
        inform(line);
    }
}

void ProgressDisplay::clear() {
    if (drawn_) {
        std::fputs("\r\x1b[K", stderr);
        drawn_ = false;
    }
}

}  // namespace dw::cli
