#include "analyzer/acquire/system_view.hpp"

#include "analyzer/acquire/preflight.hpp"
#include "tests/analyzer/acquire/bench.hpp"
#include "tests/support/failure_of.hpp"
#include "tests/support/temp_folder.hpp"

namespace dw::test {
namespace {

using acquire::NodeKind;

// A made-up sysfs: an exhibit (sda) with a partition, an encrypted volume and a loop file on it,
// a Samsung disk behind a USB bridge (sdb), an optical drive and an NVMe drive with multipath.
class Machine {
public:
    Machine() {
        add_scsi("pci/ata1/0:0:0:0", "sda", "8:0", "0");
        link("devices/pci/driver", "drivers/ahci");
        set("pci/ata1/0:0:0:0/vpd_pg89",
            std::string(60, ' ') +
                std::string(as_text(worn_drive({}).sectors().at(LogId::identify()))));
        add_block(sda + "/sda1", "8:1");
        set(sda + "/sda1/partition", "1");
        link("dev/char/21:0", "devices/pci/ata1/0:0:0:0/sg0");
        link("devices/pci/ata1/0:0:0:0/sg0/device", "devices/pci/ata1/0:0:0:0");

        add_scsi("usb/1-1/1-1:1.0/1:0:0:0", "sdb", "8:16", "0");
        link("devices/usb/1-1/1-1:1.0/driver", "drivers/uas");
        set("usb/1-1/idVendor", "152d");
        set("usb/1-1/idProduct", "0578");
        set("usb/1-1/1-1:1.0/1:0:0:0/vendor", "SAMSUNG ");
        set("usb/1-1/1-1:1.0/1:0:0:0/model", "HD204UI         ");
        add_scsi("pci/ata2/2:0:0:0", "sr0", "11:0", "5");

        add_block("virtual/dm-0", "254:0");
        set("virtual/dm-0/dm/name", "vault");
        link("devices/virtual/dm-0/slaves/sda1", "devices/" + sda + "/sda1");
        add_block("virtual/loop0", "7:0");
        set("virtual/loop0/loop/backing_file", "/mnt/the exhibit/image");

        add_block("virtual/nvme-subsys0/nvme0n2", "259:0");
        set("virtual/nvme-subsys0/nvme0n2/nsid", "2");
        link("devices/virtual/nvme-subsys0/nvme0n2/device", "devices/virtual/nvme-subsys0");
        link("dev/char/247:0", "devices/pci/nvme0");
        for (const std::string folder : {"virtual/nvme-subsys0", "pci/nvme0"}) {
            set(folder + "/serial", "N1");
            set(folder + "/firmware_rev", "1.0");
        }
    }

    [[nodiscard]] acquire::SystemView with_mounts(const std::string& mounts) const {
        root_.write("proc/self/mountinfo", "1 0 259:0 / / rw - ext4 /dev/nvme0n2 rw\n" + mounts);
        return acquire::SystemView(root_.path());
    }
    void set(const std::string& attribute, const std::string& value) const {
        root_.write("sys/devices/" + attribute, value + "\n");
    }
    void link(const std::string& name, const std::string& target) const {
        create_directories(root_ / ("sys/" + target));
        create_directories((root_ / ("sys/" + name)).parent_path());
        create_symlink(root_ / ("sys/" + target), root_ / ("sys/" + name));
    }

    const std::string sda = "pci/ata1/0:0:0:0/block/sda";

private:
    void add_block(const std::string& node, const std::string& number) const {
        const std::string name = std::filesystem::path(node).filename();
        link("dev/block/" + number, "devices/" + node);
        link("class/block/" + name, "devices/" + node);
        if (name != "sda1") {
            link("block/" + name, "devices/" + node);
        }
        set(node + "/size", "1000");
    }
    void add_scsi(const std::string& device, const std::string& name, const std::string& number,
                  const std::string& type) const {
        add_block(device + "/block/" + name, number);
        link("devices/" + device + "/block/" + name + "/device", "devices/" + device);
        set(device + "/type", type);
    }

    TempFolder root_;
};

}  // namespace

TEST_CASE("drives are described from sysfs alone") {
    const Machine machine;
    const auto drives = machine.with_mounts("2 1 8:1 / /mnt ro - ext4 /dev/sda1 ro\n").drives();
    REQUIRE(drives.size() == 4);
    CHECK(drives[0].name == "nvme0n2");
    CHECK(drives[0].target.protocol == Protocol::nvme);
    CHECK(drives[0].target.nvme_namespace == 2);
    CHECK(drives[0].may_be_written());
    CHECK(drives[1].model == sim::DriveSpec{}.model);
    CHECK(drives[1].serial == sim::DriveSpec{}.serial);
    CHECK(drives[1].size == 512'000);
    CHECK(drives[1].bridge == "ahci");
    CHECK(drives[1].uses.at(0).place == "/mnt");
    CHECK_FALSE(drives[1].may_be_written());
    CHECK_FALSE(drives[1].target.may_be_optical);
    CHECK(drives[2].model == "SAMSUNG HD204UI");
    CHECK(drives[2].bridge == "USB 152d:0578 (uas)");
    CHECK(drives[2].uses.empty());
    CHECK(drives[3].target.may_be_optical);
}

TEST_CASE("output on the examined drive is recognised through every layer") {
    const Machine machine;
    machine.link("fs/btrfs/id/devices/sda1", "devices/" + machine.sda + "/sda1");
    machine.link("fs/btrfs/id/devices/sdb", "devices/usb/1-1/1-1:1.0/1:0:0:0/block/sdb");
    const acquire::SystemView system = machine.with_mounts(
        "2 1 8:1 / /mnt/the\\040exhibit rw shared:1 - ext4 /dev/sda1 rw\n"
        "3 1 254:0 / /vault rw - ext4 /dev/mapper/vault rw\n"
        "4 1 0:41 / /named rw - btrfs /dev/mapper/vault rw\n"
        "5 1 7:0 / /loop rw - ext4 /dev/loop0 rw\n"
        "6 1 0:42 / /merged rw - overlay overlay rw,lowerdir=/a,upperdir=/vault/upper\n"
        "7 1 0:43 / /pool rw - btrfs /dev/sdb rw\n"
        "8 3 0:44 / /vault/memory rw - tmpfs tmpfs rw\n");
    for (const auto& exhibit :
         {system.drive_of(NodeKind::block, "8:0"), system.drive_of(NodeKind::block, "8:1"),
          system.drive_of(NodeKind::character, "21:0")}) {
        for (const char* path : {"/mnt/the exhibit/a.zip", "/vault/new/a.zip", "/named/a.zip",
                                 "/loop/a.zip", "/merged/a.zip", "/pool/a.zip"}) {
            CHECK_MESSAGE(system.lies_on(path, exhibit.value()), std::string(path));
        }
        for (const char* path : {"/a.zip", "/vault2/a.zip", "/vault/memory/a.zip"}) {
            CHECK_FALSE_MESSAGE(system.lies_on(path, exhibit.value()), std::string(path));
        }
    }
    const acquire::Drive controller = system.drive_of(NodeKind::character, "247:0").value();
    CHECK(contains(failure_of(FailureKind::usage,
                              [&] { check_not_on_drive(system, controller, "/out/a.zip", ""); }),
                   "/out/a.zip is on the drive being examined"));
}

TEST_CASE("an optical drive, and a Samsung HD204UI that is in use, are sent nothing") {
    const Machine machine;
    const auto check = [&](const std::string& number, const std::string& mounts) {
        check_safe_to_ask(machine.with_mounts(mounts).drive_of(NodeKind::block, number).value(),
                          "x");
    };
    const auto refusal = [&](const std::string& number, const std::string& mounts) {
        return failure_of(FailureKind::io, [&] { check(number, mounts); });
    };
    CHECK(contains(refusal("11:0", ""), "not a disk"));
    CHECK(contains(refusal("8:16", "2 1 8:16 / /m rw - ext4 /dev/sdb rw\n"), "loses data"));
    machine.set("usb/1-1/1-1:1.0/1:0:0:0/block/sdb/inflight", "       3        0");
    CHECK_NOTHROW(check("8:16", "2 1 8:16 / /m ro - ext4 /dev/sdb ro\n"));
    machine.set("usb/1-1/1-1:1.0/1:0:0:0/block/sdb/inflight", "       0       10");
    CHECK(contains(refusal("8:16", ""), "loses data"));
}

}  // namespace dw::test
