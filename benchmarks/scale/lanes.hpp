// Lanes: how time and memory grow with a roadmap, and which fleets Nav2's route graphs can take.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "mamp/io/roadmap_file.hpp"
#include "mamp/support/random.hpp"
#include "scale/suite.hpp"

namespace mamp::bench {

/// The keys of a problem file for a fleet of discs between nodes drawn at random, of which no two
/// starts or goals are so near that they might share a cell. Empty if the nodes run out.
inline std::string fleet_on(const fs::path& file, const std::vector<Point>& nodes,
                            std::size_t robots, detail::Random& random) {
  constexpr double apart = 0.6;
  std::array<std::vector<Point>, 2> ends;
  for (std::vector<Point>& taken : ends) {
    std::vector<Point> drawn = nodes;
    random.shuffle(drawn.begin(), drawn.end());
    for (const Point node : drawn) {
      const auto is_near = [&](Point at) {
        return std::hypot(at.x - node.x, at.y - node.y) < apart;
      };
      if (taken.size() < robots && std::none_of(taken.begin(), taken.end(), is_near)) {
        taken.push_back(node);
      }
    }
    if (taken.size() < robots) return {};
  }
  std::string text = fmt::format(
      "robots:\n  agv: {{roadmap: {}, radius: 0.22, speed: 0.8, turn_rate: 1}}\nagents:\n",
      yaml_path(file));
  for (std::size_t i = 0; i < robots; ++i) {
    text += fmt::format("  - {{robot: agv, start: [{}, {}, 0], goal: [{}, {}]}}\n", ends[0][i].x,
                        ends[0][i].y, ends[1][i].x, ends[1][i].y);
  }
  return text;
}

/// Writes a square of crossings about 3 m apart, with lanes both ways. Returns where they are.
inline std::vector<Point> write_streets(const fs::path& file, std::size_t side,
                                        detail::Random& random) {
  std::vector<Point> crossings;
  std::vector<std::string> nodes;
  std::vector<std::string> lanes;
  const auto jittered = [&](std::size_t street) {
    return static_cast<double>(300 * street + random.below<std::size_t>(100)) / 100;
  };
  for (std::size_t i = 0; i < side * side; ++i) {
    const Point at = crossings.emplace_back(Point{jittered(i % side), jittered(i / side)});
    nodes.push_back(fmt::format(R"({{"name":"{}","at":[{},{}]}})", i, at.x, at.y));
    const auto join = [&](std::size_t other) {
      lanes.push_back(fmt::format(R"({{"from":"{}","to":"{}","two_way":true}})", other, i));
    };
    if (i % side > 0) join(i - 1);
    if (i >= side) join(i - side);
  }
  write_text(file, fmt::format("{{\"nodes\":[\n{}],\"lanes\":[\n{}]}}\n", fmt::join(nodes, ",\n"),
                               fmt::join(lanes, ",\n")));
  return crossings;
}

inline void show_lane_growth(Suite& suite) {
  constexpr std::size_t robots = 20;
  std::vector<std::size_t> sides{16, 51, 159, 501};
  sides.resize(suite.capped(sides.size()));
  Table table({"lanes", "robots", "status", "total s", "set-up s", "heuristics s", "peak MiB",
               "µs a lane", "KiB a lane"});
  for (const std::size_t side : sides) {
    detail::Random random(suite.seed());
    const std::size_t lanes = 4 * side * (side - 1);
    const fs::path streets = suite.inputs() / fmt::format("streets-{}.json", lanes);
    const std::vector<Point> crossings = write_streets(streets, side, random);
    const fs::path problem = write_text(fs::path(streets).replace_extension("yaml"),
                                        fleet_on(streets, crossings, robots, random));
    const Measurement run = suite.measure(Job{.problem = problem.string(), .w = 1.2});
    const auto count = static_cast<double>(lanes);
    table.add(lanes, robots, run.status, rounded(run.seconds), rounded(run.setup_seconds),
              rounded(run.heuristic_seconds), fixed(run.peak_mib, 0),
              fixed(1e6 * run.seconds / count, 0), fixed(1024 * run.peak_mib / count, 1));
  }
  suite.show(fmt::format("Streets of seed {}, at w = 1.2.\n\n{}", suite.seed(), table.markdown()));
}

/// A route graph of Nav2, and the fleet of the shared problem on it.
struct LaneSite {
  const char* name;
  std::size_t robots;
  std::size_t more;  ///< in each further row
};

/// For first plans. They are fewer than `draws` if the nodes run out.
inline std::vector<Job> draw_fleets(const Suite& suite, const char* site, std::size_t robots,
                                    std::size_t draws, double limit) {
  const fs::path graph = suite.shared(fmt::format("data/nav2/graphs/{}_graph.geojson", site));
  const fs::path map = suite.shared(fmt::format("data/nav2/maps/{}.yaml", site));
  std::vector<Point> nodes;
  for (const Roadmap::Node& node : io::read_roadmap(graph).nodes) nodes.push_back(node.at);
  detail::Random random(suite.seed());
  std::vector<Job> jobs;
  for (std::size_t draw = 1; draw <= suite.capped(draws); ++draw) {
    const std::string fleet = fleet_on(graph, nodes, robots, random);
    if (fleet.empty()) break;
    const fs::path file =
        write_text(suite.inputs() / fmt::format("{}-lanes-{}-{:02}.yaml", site, robots, draw),
                   fmt::format("map: {}\n{}", yaml_path(map), fleet));
    jobs.push_back({.problem = file.string(), .time_limit = limit, .proof_time = 0});
  }
  return jobs;
}

inline void show_lane_fleets(Suite& suite) {
  if (!suite.has_shared()) return suite.show("Skipped: Nav2's route graphs need --shared.\n\n");
  constexpr double limit = 5;
  constexpr double proving = 10;
  Table given({"problem", "first plan s", "its cost / bound", "cost / bound later"});
  Table drawn({"site", "robots", "with a plan", "within 1 s", "median s", "median cost / bound"});
  for (const LaneSite& site : {LaneSite{"depot", 10, 5}, LaneSite{"warehouse", 24, 8}}) {
    const std::string name = fmt::format("{}-lanes-{}", site.name, site.robots);
    const std::string file = suite.shared("problems/sites/" + name + ".yaml").string();
    const Measurement first = suite.measure(Job{.problem = file, .proof_time = 0});
    const Measurement later =
        suite.measure(Job{.problem = file, .w = 1, .time_limit = proving, .proof_time = proving});
    given.add(name, rounded(first.process_seconds), fixed(first.ratio(), 2),
              fixed(later.ratio(), 2));
    for (std::size_t robots = site.robots;; robots += site.more) {
      Sample sample;
      const std::size_t draws = robots == site.robots ? 25 : 10;
      for (const Job& job : draw_fleets(suite, site.name, robots, draws, limit)) {
        sample.runs.push_back(suite.measure(job));
      }
      std::vector<double> seconds;
      for (const Measurement& run : sample.runs) {
        if (run.has_plan()) seconds.push_back(run.process_seconds);
      }
      const auto quick =
          std::count_if(seconds.begin(), seconds.end(), [](double s) { return s <= 1; });
      drawn.add(site.name, robots, sample.planned(), quick, rounded(median(seconds)),
                fixed(median(sample.each(&Measurement::ratio)), 2));
      if (2 * seconds.size() <= sample.runs.size()) break;
    }
  }
  suite.show(fmt::format("Whole processes. Later is after {} s at w = 1.\n\n{}",
                         suite.limit(proving), given.markdown()));
  suite.show(fmt::format("Draws of seed {}, to the first plan within {} s.\n\n{}", suite.seed(),
                         suite.limit(limit), drawn.markdown()));
}

}  // namespace mamp::bench
