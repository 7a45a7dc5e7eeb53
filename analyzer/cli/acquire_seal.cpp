#include "analyzer/cli/acquire_seal.hpp"

#include <fmt/core.h>

#include "analyzer/acquire/assemble.hpp"
#include "analyzer/acquire/changes.hpp"
#include "analyzer/cli/acquire_console.hpp"
#include "analyzer/cli/console.hpp"
#include "analyzer/cli/shared_options.hpp"
#include "analyzer/cli/signing_options.hpp"
#include "analyzer/io/clock.hpp"
#include "analyzer/io/read.hpp"
#include "analyzer/signing/sealed_container.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw::cli {
namespace {

using acquire::Journal;

std::string quoted_for_shell(const std::string& word) {
    constexpr std::string_view plain =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/._-+";
    if (word.find_first_not_of(plain) == std::string::npos) {
        return word;
    }
    std::string text = "'";
    for (const char c : word) {
        text += c == '\'' ? "'\\''" : std::string(1, c);
    }
    return text + "'";
}

// Returns the container's identity, once the file has been read back.
std::string write_exhibit(const Evidence& evidence, const Signer* signer,
                          const std::filesystem::path& output, const WriteOptions& options) {
    const SealedContainer container = seal_container(evidence, signer);
    write_file(output, as_text(container.zip), options);
    return open_container(read_file(output), output.string()).seal.value().identity;
}

void print_acquired(const Evidence& evidence, const std::filesystem::path& output,
                    const std::string& identity) {
    print(fmt::format("{}Sealed{}: {}\nEvidence hash (SHA-256): {}\n",
                      acquisition_summary(evidence),
                      evidence.acquisition.live.value().complete ? "" : ", marked incomplete",
                      printable(output.string()), identity));
}

void warn_of_losses(const Journal& journal, const Evidence& evidence) {
    for (const Notice& notice : evidence.notices) {
        warn((notice.log ? to_string(*notice.log) + ": " : "") + notice.text);
    }
    if (const std::string left = acquire::left_behind(journal); !left.empty()) {
        warn(left +
             " To read them, acquire again with --clearing-logs while the drive still has power.");
    }
}

// The last resort for bytes that now exist nowhere else.
void show_cleared_logs(const Journal& journal) {
    for (const auto& [request, outcome] : journal.exchanges) {
        if (request.log && acquire::is_clearing_log(*request.log) && !outcome.data.empty()) {
            complain(fmt::format("save this line, as {} cannot be read again: {}",
                                 to_string(*request.log), to_hex(outcome.data)));
        }
    }
}

std::string why_it_ended(const Journal& journal) {
    const bool denied = !journal.exchanges.empty() &&
                        journal.exchanges.back().outcome.status == acquire::Status::denied;
    return journal.ending.value().interruption +
           (denied ? ". Reading a drive's logs needs root; run the command with sudo" : "");
}

}  // namespace

std::filesystem::path container_path(const Arguments& arguments) {
    if (arguments.text("output").empty()) {
        throw Failure(FailureKind::usage, "acquire needs -o EXHIBIT.zip, the container to write.");
    }
    return arguments.text("output");
}

std::string recovery_command(const Arguments& arguments) {
    const std::filesystem::path output = container_path(arguments);
    std::string command =
        fmt::format("diskwitness acquire --recover {} -o {}",
                    quoted_for_shell(acquire::journal_path(output)), quoted_for_shell(output));
    for (const std::string_view option : {"config", "key", "cert", "passphrase-file"}) {
        for (const std::string& value : arguments.values(option)) {
            // A token's URI may hold a PIN until the signer has refused it.
            if (arguments.on_command_line(option) && !contains(lower_case(value), "pin-value")) {
                command += fmt::format(" --{} {}", option, quoted_for_shell(value));
            }
        }
    }
    return command + (arguments.on_command_line("unsigned") ? " --unsigned" : "");
}

Exit seal_acquisition(const Arguments& arguments, const Journal& journal,
                      const acquire::JournalFile& file, const Signer* signer) {
    const std::filesystem::path output = container_path(arguments);
    if (!acquire::holds_identity(journal)) {
        file.remove();
        throw Failure(FailureKind::io, fmt::format("nothing was acquired from {}: {}.",
                                                   journal.opening.device, why_it_ended(journal)));
    }
    file.trim();
    const Evidence evidence = acquire::assemble_evidence(journal);
    warn_of_losses(journal, evidence);
    std::string identity;
    try {
        identity = write_exhibit(evidence, signer, output, write_options(arguments));
    } catch (const Failure& failure) {
        if (!evidence.acquisition.live.value().complete) {
            complain(fmt::format("the acquisition stopped early: {}.", why_it_ended(journal)));
        }
        if (file.lost_a_line()) {
            show_cleared_logs(journal);
        }
        complain(failure.what());
        throw Failure(FailureKind::io,
                      fmt::format("what was read is in the journal. Seal it, with -o on another "
                                  "drive if need be: {}",
                                  recovery_command(arguments)));
    }
    file.remove();
    print_acquired(evidence, output, identity);
    if (!evidence.acquisition.live.value().complete) {
        throw Failure(
            FailureKind::io,
            fmt::format("the acquisition of {} stopped early: {}. What was read is sealed "
                        "in {}, marked incomplete.",
                        journal.opening.device, why_it_ended(journal), output.string()));
    }
    return Exit::done;
}

Exit recover_journal(const Arguments& arguments) {
    for (const std::string_view option :
         {"clearing-logs", "log", "dry-run", "timeout", "case", "item", "examiner", "notes"}) {
        if (arguments.on_command_line(option)) {
            throw arguments.wrong(option,
                                  "cannot change a journal, which --recover seals as it is");
        }
    }
    const std::filesystem::path path = arguments.text("recover");
    const std::filesystem::path output = container_path(arguments);
    const WriteOptions options = write_options(arguments);
    Journal journal = acquire::read_journal(path);
    if (!acquire::holds_identity(journal)) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{} ends before the drive identified itself, so it holds nothing "
                                  "to seal. Delete it and acquire again.",
                                  path.string()));
    }
    check_output_file(output, options);
    const std::optional<Signer> signer = signer_from(arguments);
    journal.effects.push_back(
        fmt::format("The acquisition, made with {}, was sealed from its journal at {}. The journal "
                    "was not signed until then.",
                    journal.opening.tool, to_readable(real_time())));
    const Evidence evidence = acquire::assemble_evidence(journal);
    warn_of_losses(journal, evidence);
    print_acquired(evidence, output, write_exhibit(evidence, pointer_to(signer), output, options));
    if (journal.damaged_lines > 0) {
        warn(fmt::format("keep {}: {} could not be used, and may hold what the container lacks.",
                         path.string(), counted(journal.damaged_lines, "line")));
    } else {
        inform(fmt::format("{} is unchanged, and is no longer needed.", path.string()));
    }
    return Exit::done;
}

}  // namespace dw::cli
