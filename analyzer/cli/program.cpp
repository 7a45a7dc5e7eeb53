#include "analyzer/cli/program.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <new>

#include "analyzer/cli/build_info.hpp"
#include "analyzer/cli/command_line.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/config_file.hpp"
#include "analyzer/cli/console.hpp"
#include "analyzer/cli/help_text.hpp"
#include "analyzer/io/descriptor.hpp"
#include "analyzer/io/read.hpp"
#include "analyzer/model/version.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

void prepare_process() {
    // A closed pipe and a file size limit become errors of the write, so that we can clean up.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    // A closed standard stream would lend its number, and our messages, to the next file opened.
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (::fcntl(stream, F_GETFD) < 0) {
            ::open("/dev/null", O_RDONLY);
        }
    }
}

void apply_config_files(const Command& command, Arguments& arguments) {
    if (const auto named = arguments.value("config")) {
        apply_config_file(*named, command, commands(), arguments);
    }
    const std::filesystem::path personal = config_folder() / "config";
    if (std::error_code ignored; std::filesystem::exists(personal, ignored)) {
        detail(fmt::format("reading settings from {}", personal.string()));
        apply_config_file(personal, command, commands(), arguments);
    }
}

Exit dispatch(std::vector<std::string> words) {
    if (words.empty()) {
        std::fputs(program_help().c_str(), stderr);
        throw Failure(FailureKind::usage, "no command is given.");
    }
    refuse_private_key(join(words, " "), "the command line");
    if (words.front() == "--version") {
        print(fmt::format("diskwitness {}\ncommit {}\nbuilt with {}\n", version(), build_commit(),
                          build_ingredients()));
        return Exit::done;
    }
    const bool wants_help = words.front() == "--help" || words.front() == "-h";
    if (!wants_help && words.front().starts_with('-')) {
        throw Failure(
            FailureKind::usage,
            fmt::format(
                "the command comes first, and options such as {} after it (see diskwitness --help)",
                words.front()));
    }
    const Command& command = command_named(wants_help ? "help" : words.front());
    words.erase(words.begin());
    Arguments arguments = parse_command_line(command, words);
    if (arguments.flag("help")) {
        print(command_help(command));
        return Exit::done;
    }
    if (arguments.flag("quiet") || arguments.flag("verbose")) {
        start_diagnostics(arguments.flag("verbose") ? Verbosity::verbose : Verbosity::quiet);
    }
    if (command.name != "help") {
        apply_config_files(command, arguments);
    }
    return command.run(arguments);
}

int give_up(const Failure& failure) {
    if (*failure.what() != '\0') {
        complain(failure.what());
    }
    return static_cast<int>(failure.kind());
}

}  // namespace

int run_program(std::vector<std::string> words) {
    prepare_process();
    start_diagnostics(Verbosity::normal);
    try {
        const Exit result = dispatch(std::move(words));
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
            throw io_failure("write to", "standard output", errno);
        }
        return static_cast<int>(result);
    } catch (const Failure& failure) {
        return give_up(failure);
    } catch (const std::filesystem::filesystem_error& error) {
        return give_up(io_failure("use", error.path1(), error.code().value()));
    } catch (const std::bad_alloc&) {
        return give_up({FailureKind::unusable, "there is not enough memory for this input."});
    } catch (const std::exception& error) {
        return give_up({FailureKind::unusable,
                        fmt::format("a defect in diskwitness stopped the work: {}. Please report "
                                    "it, with the input if you may share it.",
                                    error.what())});
    }
}

}  // namespace dw::cli
