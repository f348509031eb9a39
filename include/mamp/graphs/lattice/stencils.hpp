// Where some shapes fit on a map, tested for a block of 64 x 16 positions at a time.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mamp/graphs/lattice/lattice_layout.hpp"
#include "mamp/graphs/occupancy.hpp"
#include "mamp/model/budget.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/id_map.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

class Stencils {
 public:
  using Word = OccupancyWords::Word;
  static constexpr int block_width = OccupancyWords::word_bits;
  static constexpr int block_height = 16;

  /// A bit for each position.
  using Block = std::array<Word, block_height>;

  /// `cells` are sorted by rows, and seen from `origin`.
  MAMP_LAZY void add(std::size_t shape, std::span<const Offset> cells, Offset origin) {
    for (std::size_t i = 0; i < cells.size();) {
      int length = 1;
      const Offset first = cells[i];
      while (++i < cells.size() && length < block_width && cells[i] == first + Offset{length}) {
        ++length;
      }
      add({shape, first - origin, length});
    }
  }

  /// Clears each shape's bits in the block at `corner` where it would cover a blocked cell.
  void test(const Occupancy& map, Offset corner, std::span<Block> shapes, Poll& poll) const {
    for (const Patch& patch : patches_) {
      poll(patch.runs.size());
      const Window window(map, corner, patch);
      if (window.all_free()) continue;
      for (const Run& run : patch.runs) {
        // Two stretches of a power of two cover the run.
        const int level = static_cast<int>(std::bit_width(static_cast<unsigned>(run.length))) - 1;
        const Offset first = run.first - patch.low;
        window.keep_free(shapes[run.shape], first, level);
        window.keep_free(shapes[run.shape], first + Offset{run.length - (1 << level)}, level);
      }
    }
  }

 private:
  /// Neighbouring cells of one row.
  struct Run {
    std::size_t shape;
    Offset first;
    int length;
  };

  /// Runs that lie near each other, which for most robots is all.
  struct Patch {
    Offset low;  // the box that holds them
    Offset high;
    int longest = 1;
    Buffer<Run> runs{};
  };

  /// The part of the map that a patch covers from a block. At level k, a bit says whether the 2^k
  /// cells from there on are all free.
  class Window {
   public:
    Window(const Occupancy& map, Offset corner, const Patch& patch)
        : rows_(patch.high.y - patch.low.y + block_height),
          words_((patch.high.x - patch.low.x) / block_width + 2) {
      const Offset low = corner + patch.low;
      const int width = patch.high.x - patch.low.x + block_width;
      bits_.resize(
          index(static_cast<int>(std::bit_width(static_cast<unsigned>(patch.longest))), 0));
      for (int word = 0; word < words_; ++word) {
        const Word wanted = OccupancyWords::below(width - word * block_width);
        for (int y = 0; y < rows_; ++y) {
          const Word free = OccupancyWords::free(map, low.x + word * block_width, low.y + y, low.z);
          bits_[index(0, word) + static_cast<std::size_t>(y)] = free;
          all_free_ = all_free_ && (free & wanted) == wanted;
        }
      }
      for (int level = 1; !all_free_ && 1 << level <= patch.longest; ++level) {
        for (int word = 0; word < words_; ++word) {
          const Word* const half = &bits_[index(level - 1, word)];
          Word* const whole = &bits_[index(level, word)];
          for (int y = 0; y < rows_; ++y) whole[y] = half[y] & shifted(half + y, 1 << (level - 1));
        }
      }
    }

    [[nodiscard]] bool all_free() const { return all_free_; }

    void keep_free(Block& block, Offset first, int level) const {
      const Word* const words = &bits_[index(level, first.x / block_width)] + first.y;
      Block free;
      for (std::size_t y = 0; y < block_height; ++y) {
        free[y] = shifted(words + y, first.x % block_width);
      }
      for (std::size_t y = 0; y < block_height; ++y) block[y] &= free[y];
    }

   private:
    /// Each level ends with a column of blocked words.
    [[nodiscard]] std::size_t index(int level, int word) const {
      return static_cast<std::size_t>(level * (words_ + 1) + word) *
             static_cast<std::size_t>(rows_);
    }

    [[nodiscard]] Word shifted(const Word* word, int by) const {
      return word[0] >> by | word[rows_] << 1 << (block_width - 1 - by);
    }

    int rows_;
    int words_;
    Buffer<Word> bits_;  // by level, word and row
    bool all_free_ = true;
  };

  MAMP_LAZY void add(const Run& run) {
    constexpr int patch_shift = 7;
    const auto part = [](int at) {
      return static_cast<std::uint64_t>((at + block_width) >> patch_shift) & 0xffffU;
    };
    const std::uint64_t key = static_cast<std::uint64_t>(run.first.z) << 32U |
                              part(run.first.y) << 16U | part(run.first.x);
    if (patch_ids_.insert(key)) patches_.push_back({run.first, run.first});
    Patch& patch = patches_[patch_ids_.find(key) - 1];
    patch.low = {std::min(patch.low.x, run.first.x), std::min(patch.low.y, run.first.y),
                 run.first.z};
    patch.high = {std::max(patch.high.x, run.first.x + run.length - 1),
                  std::max(patch.high.y, run.first.y), run.first.z};
    patch.longest = std::max(patch.longest, run.length);
    patch.runs.push_back(run);
  }

  std::vector<Patch> patches_;
  IdMap patch_ids_;
};

}  // namespace mamp::detail
