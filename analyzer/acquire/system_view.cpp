#include "analyzer/acquire/system_view.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <sstream>
#include <system_error>
#include <tuple>
#include <utility>

#include "formats/ata/identify.hpp"
#include "formats/base/text.hpp"

namespace dw::acquire {
namespace {

namespace fs = std::filesystem;

// Deeper than any real stack of devices; it ends a loop, as of an overlay that hides its own base.
constexpr int deepest_stack = 12;

// Empty if the file is missing, as most attributes are for most devices.
std::string sysfs_content(const fs::path& file) {
    std::ostringstream content;
    content << std::ifstream(file, std::ios::binary).rdbuf();
    return content.str();
}

std::string sysfs_text(const fs::path& file) {
    return std::string(trim(sysfs_content(file)));
}

// Empty if there is no such file.
fs::path real_path(const fs::path& path) {
    std::error_code ignored;
    return fs::canonical(path, ignored);
}

std::vector<fs::path> entries_in(const fs::path& folder) {
    std::error_code ignored;
    return {fs::directory_iterator(folder, ignored), fs::directory_iterator()};
}

fs::path whole_disk(const fs::path& node) {
    return sysfs_text(node / "partition").empty() ? node : node.parent_path();
}

bool is_nvme_node(const fs::path& node) {
    const std::string name = node.filename();
    return name.starts_with("nvme") || name.starts_with("ng");
}

// An NVMe controller describes itself; for every other node it is the device above.
fs::path hardware_of(const fs::path& node) {
    const bool controller = is_nvme_node(node) && !sysfs_text(node / "firmware_rev").empty();
    return controller ? node : real_path(node / "device");
}

std::string drive_key(const fs::path& node) {
    const fs::path hardware = hardware_of(node);
    if (is_nvme_node(node)) {
        // With multipath, a namespace hangs below a virtual subsystem and not its controller.
        return fmt::format("nvme {} {}", sysfs_text(hardware / "model"),
                           sysfs_text(hardware / "serial"));
    }
    return hardware.empty() ? node : hardware;
}

void read_names(const fs::path& hardware, Drive& drive) {
    // Page 89h, which the kernel keeps from when it found the drive, holds IDENTIFY. The other
    // attributes cut the model to 16 characters.
    constexpr std::size_t identify_offset = 60;
    if (const std::string page = sysfs_content(hardware / "vpd_pg89");
        page.size() >= identify_offset + page_size) {
        const ata::Identify identify =
            ata::decode_identify(ByteView(as_bytes(page)).sub(identify_offset, page_size));
        drive.model = identify.model;
        drive.serial = identify.serial;
    }
    if (drive.model.empty()) {
        const std::string vendor = sysfs_text(hardware / "vendor");
        const bool named = vendor != "ATA" && !vendor.starts_with("0x");
        drive.model = trim((named ? vendor : "") + " " + sysfs_text(hardware / "model"));
    }
    if (drive.serial.empty()) {
        const std::string page = sysfs_content(hardware / "vpd_pg80");
        drive.serial =
            page.size() > 4 ? std::string(trim(page.substr(4))) : sysfs_text(hardware / "serial");
    }
}

std::string bridge_above(const fs::path& hardware) {
    std::string driver;
    for (fs::path folder = hardware.parent_path();
         folder.has_relative_path() && folder.filename() != "devices";
         folder = folder.parent_path()) {
        if (const std::string vendor = sysfs_text(folder / "idVendor"); !vendor.empty()) {
            const std::string name =
                sysfs_text(folder / "manufacturer") + " " + sysfs_text(folder / "product");
            return fmt::format("USB {}:{}{}{} ({})", vendor, sysfs_text(folder / "idProduct"),
                               trim(name).empty() ? "" : " ", trim(name), driver);
        }
        if (driver.empty()) {
            driver = real_path(folder / "driver").filename();
        }
    }
    return driver;
}

bool has_other_users(const fs::path& disk) {
    std::vector<fs::path> parts = entries_in(disk);
    parts.push_back(disk);
    const bool held = std::any_of(parts.begin(), parts.end(), [](const fs::path& part) {
        return !entries_in(part / "holders").empty();
    });
    const std::string reads_and_writes = sysfs_text(disk / "inflight");
    return held || (!reads_and_writes.empty() && !reads_and_writes.ends_with(" 0"));
}

}  // namespace

bool Drive::may_be_written() const {
    return busy ||
           std::any_of(uses.begin(), uses.end(), [](const Use& use) { return use.writable; });
}

SystemView::SystemView(const fs::path& root)
    : sys_(root / "sys"),
      mounts_(parse_mounts(sysfs_content(root / "proc/self/mountinfo"))),
      swaps_(parse_swaps(sysfs_content(root / "proc/swaps"))) {}

std::vector<Drive> SystemView::drives() const {
    std::vector<Drive> found;
    for (const fs::path& entry : entries_in(sys_ / "block")) {
        const fs::path node = real_path(entry);
        if (!node.empty() && !hardware_of(node).empty() && sysfs_text(node / "hidden") != "1") {
            found.push_back(describe(node));
        }
    }
    // By length first, so that sdz comes before sdaa.
    const auto order = [](const Drive& drive) {
        return std::tuple(drive.name.substr(0, 2), drive.name.size(), drive.name);
    };
    std::sort(found.begin(), found.end(),
              [&](const Drive& a, const Drive& b) { return order(a) < order(b); });
    return found;
}

std::optional<Drive> SystemView::drive_of(NodeKind kind, const std::string& number) const {
    const fs::path node =
        real_path(sys_ / (kind == NodeKind::block ? "dev/block" : "dev/char") / number);
    return node.empty() ? std::nullopt : std::optional(describe(whole_disk(node)));
}

bool SystemView::lies_on(const fs::path& path, const Drive& drive) const {
    Keys keys;
    add_drives_under_path(path, 0, keys);
    return keys.contains(drive.key);
}

Drive SystemView::describe(const fs::path& node) const {
    Drive drive{.name = node.filename(), .key = drive_key(node)};
    drive.uses = uses_of(drive.key);
    drive.read_only = sysfs_text(node / "ro") == "1";
    if (const auto sectors = parse_unsigned(sysfs_text(node / "size"))) {
        drive.size = *sectors * 512;  // whatever the drive's own sector size
    }
    const fs::path hardware = hardware_of(node);
    if (hardware.empty()) {
        return drive;
    }
    read_names(hardware, drive);
    drive.bridge = bridge_above(hardware);
    for (const fs::path& disk : entries_in(hardware / "block")) {
        drive.busy = drive.busy || has_other_users(disk);
    }
    if (is_nvme_node(node)) {
        drive.bridge = "nvme";
        drive.target.protocol = Protocol::nvme;
        drive.target.nvme_namespace =
            static_cast<std::uint32_t>(parse_unsigned(sysfs_text(node / "nsid")).value_or(1));
    } else if (const auto type = parse_unsigned(sysfs_text(hardware / "type"))) {
        // SCSI device types: disk, simplified disk and zoned disk.
        drive.not_a_disk = *type != 0x00 && *type != 0x0e && *type != 0x14;
        drive.target = {.protocol = Protocol::ata, .may_be_optical = drive.not_a_disk};
    }
    return drive;
}

std::vector<Drive::Use> SystemView::uses_of(const std::string& key) const {
    std::vector<Drive::Use> uses;
    for (const Mount& mount : mounts_) {
        Keys keys;
        add_drives_under_mount(mount, 0, keys);
        if (keys.contains(key)) {
            uses.push_back({mount.point, mount.writable});
        }
    }
    Keys swapped_to;
    for (const std::string& swap : swaps_) {
        add_drives_under_name(swap, 0, swapped_to);
    }
    if (swapped_to.contains(key)) {
        uses.push_back({"swap", true});
    }
    return uses;
}

void SystemView::add_drives_under_node(const fs::path& node, int depth, Keys& keys) const {
    const fs::path disk = whole_disk(real_path(node));
    if (disk.empty() || depth > deepest_stack || !keys.insert(drive_key(disk)).second) {
        return;
    }
    for (const fs::path& part : entries_in(disk / "slaves")) {
        add_drives_under_node(part, depth + 1, keys);
    }
    if (const std::string file = sysfs_text(disk / "loop/backing_file");
        file.starts_with("/dev/")) {
        add_drives_under_name(file, depth + 1, keys);
    } else if (!file.empty()) {
        add_drives_under_path(file, depth + 1, keys);
    }
}

void SystemView::add_drives_under_name(const fs::path& device, int depth, Keys& keys) const {
    if (!device.native().starts_with("/dev/")) {
        return;
    }
    fs::path name = device.filename();
    if (device.parent_path() == "/dev/mapper") {
        for (const fs::path& mapping : entries_in(sys_ / "block")) {
            if (sysfs_text(mapping / "dm/name") == device.filename()) {
                name = mapping.filename();
            }
        }
    }
    add_drives_under_node(sys_ / "class/block" / name, depth, keys);
    // A Btrfs file system may span drives, of which the mount table names one.
    for (const fs::path& system : entries_in(sys_ / "fs/btrfs")) {
        if (!real_path(system / "devices" / name).empty()) {
            for (const fs::path& member : entries_in(system / "devices")) {
                add_drives_under_node(member, depth, keys);
            }
        }
    }
}

void SystemView::add_drives_under_mount(const Mount& mount, int depth, Keys& keys) const {
    add_drives_under_node(sys_ / "dev/block" / mount.device_number, depth, keys);
    add_drives_under_name(mount.source, depth, keys);
    if (!mount.upper_folder.empty()) {
        add_drives_under_path(mount.upper_folder, depth + 1, keys);
    }
}

void SystemView::add_drives_under_path(const fs::path& path, int depth, Keys& keys) const {
    if (const Mount* mount = mount_of(mounts_, path); mount != nullptr && depth <= deepest_stack) {
        add_drives_under_mount(*mount, depth, keys);
    }
}

}  // namespace dw::acquire
