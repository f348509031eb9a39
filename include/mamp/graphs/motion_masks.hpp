// Which primitives are free of obstacles at each lattice state, tested 64 positions at a time.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "mamp/graphs/lattice_layout.hpp"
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

 private:
  [[nodiscard]] std::size_t row(int y, int z) const {
    return static_cast<std::size_t>((std::int64_t{z} * map_.height() + y) * words_);
  }

  const Occupancy& map_;
  int words_;
  std::vector<Word> bits_;
};

class MotionMasks {
 public:
  MotionMasks(const LatticeLayout& layout, Budget& budget) : charge_(budget) {
    std::vector<std::size_t> entering_rank(layout.moves().size());
    for (const LatticeLayout::Stand& stand : layout.stands()) {
      const std::size_t most = std::max(stand.leaving.size(), stand.entering.size());
      chunks_ = std::max(chunks_, (most + chunk_bits - 1) / chunk_bits);
      for (std::size_t rank = 0; rank < stand.entering.size(); ++rank) {
        entering_rank[stand.entering[rank]] = rank;
      }
    }
    charge_.add(2 * layout.state_count() * chunks_ * sizeof(Chunk));
    clear(leaving_, layout.state_count() * chunks_, budget);
    clear(entering_, layout.state_count() * chunks_, budget);
    const FreeRows free(layout.map(), budget);
    for (int z = 0; z < layout.layers(); ++z) {
      for (int y = 0; y < layout.map().height(); ++y) {
        for (int x = 0; x < layout.map().width(); x += FreeRows::word_bits) {
          budget.check();
          mark(layout, free, entering_rank, {x, y, z});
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
  using Chunk = std::uint16_t;
  static constexpr std::size_t chunk_bits = 16;

  /// In slices, because touching gigabytes takes longer than a stop request may wait.
  static void clear(std::vector<Chunk>& masks, std::size_t size, Budget& budget) {
    constexpr std::size_t slice = std::size_t{1} << 22;
    masks.reserve(size);
    while (masks.size() < size) {
      budget.check();
      masks.resize(std::min(size, masks.size() + slice));
    }
  }

  /// Marks the motions that leave the 64 positions from `first` on.
  void mark(const LatticeLayout& layout, const FreeRows& free,
            const std::vector<std::size_t>& entering_rank, Offset first) {
    for (const LatticeLayout::Stand& stand : layout.stands()) {
      for (std::size_t rank = 0; rank < stand.leaving.size(); ++rank) {
        const LatticeLayout::Move& move = layout.moves()[stand.leaving[rank]];
        FreeRows::Word fits = ~FreeRows::Word{0};
        for (const Offset offset : move.needs) {
          fits &= free.from(first + offset);
          if (fits == 0) break;
        }
        for (; fits != 0; fits &= fits - 1) {
          const Offset at = first + Offset{std::countr_zero(fits), 0, 0};
          const Offset end = at + move.step;
          if (at.x >= layout.map().width() || !layout.map().contains(end.x, end.y, end.z)) continue;
          set(leaving_, layout.index(at, move.from), rank);
          set(entering_, layout.index(end, move.to), entering_rank[stand.leaving[rank]]);
        }
      }
    }
  }

  void set(std::vector<Chunk>& masks, std::size_t state, std::size_t rank) const {
    masks[state * chunks_ + rank / chunk_bits] |= static_cast<Chunk>(1U << rank % chunk_bits);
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
