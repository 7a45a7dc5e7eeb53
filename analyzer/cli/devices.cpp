#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <string>
#include <vector>

#include "analyzer/acquire/system_view.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/console.hpp"
#include "formats/base/json_writer.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

// In the decimal units of a drive's label.
std::string label_size(std::uint64_t bytes) {
    constexpr std::array<std::string_view, 4> units{"MB", "GB", "TB", "PB"};
    double size = static_cast<double>(bytes) / 1e6;
    std::size_t unit = 0;
    for (; size >= 999.95 && unit + 1 < units.size(); ++unit) {
        size /= 1000;
    }
    return fmt::format("{:.1f} {}", size, units.at(unit));
}

std::string mounted_cell(const acquire::Drive& drive) {
    std::vector<std::string> places;
    for (const acquire::Drive::Use& use : drive.uses) {
        places.push_back(use.place + (use.writable ? "" : " (read-only)"));
    }
    return places.empty() ? "no" : "yes: " + join(places, ", ");
}

std::string drive_table(const std::vector<acquire::Drive>& drives) {
    using Row = std::array<std::string, 6>;
    std::vector<Row> rows{{"DEVICE", "MODEL", "SERIAL", "SIZE", "CONNECTION", "MOUNTED"}};
    for (const acquire::Drive& drive : drives) {
        rows.push_back({"/dev/" + drive.name, drive.model, drive.serial,
                        drive.size ? label_size(*drive.size) : "", drive.bridge,
                        mounted_cell(drive)});
    }
    std::array<std::size_t, 6> widths{};
    for (Row& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            row[column] = row[column].empty() ? "unknown" : printable(row[column]);
            widths[column] = std::max(widths[column], row[column].size());
        }
    }
    std::string text;
    for (const Row& row : rows) {
        for (std::size_t column = 0; column + 1 < row.size(); ++column) {
            text += fmt::format("{:<{}}  ", row[column], widths[column]);
        }
        text += row.back() + "\n";
    }
    return text;
}

std::string drives_json(const std::vector<acquire::Drive>& drives) {
    const auto known = [](const std::string& text) {
        return text.empty() ? std::nullopt : std::optional(text);
    };
    JsonWriter json;
    json.begin_object().field("schema", "diskwitness-devices/1").key("drives").begin_array();
    for (const acquire::Drive& drive : drives) {
        json.begin_object()
            .field("device", "/dev/" + drive.name)
            .field("model", known(drive.model))
            .field("serial", known(drive.serial))
            .field("size", drive.size)
            .field("connection", known(drive.bridge))
            .field("read_only", drive.read_only)
            .key("mounts")
            .begin_array();
        for (const acquire::Drive::Use& use : drive.uses) {
            json.begin_object().field("at", use.place).field("writable", use.writable).end_object();
        }
        json.end_array().end_object();
    }
    return json.end_array().end_object().finish();
}

Exit run_devices(const Arguments& arguments) {
    const std::filesystem::path root = arguments.value("sysroot").value_or("/");
    if (!std::filesystem::is_directory(root / "sys/block") ||
        !std::filesystem::exists(root / "proc/self/mountinfo")) {
        throw Failure(FailureKind::io, fmt::format("cannot list the drives without {} and {}.",
                                                   (root / "sys/block").string(),
                                                   (root / "proc/self/mountinfo").string()));
    }
    std::vector<acquire::Drive> drives = acquire::SystemView(root).drives();
    std::erase_if(drives, [](const acquire::Drive& drive) { return drive.not_a_disk; });
    if (arguments.flag("json")) {
        print(drives_json(drives));
    } else if (drives.empty()) {
        inform("the system lists no drives.");
    } else {
        print(drive_table(drives));
    }
    return Exit::done;
}

}  // namespace

Command devices_command() {
    return {
        .name = "devices",
        .summary = "list the drives that are attached",
        .usage = "[--json]",
        .description =
            "Shows what the kernel already knows, and sends nothing to any drive. Behind a USB "
            "bridge, the model and serial may be the bridge's own.",
        .examples = {"diskwitness devices"},
        .options = {{.name = "json", .help = "print JSON"},
                    {.name = "sysroot",
                     .value = "DIR",
                     .help = "read sys and proc below this folder, not the running system's"}},
        .run = run_devices,
    };
}

}  // namespace dw::cli
