// A robot of a running fleet that cannot get to its next stop or, if it has none, home.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace mamp {

struct Holdup {
  enum class Cause : std::uint8_t {
    no_way,      ///< the graph has none, or closures and broken robots cut it off
    shut_in,     ///< it cannot leave a closed region
    home_taken,  ///< its home is another robot's
    jammed       ///< pushing the others aside has not got it past them, so far
  };

  std::size_t robot = 0;  ///< its `RobotId::number`
  Cause cause = Cause::no_way;
  std::string reason{};  ///< in words
};

}  // namespace mamp
