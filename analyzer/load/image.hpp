#pragma once

#include <filesystem>

#include "formats/evidence/evidence.hpp"

namespace dw {

// The case data and stored hashes of an E01 image, given its first segment. It sets the process's
// time zone for a moment, so no other thread may be running.
[[nodiscard]] ImageLink read_image(const std::filesystem::path& path);

// Adds a Notice for each linked image whose serial, model or size is not the drive's.
void check_images(Evidence& evidence);

}  // namespace dw
