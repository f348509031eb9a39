// Writes MovingAI maps.
#pragma once

#include <fmt/format.h>

#include <string>

namespace mamp::bench {

/// A MovingAI map in which `blocked(x, y)` says where the obstacles are.
template <class Blocked>
std::string map_text(int width, int height, Blocked blocked) {
  std::string text = fmt::format("type octile\nheight {}\nwidth {}\nmap\n", height, width);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) text += blocked(x, y) ? '@' : '.';
    text += '\n';
  }
  return text;
}

}  // namespace mamp::bench
