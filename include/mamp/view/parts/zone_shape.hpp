// A zone made ready for drawing.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "mamp/graphs/zone.hpp"
#include "mamp/view/parts/outline.hpp"
#include "mamp/view/parts/sheet.hpp"

namespace mamp::detail {

struct ZoneShape {
  ZoneShape(const Sheet& sheet, const Zone& zone, bool in_cells) {
    if (const Map* const mask = std::get_if<Map>(&zone.area)) {
      trace(sheet, *mask);
    } else {
      const std::vector<Point>& corners = std::get<Footprint>(zone.area).corners();
      area = sheet.area(corners);
      for (const Point corner : corners) middle = middle + sheet.place(corner);
      middle = middle * (1 / static_cast<double>(corners.size()));
    }
    if (zone.direction) angle = sheet.flip() * *zone.direction;
    if (std::isfinite(zone.max_speed)) {
      say(fmt::format("{:g} {}/s", zone.max_speed, in_cells ? "cells" : "m"));
    }
    if (zone.speed_share < 1) say(fmt::format("{:g} %", 100 * zone.speed_share));
    colour = zone.keep_out ? "#475569" : label.empty() ? "#0284c7" : "#d97706";
    if (zone.direction) say("one way");
    if (zone.keep_out) say("keep out");
  }

  /// Path data for an arrow along +x, in pixels.
  static constexpr std::string_view arrow = "M-14 0H14M7 -6L14 0L7 6";

  std::string area;                    ///< path data
  std::string matrix = "1,0,0,1,0,0";  ///< from that to the sheet
  Point middle;                        ///< on the sheet, as is `angle`
  std::optional<double> angle;
  std::string label;
  std::string_view colour;

 private:
  void say(const std::string& rule) { label += (label.empty() ? "" : ", ") + rule; }

  /// The label goes to the centre of the largest square that the mask holds.
  void trace(const Sheet& sheet, const Map& mask) {
    const Occupancy& pixels = mask.occupancy;
    Occupancy outside(pixels.width(), pixels.height());
    std::vector<int> sides(static_cast<std::size_t>(pixels.width()) +
                           1);  // of squares that end here
    int largest = 0;
    for (int y = 0; y < pixels.height(); ++y) {
      int diagonal = 0;
      for (int x = 0; x < pixels.width(); ++x) {
        int* const side = sides.data() + x + 1;
        const int grown = pixels.blocked(x, y) ? 1 + std::min({side[-1], *side, diagonal}) : 0;
        diagonal = std::exchange(*side, grown);
        if (grown == 0) outside.block(x, y);
        if (grown <= largest) continue;
        largest = grown;
        const Point centre{x + 1 - grown / 2.0, y + 1 - grown / 2.0};
        middle = sheet.place(from_grid(mask.origin, mask.resolution, centre));
      }
    }
    area = free_space_outline(outside);
    matrix = sheet.grid_matrix(mask);
  }
};

}  // namespace mamp::detail
