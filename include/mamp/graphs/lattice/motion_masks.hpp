// Which primitives are free of obstacles at each lattice state, tested 64 positions at a time.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mamp/graphs/lattice/lattice_layout.hpp"
#include "mamp/model/budget.hpp"
#include "mamp/model/indexed_graph.hpp"

namespace mamp::detail {

/// A map's free cells as rows of bits.
class FreeRows {
 public:
  using Word = std::uint64_t;
  static constexpr int word_bits = 64;

  FreeRows(const Occupancy& map, Budget& budget)
      : map_(map), words_((map.width() + word_bits - 1) / word_bits), bits_(row(0, map.depth())) {
    for (int z = 0; z < map.depth(); ++z) {
      for (int y = 0; y < map.height(); ++y) {
        budget.check();
        for (int x = 0; x < map.width(); ++x) {
          if (map.blocked(x, y, z)) continue;
          bits_[row(y, z) + static_cast<std::size_t>(x / word_bits)] |= Word{1} << (x % word_bits);
        }
      }
    }
  }

  void block(Offset at) {
    bits_[row(at.y, at.z) + static_cast<std::size_t>(at.x / word_bits)] &=
        ~(Word{1} << (at.x % word_bits));
  }

  /// Bit i says whether the `length` cells from the one i to the right of `at` are all free.
  /// `length` is at most 64.
  [[nodiscard]] Word run(Offset at, int length) const {
    Word low = from(at);
    Word high = length > 1 ? from(at + Offset{word_bits, 0, 0}) : 0;
    for (int tested = 1; tested < length;) {
      const int shift = std::min(tested, length - tested);
      low &= low >> shift | high << (word_bits - shift);
      high &= high >> shift;
      tested += shift;
    }
    return low;
  }

 private:
  /// Bit i says whether the cell i to the right of `at` is free.
  [[nodiscard]] Word from(Offset at) const {
    if (!map_.contains(0, at.y, at.z)) return 0;
    const auto word = [&](int i) {
      return i >= 0 && i < words_ ? bits_[row(at.y, at.z) + static_cast<std::size_t>(i)] : 0;
    };
    const int first = at.x >> 6;  // rounds down, unlike division
    const int shift = at.x & (word_bits - 1);
    return shift == 0 ? word(first) : word(first) >> shift | word(first + 1) << (word_bits - shift);
  }

  [[nodiscard]] std::size_t row(int y, int z) const {
    return static_cast<std::size_t>((std::int64_t{z} * map_.height() + y) * words_);
  }

  const Occupancy& map_;
  int words_;
  std::vector<Word> bits_;
};

class MotionMasks {
 public:
  /// No motion sweeps any of `walls`, which are reservation cells.
  MotionMasks(const LatticeLayout& layout, std::span<const Cell> walls, Budget& budget)
      : charge_(budget) {
    std::vector<Stencil> stencils(layout.moves().size());
    for (const LatticeLayout::Stand& stand : layout.stands()) {
      const std::size_t most = std::max(stand.leaving.size(), stand.entering.size());
      chunks_ = std::max(chunks_, (most + chunk_bits - 1) / chunk_bits);
      for (std::size_t rank = 0; rank < stand.leaving.size(); ++rank) {
        const LatticeLayout::Move& move = layout.moves()[stand.leaving[rank]];
        stencils[stand.leaving[rank]].needed = runs_of(move.needs);
        if (!walls.empty()) stencils[stand.leaving[rank]].swept = runs_of(swept_by(move));
        stencils[stand.leaving[rank]].leaving_rank = rank;
      }
      for (std::size_t rank = 0; rank < stand.entering.size(); ++rank) {
        stencils[stand.entering[rank]].entering_rank = rank;
      }
    }
    charge_.add(2 * layout.state_count() * chunks_ * sizeof(Chunk));
    clear(leaving_, layout.state_count() * chunks_, budget);
    clear(entering_, layout.state_count() * chunks_, budget);
    const FreeRows free(layout.map(), budget);
    FreeRows open = free;
    Poll poll(budget);
    for (const Cell wall : walls) {
      poll();
      layout.for_each_map_cell(wall, [&](Offset at) { open.block(at); });
    }
    for (int z = 0; z < layout.layers(); ++z) {
      for (int y = 0; y < layout.map().height(); ++y) {
        for (int x = 0; x < layout.map().width(); x += FreeRows::word_bits) {
          budget.check();
          for (std::size_t i = 0; i < stencils.size(); ++i) {
            const LatticeLayout::Move& move = layout.moves()[i];
            const Offset first{x, y, z};
            Word fits = on_map(layout.map(), first) & on_map(layout.map(), first + move.step);
            fits = clear_of(open, stencils[i].swept, first, fits);
            mark(layout, move, stencils[i], first, clear_of(free, stencils[i].needed, first, fits));
          }
        }
      }
    }
  }

  /// Visits the places in Stand::leaving of the motions that exist at this state.
  template <class Visit>
  void for_each_leaving(StateId state, Visit visit) const {
    for_each_bit(leaving_, state, visit);
  }

  template <class Visit>
  void for_each_entering(StateId state, Visit visit) const {
    for_each_bit(entering_, state, visit);
  }

 private:
  using Word = FreeRows::Word;
  using Chunk = std::uint16_t;
  static constexpr std::size_t chunk_bits = 16;

  /// Neighbouring cells of one row.
  struct Run {
    Offset first;
    int length;
  };

  struct Stencil {
    std::vector<Run> needed;
    std::vector<Run> swept;  // a robot may leave a wall that it starts in, if it does so at once
    std::size_t leaving_rank = 0;
    std::size_t entering_rank = 0;
  };

  /// In slices, because touching gigabytes takes longer than a stop request may wait.
  static void clear(std::vector<Chunk>& masks, std::size_t size, Budget& budget) {
    constexpr std::size_t slice = std::size_t{1} << 22;
    masks.reserve(size);
    while (masks.size() < size) {
      budget.check();
      masks.resize(std::min(size, masks.size() + slice));
    }
  }

  static std::vector<Offset> swept_by(const LatticeLayout::Move& move) {
    std::vector<Offset> swept;
    for (const OffsetSweep& sweep : move.offsets) swept.push_back(sweep.offset);
    sort_by_rows(swept);
    return swept;
  }

  /// `needs` is sorted by layer, row and column.
  static std::vector<Run> runs_of(const std::vector<Offset>& needs) {
    std::vector<Run> runs;
    for (const Offset offset : needs) {
      const bool extends = !runs.empty() && runs.back().length < FreeRows::word_bits &&
                           offset == runs.back().first + Offset{runs.back().length, 0, 0};
      if (!extends) runs.push_back({offset, 0});
      ++runs.back().length;
    }
    return runs;
  }

  /// Of the 64 positions from `first` on, those that are on the map.
  static Word on_map(const Occupancy& map, Offset first) {
    const auto below = [](int count) {
      return count >= FreeRows::word_bits ? ~Word{0} : (Word{1} << std::max(count, 0)) - 1;
    };
    return map.contains(0, first.y, first.z) ? below(map.width() - first.x) & ~below(-first.x) : 0;
  }

  /// Those of `positions`, the 64 from `first` on, at which all runs are free.
  static Word clear_of(const FreeRows& rows, const std::vector<Run>& runs, Offset first,
                       Word positions) {
    for (const Run& run : runs) {
      if (positions == 0) break;
      positions &= rows.run(first + run.first, run.length);
    }
    return positions;
  }

  /// Marks one primitive at those of the 64 positions from `first` on where it `fits`.
  void mark(const LatticeLayout& layout, const LatticeLayout::Move& move, const Stencil& stencil,
            Offset first, Word fits) {
    if (fits == 0) return;
    const std::size_t stride = layout.stands().size() * chunks_;
    const auto set = [&](std::vector<Chunk>& masks, std::size_t state, std::size_t rank) {
      const std::size_t origin = state * chunks_ + rank / chunk_bits;
      const auto bit = static_cast<Chunk>(1U << rank % chunk_bits);
      for (Word rest = fits; rest != 0; rest &= rest - 1) {
        masks[origin + stride * static_cast<std::size_t>(std::countr_zero(rest))] |= bit;
      }
    };
    set(leaving_, layout.index(first, move.from), stencil.leaving_rank);
    set(entering_, layout.index(first + move.step, move.to), stencil.entering_rank);
  }

  template <class Visit>
  void for_each_bit(const std::vector<Chunk>& masks, StateId state, Visit& visit) const {
    const std::size_t chunks = chunks_;
    const Chunk* mask = &masks[state * chunks];
    for (std::size_t chunk = 0; chunk < chunks; ++chunk) {
      for (unsigned bits = mask[chunk]; bits != 0; bits &= bits - 1) {
        visit(chunk * chunk_bits + static_cast<std::size_t>(std::countr_zero(bits)));
      }
    }
  }

  Charge charge_;
  std::size_t chunks_ = 1;  // for each state
  std::vector<Chunk> leaving_;
  std::vector<Chunk> entering_;
};

}  // namespace mamp::detail
