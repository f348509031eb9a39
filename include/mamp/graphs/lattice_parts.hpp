// What a state lattice is made from.
#pragma once

#include <vector>

#include "mamp/model/time.hpp"

namespace mamp {

/// A cell, counted from the one that the robot stands on.
struct Offset {
  int x = 0;
  int y = 0;
  int z = 0;

  bool operator==(const Offset&) const = default;
};

struct OffsetSweep {
  Offset offset;
  Tick begin = 0;
  Tick end = 0;

  bool operator==(const OffsetSweep&) const = default;
};

/// One mode of the robot: all that a state says besides its position, such as heading and speed.
template <class State>
struct Mode {
  State state{};  ///< any state in this mode; its position is ignored
  std::vector<Offset> cells = std::vector<Offset>(1);
  bool can_wait = true;
};

/// A motion that can be repeated anywhere. A type of your own with these members serves as well.
template <class State>
struct Primitive {
  State from{};
  State to{};
  Tick duration = 0;
  std::vector<OffsetSweep> sweeps{};  ///< counted from the position of `from`
};

/// What else may be said of a primitive.
struct PrimitiveTraits {
  Tick discomfort = 0;               ///< the delay that calm paths accept to do without it
  std::vector<Offset> needs_free{};  ///< cells of the map that it does not hold; counted as sweeps
};

/// The grid on which lattices of different resolutions reserve cells. It starts at the same corner
/// as the lattice's own map, and one lattice step is `numerator / denominator` of its cells.
struct SharedCells {
  int width = 0;
  int height = 0;
  int numerator = 1;
  int denominator = 1;  ///< at most 32
};

}  // namespace mamp
