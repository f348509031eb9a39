// A lattice's geometry with the user's types taken out: modes and primitives by number, and the
// reservation cells that each covers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "mamp/graphs/lattice_parts.hpp"
#include "mamp/graphs/occupancy.hpp"
#include "mamp/model/cell.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/id_map.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

inline Offset operator+(Offset a, Offset b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Offset operator-(Offset a, Offset b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }

/// By layer, row and column, without repeats.
MAMP_LAZY void sort_by_rows(std::vector<Offset>& offsets) {
  std::sort(offsets.begin(), offsets.end(),
            [](Offset a, Offset b) { return std::tie(a.z, a.y, a.x) < std::tie(b.z, b.y, b.x); });
  offsets.erase(std::unique(offsets.begin(), offsets.end()), offsets.end());
}

class LatticeLayout {
 public:
  struct Stand {
    std::vector<Offset> offsets;
    bool can_wait = true;
    std::vector<std::vector<Cell>> cells{};  // for each phase
    std::vector<std::size_t> leaving{};      // moves, by number
    std::vector<std::size_t> entering{};
  };

  struct Move {
    std::size_t from = 0;
    std::size_t to = 0;
    Offset step;
    Tick duration = 0;
    std::vector<OffsetSweep> offsets;
    std::vector<std::vector<Sweep>> sweeps{};  // for each phase
    std::vector<Offset> needs{};               // the map cells that must be free
    Tick discomfort = 0;
    std::size_t shape = 0;  // moves that share one exist at the same positions
  };

  /// Where a position lies on the reservation grid. Positions of one phase cover the same shapes.
  struct Anchor {
    Cell base = 0;
    std::size_t phase = 0;
  };

  /// States stand in the first `layers` layers of the map.
  MAMP_LAZY LatticeLayout(Occupancy map, int layers, std::vector<Stand> stands,
                          std::vector<Move> moves, const std::optional<SharedCells>& shared)
      : map_(std::move(map)),
        layers_(layers),
        shared_(shared.value_or(SharedCells{map_.width(), map_.height()})),
        stands_(std::move(stands)),
        moves_(std::move(moves)) {
    check_sizes();
    for (Stand& stand : stands_) lay_out(stand);
    for (std::size_t number = 0; number < moves_.size(); ++number) lay_out(moves_[number], number);
    number_shapes();
  }

  [[nodiscard]] const Occupancy& map() const { return map_; }
  [[nodiscard]] int layers() const { return layers_; }
  [[nodiscard]] const SharedCells& shared() const { return shared_; }
  [[nodiscard]] const std::vector<Stand>& stands() const { return stands_; }
  [[nodiscard]] const std::vector<Move>& moves() const { return moves_; }

  /// For each shape, the first move that has it.
  [[nodiscard]] const std::vector<std::size_t>& shapes() const { return shapes_; }

  [[nodiscard]] bool has_discomfort() const { return has_discomfort_; }

  [[nodiscard]] std::size_t state_count() const { return index({0, 0, layers_}, 0); }

  [[nodiscard]] std::size_t index(Offset at, std::size_t mode) const {
    return static_cast<std::size_t>(map_.cell(at.x, at.y, at.z)) * stands_.size() + mode;
  }

  [[nodiscard]] bool fits(Offset at, const std::vector<Offset>& offsets) const {
    return map_.contains(at.x, at.y, at.z) &&
           std::none_of(offsets.begin(), offsets.end(), [&](Offset offset) {
             return map_.blocked(at.x + offset.x, at.y + offset.y, at.z + offset.z);
           });
  }

  [[nodiscard]] bool allows(Offset at, const Move& move) const {
    return fits(at, move.needs) && fits(at + move.step, {});
  }

  [[nodiscard]] Anchor anchor(Offset at) const {
    const int period = shared_.denominator;
    const Cell x = Cell{at.x / period} * shared_.numerator;
    const Cell y = Cell{at.y / period} * shared_.numerator;
    return {shared_cell(x, y, at.z),
            static_cast<std::size_t>(at.y % period * period + at.x % period)};
  }

  /// For each phase, a move's cells and those of both its ends, held throughout.
  MAMP_LAZY [[nodiscard]] std::vector<std::vector<Sweep>> whole_sweeps(const Move& move) const {
    std::vector<Offset> cells = stands_[move.from].offsets;
    for (const Offset offset : stands_[move.to].offsets) cells.push_back(move.step + offset);
    for (const OffsetSweep& sweep : move.offsets) cells.push_back(sweep.offset);
    sort_by_rows(cells);
    std::vector<OffsetSweep> held;
    held.reserve(cells.size());
    for (const Offset cell : cells) held.push_back({cell, 0, move.duration});
    return in_each_phase(held);
  }

  /// Visits the cells of the map that overlap a reservation cell.
  template <class Visit>
  void for_each_map_cell(Cell cell, Visit visit) const {
    const Cell row = cell / shared_.width;
    if (cell < 0 || row / shared_.height >= map_.depth()) return;
    const auto [left, right] = covering(cell % shared_.width);
    const auto [low, high] = covering(row % shared_.height);
    for (Cell y = low; y <= std::min<Cell>(high, map_.height() - 1); ++y) {
      for (Cell x = left; x <= std::min<Cell>(right, map_.width() - 1); ++x) {
        visit(Offset{static_cast<int>(x), static_cast<int>(y),
                     static_cast<int>(row / shared_.height)});
      }
    }
  }

 private:
  static constexpr int max_reach = 1 << 20;
  static constexpr int max_denominator = 32;
  static constexpr int max_numerator = 1024;
  static constexpr std::int64_t max_states = std::int64_t{1} << 31;

  [[nodiscard]] Cell shared_cell(Cell x, Cell y, Cell z) const {
    return (z * shared_.height + y) * shared_.width + x;
  }

  MAMP_LAZY void check_sizes() {
    auto& [width, height, numerator, denominator] = shared_;
    const int common = std::max(1, std::gcd(numerator, denominator));
    numerator /= common;
    denominator /= common;
    if (numerator < 1 || numerator > max_numerator || denominator < 1 ||
        denominator > max_denominator) {
      throw Error("shared cells", "a lattice step must be p / q cells, with p from 1 to " +
                                      std::to_string(max_numerator) + " and q from 1 to " +
                                      std::to_string(max_denominator));
    }
    if (Cell{map_.width()} * numerator > Cell{width} * denominator ||
        Cell{map_.height()} * numerator > Cell{height} * denominator) {
      throw Error("shared cells", "the grid does not cover the lattice's map");
    }
    if (stands_.empty()) throw Error("lattice", "needs at least one mode");
    if (state_count() >= max_states) {
      throw Error("lattice", "has " + std::to_string(state_count()) + " states; the limit is " +
                                 std::to_string(max_states - 1));
    }
  }

  static void check_reach(Offset offset, const std::string& place) {
    for (const int length : {offset.x, offset.y, offset.z}) {
      if (length < -max_reach || length > max_reach) {
        throw Error(place, "reaches further than " + std::to_string(max_reach) + " cells");
      }
    }
  }

  MAMP_LAZY void lay_out(Stand& stand) const {
    std::vector<OffsetSweep> standing;
    for (const Offset offset : stand.offsets) {
      check_reach(offset, "mode");
      standing.push_back({offset, 0, 1});
    }
    for (const std::vector<Sweep>& sweeps : in_each_phase(standing)) {
      auto& cells = stand.cells.emplace_back();
      for (const Sweep& sweep : sweeps) cells.push_back(sweep.cell);
    }
  }

  MAMP_LAZY void lay_out(Move& move, std::size_t number) {
    const std::string place = "primitive " + std::to_string(number);
    check_timing(place, move.duration, move.offsets);
    check_reach(move.step, place);
    if (const std::string fault = discomfort_fault(move.discomfort); !fault.empty()) {
      throw Error(place, fault);
    }
    has_discomfort_ = has_discomfort_ || move.discomfort > 0;
    for (const Offset offset : move.needs) check_reach(offset, place);
    for (const Offset offset : stands_[move.from].offsets) move.needs.push_back(offset);
    for (const Offset offset : stands_[move.to].offsets) move.needs.push_back(move.step + offset);
    for (const OffsetSweep& sweep : move.offsets) {
      check_reach(sweep.offset, place);
      move.needs.push_back(sweep.offset);
    }
    sort_by_rows(move.needs);
    move.sweeps = in_each_phase(move.offsets);
    stands_[move.from].leaving.push_back(number);
    stands_[move.to].entering.push_back(number);
  }

  /// Moves that differ only in their times share a shape.
  MAMP_LAZY void number_shapes() {
    IdMap ids;
    for (std::size_t number = 0; number < moves_.size(); ++number) {
      Move& move = moves_[number];
      std::uint64_t key = 0;
      for (const Offset at : move.needs) key = key * 1'000'003 + index(at + move.step, 0) + 1;
      const std::uint32_t id = ids.add(key, [&](std::uint32_t known) {
        const Move& other = moves_[shapes_[known - 1]];
        return move.step == other.step && move.needs == other.needs &&
               std::equal(move.offsets.begin(), move.offsets.end(), other.offsets.begin(),
                          other.offsets.end(),
                          [](const auto& a, const auto& b) { return a.offset == b.offset; });
      });
      if (id > shapes_.size()) shapes_.push_back(number);
      move.shape = id - 1;
    }
  }

  /// The first reservation cell that the map cell `own` overlaps along one axis, and the last.
  [[nodiscard]] std::pair<Cell, Cell> covered(Cell own) const {
    const auto floor_of = [&](Cell value) {
      return (value >= 0 ? value : value - shared_.denominator + 1) / shared_.denominator;
    };
    return {floor_of(own * shared_.numerator), floor_of((own + 1) * shared_.numerator - 1)};
  }

  /// The other way round.
  [[nodiscard]] std::pair<Cell, Cell> covering(Cell shared) const {
    return {shared * shared_.denominator / shared_.numerator,
            ((shared + 1) * shared_.denominator - 1) / shared_.numerator};
  }

  MAMP_LAZY [[nodiscard]] std::vector<std::vector<Sweep>> in_each_phase(
      const std::vector<OffsetSweep>& offsets) const {
    const int period = shared_.denominator;
    std::vector<std::vector<Sweep>> phases;
    for (int phase = 0; phase < period * period; ++phase) {
      std::vector<Sweep> sweeps;
      for (const auto& [offset, begin, end] : offsets) {
        const auto [left, right] = covered(phase % period + offset.x);
        const auto [low, high] = covered(phase / period + offset.y);
        for (Cell y = low; y <= high; ++y) {
          for (Cell x = left; x <= right; ++x) {
            sweeps.push_back({shared_cell(x, y, offset.z), begin, end});
          }
        }
      }
      coalesce(sweeps);
      phases.emplace_back(sweeps.begin(), sweeps.end());
    }
    return phases;
  }

  Occupancy map_;
  int layers_;
  SharedCells shared_;
  std::vector<Stand> stands_;
  std::vector<Move> moves_;
  std::vector<std::size_t> shapes_;
  bool has_discomfort_ = false;
};

}  // namespace mamp::detail
