#pragma once

// Where the signatures of something sealed lie, and how stock tools check them.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace dw {

// Signatures are numbered from 1, without gaps. Each may have a time stamp.
class SealLayout {
public:
    enum class Of { container, folder };
    constexpr explicit SealLayout(Of kind) : kind_(kind) {}

    [[nodiscard]] std::string_view signed_file() const;
    [[nodiscard]] std::string signature_file(std::size_t number) const;
    [[nodiscard]] std::string stamp_file(std::size_t number) const;
    // Nothing for a path that is neither a signature's nor a time stamp's.
    [[nodiscard]] std::optional<std::size_t> number_of(std::string_view path) const;

private:
    [[nodiscard]] std::string stem(std::size_t number) const;
    Of kind_;
};

inline constexpr SealLayout container_layout{SealLayout::Of::container};
inline constexpr SealLayout folder_layout{SealLayout::Of::folder};

// The texts of VERIFY.txt.
[[nodiscard]] std::string container_instructions(bool is_signed);
[[nodiscard]] std::string folder_instructions(bool is_signed, bool holds_sealed_folders);

}  // namespace dw
