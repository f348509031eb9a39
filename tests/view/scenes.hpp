// What the tests of the viewer share.
#pragma once

#include <cstddef>
#include <string>

#include "mamp/view/scene.hpp"

namespace mamp::test {

inline Scene one_robot(const std::string& name) {
  return {.map = {{8, 4}},
          .agents = {{.name = name,
                      .start = {1, 1, 0},
                      .goal = {6, 3, 0},
                      .trajectory = {{{0, {1, 1, 0}}, {5, {6, 3, 0}}}}}}};
}

/// From the element with that id to the end of its group.
inline std::string part_of(const std::string& still, const std::string& id) {
  const std::size_t begin = still.find("id=\"" + id + '"');
  return begin == std::string::npos ? "" : still.substr(begin, still.find("</g>", begin) - begin);
}

}  // namespace mamp::test
