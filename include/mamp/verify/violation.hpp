// What is wrong with some plans.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "mamp/model/cell.hpp"

namespace mamp {

struct Violation {
  std::string message;  ///< names the agents, the place and the time
  std::vector<std::size_t> agents{};
  std::optional<Cell> cell{};
  Tick time = 0;
};

}  // namespace mamp
