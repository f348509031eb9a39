// The stops of all agents by their place, so that one which many share is drawn once.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "mamp/view/parts/sheet.hpp"
#include "mamp/view/scene.hpp"

namespace mamp::detail {

struct Station {
  Point at{};  ///< in map coordinates
  /// For each agent that stops here, which of its stops these are, from 1.
  std::map<std::size_t, std::vector<std::size_t>> visits{};
  std::string fault{};     ///< of the first stop that is misplaced here, with its agent's name
  double fault_reach = 0;  ///< that agent's radius, in cells

  [[nodiscard]] bool shared() const { return visits.size() > 1; }

  [[nodiscard]] std::string_view colour() const {
    return shared() ? "#334155" : agent_colour(visits.begin()->first);
  }
};

inline std::vector<Station> stations(const Sheet& sheet, const Scene& scene) {
  std::vector<Station> all;
  std::map<std::string, std::size_t> by_place;
  for (std::size_t number = 0; number < scene.agents.size(); ++number) {
    const Scene::Agent& agent = scene.agents[number];
    for (std::size_t i = 0; i < agent.stops.size(); ++i) {
      const Scene::Stop& stop = agent.stops[i];
      const auto [found, is_new] = by_place.emplace(sheet.line({sheet.place(stop.at)}), all.size());
      if (is_new) all.push_back({stop.at});
      Station& station = all[found->second];
      station.visits[number].push_back(i + 1);
      if (stop.fault.empty() || !station.fault.empty()) continue;
      station.fault = fmt::format("{}: stop {} {}", agent.name, i + 1, stop.fault);
      station.fault_reach = sheet.length(agent.footprint.radius());
    }
  }
  return all;
}

/// Such as "2, 5", and cut short after three.
inline std::string stop_numbers(const std::vector<std::size_t>& numbers) {
  std::string text;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (i == 3) return text + "...";
    text += fmt::format("{}{}", i == 0 ? "" : ", ", numbers[i]);
  }
  return text;
}

}  // namespace mamp::detail
