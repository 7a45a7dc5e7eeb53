#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>

#include "analyzer/acquire/transport.hpp"
#include "analyzer/io/descriptor.hpp"

namespace dw::acquire {

// A drive behind SG_IO or the NVMe admin ioctl, opened read-only.
class LinuxDevice : public Transport {
public:
    // Throws Failure (io).
    LinuxDevice(const std::filesystem::path& path, std::chrono::seconds timeout);

    Reply send(const Command& command) override;

private:
    std::uint32_t timeout_ms_;
    std::uint32_t marker_;
    Descriptor device_;
};

}  // namespace dw::acquire
