#include "analyzer/acquire/linux_device.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/nvme_ioctl.h>
#include <scsi/sg.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <memory>
#include <random>
#include <span>
#include <vector>

namespace dw::acquire {
namespace {

// Memory for a reply. Not every driver reports a short transfer, so it is filled with a marker
// that shows where the data ended, and aligned so that the kernel writes into it directly.
class ReplyBuffer {
public:
    ReplyBuffer(std::size_t size, std::uint32_t marker)
        : marker_(marker), storage_((size + alignment) / 4, marker) {
        void* start = storage_.data();
        std::size_t space = storage_.size() * 4;
        words_ = {static_cast<std::uint32_t*>(std::align(alignment, size, start, space)), size / 4};
    }

    [[nodiscard]] void* data() { return words_.data(); }
    [[nodiscard]] std::uint32_t size() const {
        return static_cast<std::uint32_t>(words_.size_bytes());
    }

    [[nodiscard]] Bytes received(std::size_t missing) const {
        const auto last = std::find_if(words_.rbegin(), words_.rend(),
                                       [this](std::uint32_t word) { return word != marker_; });
        const auto written = static_cast<std::size_t>(words_.rend() - last) * 4;
        const std::size_t reported = size() - std::min<std::size_t>(missing, size());
        const ByteSpan bytes(reinterpret_cast<const std::uint8_t*>(words_.data()),
                             std::min(written, reported));
        return {bytes.begin(), bytes.end()};
    }

private:
    static constexpr std::size_t alignment = 4096;
    std::uint32_t marker_;
    std::vector<std::uint32_t> storage_;
    std::span<std::uint32_t> words_;
};

// Returns the result, or the negated errno. Signals wait: the kernel would restart the call after
// one, and so send the command twice.
int uninterrupted_ioctl(int device, unsigned long request, void* argument) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const int result = ::ioctl(device, request, argument);
    const int error = errno;
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    return result < 0 ? -error : result;
}

Reply send_scsi(int device, const Command& command, ReplyBuffer& buffer, std::uint32_t timeout_ms) {
    Bytes cdb(command.block().begin(), command.block().end());
    std::array<std::uint8_t, 96> sense{};
    sg_io_hdr_t request{
        .interface_id = 'S',
        .dxfer_direction = buffer.size() > 0 ? SG_DXFER_FROM_DEV : SG_DXFER_NONE,
        .cmd_len = static_cast<unsigned char>(cdb.size()),
        .mx_sb_len = sense.size(),
        .dxfer_len = buffer.size(),
        .dxferp = buffer.size() > 0 ? buffer.data() : nullptr,
        .cmdp = cdb.data(),
        .sbp = sense.data(),
        .timeout = timeout_ms,
    };
    if (const int result = uninterrupted_ioctl(device, SG_IO, &request); result < 0) {
        return {.system_error = -result};
    }
    const ByteSpan written = ByteSpan(sense).first(std::min(request.sb_len_wr, request.mx_sb_len));
    return {
        .scsi_status = request.status,
        .host_status = request.host_status,
        .driver_status = request.driver_status,
        .sense = Bytes(written.begin(), written.end()),
        .data = buffer.received(static_cast<std::size_t>(std::max(request.resid, 0))),
    };
}

Reply send_nvme(int device, const Command& command, ReplyBuffer& buffer, std::uint32_t timeout_ms) {
    const ByteView block(command.block());
    nvme_admin_cmd request{
        .opcode = block.u8(0),
        .nsid = block.u32(4),
        .addr = reinterpret_cast<std::uintptr_t>(buffer.data()),
        .data_len = buffer.size(),
        .cdw10 = block.u32(40),
        .cdw11 = block.u32(44),
        .cdw12 = block.u32(48),
        .cdw13 = block.u32(52),
        .timeout_ms = timeout_ms,
    };
    const int result = uninterrupted_ioctl(device, NVME_IOCTL_ADMIN_CMD, &request);
    if (result < 0) {
        return {.system_error = -result};
    }
    return {.nvme_status = static_cast<std::uint16_t>(result), .data = buffer.received(0)};
}

}  // namespace

// Closing a disk that was open for writing would make udev read its partition table again.
LinuxDevice::LinuxDevice(const std::filesystem::path& path, std::chrono::seconds timeout)
    : timeout_ms_(static_cast<std::uint32_t>(timeout / std::chrono::milliseconds(1))),
      marker_(std::random_device{}() | 0x80000001U),
      device_(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)) {
    if (device_.is_open()) {
        return;
    }
    if (errno == EACCES || errno == EPERM) {
        throw Failure(FailureKind::io,
                      fmt::format("cannot open {}: permission denied. Reading a drive's logs needs "
                                  "root; run the command with sudo.",
                                  path.string()));
    }
    throw io_failure("open", path, errno);
}

Reply LinuxDevice::send(const Command& command) {
    ReplyBuffer buffer(command.range().length, marker_);
    const auto send = command.allowed().protocol == Protocol::ata ? send_scsi : send_nvme;
    return send(device_.get(), command, buffer, timeout_ms_);
}

}  // namespace dw::acquire
