#pragma once

#include "analyzer/report/pdf/typesetter.hpp"

// Every size of every face costs a font search, so the report keeps to a few.
namespace dw::doc::style {

inline constexpr Style title{Face::serif, 22, 28, colour::accent};
inline constexpr Style section{Face::sans, 13, 18, colour::accent, true};
inline constexpr Style subject{Face::sans, 13, 18, colour::quiet};
inline constexpr Style heading{Face::sans, 9.6, 14, colour::ink, true};
inline constexpr Style body{Face::serif, 9.6, 14.4, colour::ink};
inline constexpr Style note{Face::sans, 8.2, 11.6, colour::quiet};
inline constexpr Style value{Face::sans, 8.2, 11.6};
inline constexpr Style label{Face::sans, 8.2, 11.6, colour::quiet};
inline constexpr Style strong{Face::sans, 8.2, 11.6, colour::ink, true};
inline constexpr Style code{Face::mono, 7.6, 11.6};
inline constexpr Style small{Face::sans, Label::size, 10, colour::quiet};
inline constexpr Style small_code{Face::mono, Label::size, 10, colour::quiet};
inline constexpr Style column{Face::sans, Label::size, 10, colour::accent, true};

[[nodiscard]] constexpr Style resized(Style style, double size, double leading) {
    style.size = size;
    style.leading = leading;
    return style;
}

[[nodiscard]] constexpr Style coloured(Style style, Colour colour) {
    style.colour = colour;
    return style;
}

}  // namespace dw::doc::style
