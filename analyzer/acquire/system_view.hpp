#pragma once

// What the kernel already knows of the drives, from sysfs and the mount table. No device is
// opened, and no attribute is read that would make the kernel ask a drive.

#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "analyzer/acquire/mount_table.hpp"
#include "analyzer/acquire/procedure.hpp"

namespace dw::acquire {

struct Drive {
    struct Use {
        std::string place;  // a mount point, or "swap"
        bool writable = false;
    };

    std::string name;  // "sda"
    std::string key;   // the same for every node of one drive: partitions, sg nodes, namespaces
    std::string model;
    std::string serial;
    std::optional<std::uint64_t> size;  // bytes
    std::string bridge;                 // or the controller's driver
    bool read_only = false;
    bool not_a_disk = false;  // an optical drive, a tape, a scanner
    bool busy = false;        // has writes under way, or is a part of an array or a mapping
    Target target;
    std::vector<Use> uses;

    [[nodiscard]] bool may_be_written() const;
};

enum class NodeKind : std::uint8_t { block, character };

class SystemView {
public:
    // `root` holds the folders sys and proc.
    explicit SystemView(const std::filesystem::path& root = "/");

    [[nodiscard]] std::vector<Drive> drives() const;

    // The drive behind a device node, if the kernel lists it. `number` is "8:1".
    [[nodiscard]] std::optional<Drive> drive_of(NodeKind kind, const std::string& number) const;

    // Whether writing at this absolute path would write to the drive, also through partitions,
    // mappings, arrays, loop devices and overlays.
    [[nodiscard]] bool lies_on(const std::filesystem::path& path, const Drive& drive) const;

private:
    using Keys = std::set<std::string>;

    [[nodiscard]] Drive describe(const std::filesystem::path& node) const;
    [[nodiscard]] std::vector<Drive::Use> uses_of(const std::string& key) const;
    void add_drives_under_node(const std::filesystem::path& node, int depth, Keys& keys) const;
    void add_drives_under_name(const std::filesystem::path& device, int depth, Keys& keys) const;
    void add_drives_under_mount(const Mount& mount, int depth, Keys& keys) const;
    void add_drives_under_path(const std::filesystem::path& path, int depth, Keys& keys) const;

    std::filesystem::path sys_;
    std::vector<Mount> mounts_;
    std::vector<std::string> swaps_;
};

}  // namespace dw::acquire
