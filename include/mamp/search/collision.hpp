// Two agents in one cell.
#pragma once

#include <cstddef>

#include "mamp/model/cell.hpp"

namespace mamp {

struct Collision {
  Cell cell = 0;
  Interval during;
  std::size_t first = 0;
  std::size_t second = 0;

  bool operator==(const Collision&) const = default;
};

}  // namespace mamp
