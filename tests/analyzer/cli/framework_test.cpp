#include <doctest/doctest.h>

#include <set>

#include "analyzer/cli/command_line.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/config_file.hpp"
#include "analyzer/cli/shared_options.hpp"
#include "formats/base/text.hpp"
#include "tests/support/failure_of.hpp"
#include "tests/support/temp_folder.hpp"

namespace dw::cli {
namespace {

using Words = std::vector<std::string>;

Command sample_command() {
    return {
        .name = "sample",
        .operands = {.name = "INPUT", .least = 1, .most = 1},
        .options = joined({output_options("DIR", ""),
                           case_options(),
                           {{.name = "key", .value = "KEY.pem", .configurable = true},
                            {.name = "unsigned", .configurable = true},
                            {.name = "jobs", .value = "N", .configurable = true},
                            {.name = "reproduce", .value = "INPUT", .takes_several = true}}}),
    };
}

std::string misuse_of(const Words& words) {
    return test::failure_of(FailureKind::usage,
                            [&] { return parse_command_line(sample_command(), words); });
}

Arguments configured_by(const test::TempFolder& folder, std::string_view text) {
    Arguments arguments =
        parse_command_line(sample_command(), {"in", "-o", "out", "--item", "typed"});
    apply_config_file(folder.write("config", text), sample_command(),
                      {sample_command(), {.name = "other", .options = case_options()}}, arguments);
    return arguments;
}

}  // namespace

TEST_CASE("options and operands come in any order and spelling") {
    const Arguments arguments = parse_command_line(
        sample_command(),
        {"--case=7", "-", "-oout", "--notes", "-5 C", "--reproduce", "a", "b", "--force"});
    CHECK(arguments.operands() == Words{"-"});
    CHECK(arguments.text("case") == "7");
    CHECK(arguments.text("output") == "out");
    CHECK(arguments.text("notes") == "-5 C");
    CHECK(arguments.values("reproduce") == Words{"a", "b"});
    CHECK(arguments.flag("force"));
    CHECK_FALSE(arguments.flag("unsigned"));
    CHECK(parse_command_line(sample_command(), {"-o", "out", "--", "--force"}).operands() ==
          Words{"--force"});
}

TEST_CASE("wrong usage is named") {
    CHECK(contains(misuse_of({"in", "--out", "x"}), "'--out'"));
    CHECK(contains(misuse_of({"in"}), "--output DIR is missing"));
    CHECK(contains(misuse_of({"-o", "x"}), "INPUT is missing"));
    CHECK(contains(misuse_of({"a", "b", "-o", "x"}), "\"b\" is one argument too many"));
    CHECK(contains(misuse_of({"in", "-o", "x", "-o", "y"}), "more than once"));
    CHECK(contains(misuse_of({"in", "-o", ""}), "empty path"));
    CHECK(contains(misuse_of({"in", "-o", "x", "--case", "--unsigned"}), "--case"));
}

TEST_CASE("a config file fills in what the command line leaves out") {
    const test::TempFolder folder;
    const Arguments arguments = configured_by(
        folder,
        "# a comment\nitem = filed\n  Case = #12 \nexaminer = \"A\"\nkey = k.pem\nunsigned = Yes\n"
        "[sample]\nexaminer = B\n[other]\nnotes = not ours\n");
    CHECK(arguments.text("item") == "typed");
    CHECK(arguments.text("case") == "#12");
    CHECK(arguments.text("examiner") == "B");
    CHECK(arguments.text("key") == folder / "k.pem");
    CHECK(arguments.flag("unsigned"));
    CHECK_FALSE(arguments.value("notes"));
}

TEST_CASE("a config file's faults are named with their line") {
    const test::TempFolder folder;
    const auto fault_in = [&](std::string_view text) {
        return test::failure_of(FailureKind::usage,
                                [&] { return configured_by(folder, text).number("jobs", 1, 9); });
    };
    CHECK(contains(fault_in("\nexaminr = A"), "line 2: \"examinr\" is not a setting"));
    CHECK(contains(fault_in("force = true"), "line 1: \"force\" is not a setting"));
    CHECK(contains(fault_in("case = 1\ncase = 2"), "line 2: case is already set"));
    CHECK(contains(fault_in("unsigned = perhaps"), "true or false"));
    CHECK(contains(fault_in("[nothing]"), "not a command"));
    CHECK(contains(fault_in("\n\njobs = 0"), "line 3: jobs: \"0\" is not a whole number"));
}

TEST_CASE("every command has an example, and no two options of one name or letter") {
    for (const Command& command : commands()) {
        CAPTURE(std::string{command.name});
        CHECK_FALSE(command.examples.empty());
        std::set<std::string> spellings;
        for (const Option& option : all_options(command)) {
            CHECK_FALSE(option.help.empty());
            CHECK(spellings.emplace(option.name).second);
            CHECK((option.letter == '\0' || spellings.emplace(1, option.letter).second));
        }
    }
}

}  // namespace dw::cli
