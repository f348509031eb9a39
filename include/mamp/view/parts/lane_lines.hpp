// A scene's roadmaps as lines to draw: each once, with a lane and its opposite as one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "mamp/view/parts/sheet.hpp"
#include "mamp/view/scene.hpp"

namespace mamp::detail {

class LaneLines {
 public:
  struct Line {
    std::size_t from = 0;  ///< places in `nodes`
    std::size_t to = 0;
    bool two_way = false;
    std::string fault{};  ///< who does not fit; empty unless it is dropped
  };

  LaneLines(const Sheet& sheet, const Scene& scene) {
    const std::vector<Scene::Lanes>& all = scene.roadmaps;
    for (auto next = all.begin(); next != all.end(); ++next) {
      const auto is_same = [&](const Scene::Lanes& other) {
        return other.roadmap == next->roadmap;
      };
      if (std::any_of(all.begin(), next, is_same)) continue;
      std::map<std::size_t, std::string> misfits;  // by lane
      for (const Scene::Lanes& other : all) {
        if (!is_same(other)) continue;
        for (const std::size_t lane : other.dropped) {
          std::string& names = misfits[lane];
          names += names.empty() ? "no room for " : ", ";
          names += other.robot.empty() ? "a robot" : other.robot;
        }
      }
      add(sheet, next->roadmap, misfits);
    }
  }

  std::vector<Point> nodes;  ///< on the sheet; those of a roadmap that share a spot are one
  std::vector<Line> lines;

 private:
  /// Opposite lanes stay apart if they are dropped for different robots.
  void add(const Sheet& sheet, const Roadmap& roadmap,
           const std::map<std::size_t, std::string>& misfits) {
    std::map<std::pair<double, double>, std::size_t> spots;
    std::vector<std::size_t> spot_of;
    spot_of.reserve(roadmap.nodes.size());
    for (const Roadmap::Node& node : roadmap.nodes) {
      const auto [spot, is_new] = spots.try_emplace({node.at.x, node.at.y}, nodes.size());
      if (is_new) nodes.push_back(sheet.place(node.at));
      spot_of.push_back(spot->second);
    }
    std::map<std::tuple<std::size_t, std::size_t, std::string_view>, std::size_t> known;
    for (std::size_t lane = 0; lane < roadmap.lanes.size(); ++lane) {
      const std::size_t from = spot_of[roadmap.lanes[lane].from];
      const std::size_t to = spot_of[roadmap.lanes[lane].to];
      const auto misfit = misfits.find(lane);
      const std::string_view fault = misfit == misfits.end() ? std::string_view() : misfit->second;
      const auto [line, is_new] =
          known.try_emplace({std::min(from, to), std::max(from, to), fault}, lines.size());
      if (is_new) lines.push_back({from, to, false, std::string(fault)});
      if (lines[line->second].from != from) lines[line->second].two_way = true;
    }
  }
};

}  // namespace mamp::detail
