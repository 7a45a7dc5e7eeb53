#include "analyzer/report/pdf/pages.hpp"

#include <algorithm>

namespace dw::doc {
namespace {

class PageFiller {
public:
    PageFiller(std::vector<Strip>& pages, double height) : pages_(pages), height_(height) {
        pages_.emplace_back();
    }

    void fill(std::vector<Strip>& strips) {
        for (std::size_t i = 0; i < strips.size(); ++i) {
            const bool held = i > 0 && strips[i - 1].keep_with_next;
            if (!at_head() && (held ? least_of(strips[i]) : run_from(strips, i)) > room()) {
                turn_page(strips[i]);
            }
            place(std::move(strips[i]));
        }
    }

private:
    [[nodiscard]] bool at_head() const { return pages_.back().height == 0; }
    [[nodiscard]] double room() const { return height_ - pages_.back().height; }

    // Only a strip too tall to move whole without leaving a hole is broken between its lines.
    [[nodiscard]] double least_of(const Strip& strip) const {
        return strip.space_before + (strip.height > height_ / 2 ? 60 : strip.height);
    }

    [[nodiscard]] double run_from(const std::vector<Strip>& strips, std::size_t first) const {
        double run = least_of(strips[first]);
        for (std::size_t i = first; strips[i].keep_with_next && i + 1 < strips.size(); ++i) {
            run += least_of(strips[i + 1]);
        }
        return run > height_ ? least_of(strips[first]) : run;
    }

    void turn_page(const Strip& next) {
        pages_.emplace_back();
        if (next.head) {
            pages_.back().add(*next.head, 0);
        }
    }

    void place(Strip strip) {
        pages_.back().height += at_head() ? 0 : strip.space_before;
        if (strip.placed) {
            strip.placed(static_cast<int>(pages_.size()));
        }
        while (strip.height > room() + 0.01) {
            pages_.back().add(cut_off(strip, room()), pages_.back().height);
            turn_page(strip);
        }
        pages_.back().add(std::move(strip), pages_.back().height);
    }

    // Takes the pieces that end above the cut, and moves the others up.
    static Strip cut_off(Strip& strip, double cut) {
        Strip upper;
        std::vector<Piece> lower;
        double shift = cut;
        for (Piece& piece : strip.pieces) {
            if (piece.top + piece.height <= cut) {
                upper.add(std::move(piece));
            } else {
                shift = std::min(shift, piece.top);
                lower.push_back(std::move(piece));
            }
        }
        for (Piece& piece : lower) {
            piece.top -= shift;
        }
        strip.pieces = std::move(lower);
        strip.height -= shift;
        return upper;
    }

    std::vector<Strip>& pages_;
    double height_;
};

}  // namespace

void fill_pages(std::vector<Strip>& pages, std::vector<Strip> strips, double height) {
    PageFiller(pages, height).fill(strips);
}

}  // namespace dw::doc
