// The wavefront's inner loop: one primitive relaxes a whole column of positions by a shift, a mask
// and a maximum.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "mamp/graphs/lattice/motion_masks.hpp"

namespace mamp::detail {

/// `at_goal` less the time to go, in some unit. 0 is unknown.
using Nearness = std::uint16_t;
inline constexpr Nearness at_goal = 0xffff;

/// A plane is the Nearness of one mode at each position of a tile, column by column.
inline constexpr int plane_size = tile_side * tile_side;

using Column = std::array<Nearness, tile_side>;
using Mask = std::array<MaskRow, tile_side>;

#ifdef __GNUC__
using PortableLanes [[gnu::vector_size(sizeof(Column) / 2)]] = Nearness;
#else
using PortableLanes = Nearness;
#endif

#if defined(__GNUC__) && defined(__x86_64__) && !defined(_WIN32)  // MinGW misaligns its stack
#define MAMP_DETAIL_HAS_AVX2_VARIANT
using ColumnLanes [[gnu::vector_size(sizeof(Column))]] = Nearness;
#endif

inline constexpr Mask column_bits{1,   2,   4,    8,    16,   32,   64,    128,
                                  256, 512, 1024, 2048, 4096, 8192, 16384, 32768};

/// The positions of one tile from which a motion ends in a certain tile.
struct TileOverlap {
  /// The motion from the first tile's corner ends at `end`, seen from the other's.
  static TileOverlap at(Offset end) {
    const int left = std::max(-end.x, 0);
    const int right = std::min(tile_side - end.x, tile_side);
    const int shift = end.x * tile_side + end.y;
    TileOverlap overlap{{}, shift, shift < 0 ? right - 1 : left, right - left};
    for (int y = std::max(-end.y, 0); y < std::min(tile_side - end.y, tile_side); ++y) {
      overlap.positions[static_cast<std::size_t>(y)] =
          static_cast<MaskRow>((1 << right) - (1 << left));
    }
    return overlap;
  }

  Mask positions;
  int shift;  ///< from a start's place in its plane to the end's
  int first;  ///< column: they are taken in the order that reads none just written, which is slow
  int columns;
};

/// Raises the plane `starts` to what `ends` offers, where the motion `exists`. Returns whether any
/// value rose, and with `NotesBest` raises `best` to those that did. It reads up to a column beyond
/// either side of `ends`.
///
/// `Lanes` is a Nearness, or a vector of them. No function is called with one, as that function
/// would be compiled without this processor's instructions.
template <class Lanes, bool NotesBest>
[[gnu::always_inline]] inline bool relax(Nearness* starts, const Nearness* ends,
                                         const MaskRow* exists, const TileOverlap& overlap,
                                         Nearness cost, Column& best) {
  // NOLINTNEXTLINE(bugprone-sizeof-expression): without vectors it is 1
  constexpr std::size_t width = sizeof(Lanes) / sizeof(Nearness);
  const Lanes none{};
  const auto costs = static_cast<Lanes>(none + cost);
  const std::ptrdiff_t onwards = overlap.shift < 0 ? -1 : 1;
  const int columns = overlap.columns;
  Lanes any = none;
  for (std::size_t y = 0; y < tile_side; y += width) {
    Lanes allowed;
    Lanes inside;
    Lanes raised = none;
    std::memcpy(&allowed, exists + y, sizeof allowed);
    std::memcpy(&inside, &overlap.positions[y], sizeof inside);
    allowed &= inside;
    Nearness* start = starts + overlap.first * tile_side + y;
    const Nearness* end = ends + overlap.first * tile_side + y + overlap.shift;
    const MaskRow* column_bit = column_bits.data() + overlap.first;
    for (int left = columns; left > 0; --left) {
      const auto bit = static_cast<Lanes>(none + *column_bit);
      Lanes offer;
      Lanes known;
      std::memcpy(&offer, end, sizeof offer);
      std::memcpy(&known, start, sizeof known);
      offer = static_cast<Lanes>((offer > costs ? offer : costs) - costs);
      offer = (allowed & bit) == bit ? offer : none;
      offer = offer > known ? offer : known;
      std::memcpy(start, &offer, sizeof offer);
      if constexpr (NotesBest) {
        offer = offer == known ? none : offer;
        raised = offer > raised ? offer : raised;
      } else {
        raised |= offer ^ known;
      }
      start += onwards * tile_side;
      end += onwards * tile_side;
      column_bit += onwards;
    }
    if constexpr (NotesBest) {
      Lanes so_far;
      std::memcpy(&so_far, &best[y], sizeof so_far);
      so_far = raised > so_far ? raised : so_far;
      std::memcpy(&best[y], &so_far, sizeof so_far);
    }
    any |= raised;
  }
  std::array<std::uint64_t, (sizeof any + 7) / 8> words{};
  std::memcpy(words.data(), &any, sizeof any);
  std::uint64_t word = 0;
  for (const std::uint64_t part : words) word |= part;
  return word != 0;
}

}  // namespace mamp::detail
