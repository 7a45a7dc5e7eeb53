#include "analyzer/cli/console.hpp"

#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>

#include <cerrno>
#include <cstdio>
#include <memory>

#include "analyzer/io/descriptor.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

// Escapes here, so that no caller of spdlog can forget to.
class EscapingFormatter final : public spdlog::formatter {
public:
    void format(const spdlog::details::log_msg& message, spdlog::memory_buf_t& out) override {
        const char* level = message.level >= spdlog::level::err    ? "error: "
                            : message.level == spdlog::level::warn ? "warning: "
                                                                   : "";
        out.append("diskwitness: " +
                   (level + printable({message.payload.data(), message.payload.size()})) + '\n');
    }
    [[nodiscard]] std::unique_ptr<formatter> clone() const override {
        return std::make_unique<EscapingFormatter>();
    }
};

void diagnose(spdlog::level::level_enum level, std::string_view message) {
    spdlog::default_logger_raw()->log(level, spdlog::string_view_t{message.data(), message.size()});
}

}  // namespace

void print(std::string_view text) {
    if (!text.empty() && (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() ||
                          std::fflush(stdout) != 0)) {
        // A reader that has seen enough, as "head" has, needs no message.
        throw errno == EPIPE ? Failure(FailureKind::io, "")
                             : io_failure("write to", "standard output", errno);
    }
}

void detail(std::string_view message) {
    diagnose(spdlog::level::debug, message);
}

void inform(std::string_view message) {
    diagnose(spdlog::level::info, message);
}

void warn(std::string_view message) {
    diagnose(spdlog::level::warn, message);
}

void complain(std::string_view message) {
    diagnose(spdlog::level::err, message);
}

void start_diagnostics(Verbosity verbosity) {
    auto logger = std::make_shared<spdlog::logger>(
        "diskwitness", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    logger->set_formatter(std::make_unique<EscapingFormatter>());
    logger->set_level(verbosity == Verbosity::quiet     ? spdlog::level::warn
                      : verbosity == Verbosity::verbose ? spdlog::level::debug
                                                        : spdlog::level::info);
    spdlog::set_default_logger(std::move(logger));
}

}  // namespace dw::cli
