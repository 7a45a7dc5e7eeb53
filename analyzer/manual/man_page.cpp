#include <fmt/core.h>

#include <set>

#include "analyzer/cli/help_text.hpp"
#include "analyzer/manual/manual.hpp"
#include "analyzer/model/version.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

// One line of text, in which nothing can be taken for a request or be made typographic.
std::string roff(std::string_view text) {
    std::string line = "\\&";
    for (const char letter : text) {
        switch (letter) {
            case '\\': line += "\\e"; break;
            case '-': line += "\\-"; break;
            case '\'': line += "\\(aq"; break;
            case '~': line += "\\(ti"; break;
            default: line += letter;
        }
    }
    return line;
}

std::string man_entry(std::string_view term, std::string_view text) {
    return fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(term), roff(text));
}

std::string man_options(const Options& options) {
    std::string text;
    for (const Option& option : options) {
        text += man_entry(synopsis(option), option.help);
    }
    return text;
}

std::string man_command(const Command& command) {
    std::string text =
        fmt::format(".SS {}\n{}\n.PP\n\\fB{}\\fR\n", command.name, roff(command.summary),
                    roff(fmt::format("diskwitness {} {}", command.name, command.usage)));
    for (const std::string_view paragraph : split(command.description, '\n')) {
        if (!paragraph.empty()) {
            text += fmt::format(".PP\n{}\n", roff(paragraph));
        }
    }
    text += man_options(command.options) + ".PP\nExample:\n.RS 4\n.EX\n";
    for (const std::string_view example : command.examples) {
        text += roff(example) + '\n';
    }
    return text + ".EE\n.RE\n";
}

std::string configurable_names(const std::vector<Command>& table) {
    std::set<std::string> names;
    for (const Command& command : table) {
        for (const Option& option : command.options) {
            if (option.configurable) {
                names.emplace(option.name);
            }
        }
    }
    return listed({names.begin(), names.end()});
}

}  // namespace

std::string man_page(const std::vector<Command>& table) {
    std::string page = fmt::format(
        ".TH DISKWITNESS 1 \"\" \"diskwitness {}\" \"User Commands\"\n.nh\n.ad l\n"
        ".SH NAME\ndiskwitness \\- {}\n"
        ".SH SYNOPSIS\n.B diskwitness\n.I COMMAND\n.RI [ OPTION ]...\n.br\n.B diskwitness "
        "\\-\\-version\n"
        ".SH DESCRIPTION\n"
        "A drive keeps its own record of what went wrong, what it was asked to do just before, and "
        "how long it has run. Disk images do not contain that record. diskwitness preserves it, "
        "checks it, puts it in order and reports it.\n.PP\n"
        "Results go to standard output, and diagnostics to standard error. Output appears whole or "
        "not at all.\n"
        ".SH COMMANDS\n",
        version(), program_summary);
    for (const Command& command : table) {
        page += man_command(command);
    }
    page += ".SH OPTIONS OF EVERY COMMAND\n" + man_options(common_options()) + ".SH EXIT STATUS\n";
    for (std::size_t code = 0; code < exit_meanings.size(); ++code) {
        page += man_entry(std::to_string(code), exit_meanings.at(code));
    }
    page += ".SH FILES\n";
    page += man_entry(
        "~/.config/diskwitness/config",
        fmt::format(
            "Lines of the form \"name = value\", for the options {}. Those under a heading such as "
            "[batch] are for that command alone. The command line outranks them.",
            configurable_names(table)));
    page += man_entry("/usr/share/doc/diskwitness/", "The manual.");
    page += ".SH ENVIRONMENT\n";
    page += man_entry("XDG_CONFIG_HOME", "Takes the place of ~/.config.");
    page += man_entry(
        "SOURCE_DATE_EPOCH",
        "Takes the place of the clock, in seconds since 1970, so that output can be made again.");
    return page + ".SH SEE ALSO\n.BR smartctl (8),\n.BR sha256sum (1),\n.BR openssl\\-cms (1ssl)\n";
}

}  // namespace dw::cli
