// What a reader does with a start or goal that is off the map or in an obstacle.
#pragma once

namespace mamp::detail {

enum class Misplaced {
  refuse,
  keep,  ///< so that it can be drawn
};

}  // namespace mamp::detail
