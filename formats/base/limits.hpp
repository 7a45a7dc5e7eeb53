#pragma once

#include <cstddef>

// Bounds on untrusted input, set well above real use: the largest log that a drive can hold is
// 32 MiB, and its hex dump about 160 MiB.
namespace dw::limits {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;
inline constexpr std::size_t file_size = 256 * mebibyte;
inline constexpr std::size_t unpacked_size = 256 * mebibyte;
inline constexpr std::size_t log_size = 32 * mebibyte;
inline constexpr std::size_t hex_size = 64 * mebibyte;  // the bytes in one file's hex dumps
// What one log, and one acquisition, gives the analysis. A ring's index has 16 bits.
inline constexpr std::size_t log_entries = 65'536;
inline constexpr std::size_t entries = 100'000;
inline constexpr std::size_t signatures = 99;
inline constexpr std::size_t members = 4096;
inline constexpr std::size_t line_length = mebibyte;
inline constexpr std::size_t lines = 5'000'000;
inline constexpr std::size_t json_depth = 64;
inline constexpr std::size_t json_values = 4'000'000;

}  // namespace dw::limits
