// The same problem in another planner's terms, or theirs in ours.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "common/files.hpp"
#include "mamp/graphs/pose.hpp"
#include "mamp/io/libraries/yaml_cpp.hpp"
#include "mamp/io/movingai_map.hpp"
#include "mamp/io/movingai_scenario.hpp"
#include "mamp/io/text/yaml.hpp"
#include "options.hpp"

namespace mamp::bench {

/// The task file of CBS--PrioritizedPlanning--MP for a scenario: ECBS with SCIPP and the exact
/// heuristic, for a disc of radius 0.4 with 8 neighbours and 1000 ticks a second.
inline fs::path octile_task(const Job& job, const fs::path& folder) {
  const Map map = io::read_movingai_map(job.map);
  std::string agents;
  std::size_t count = 0;
  for (const io::ScenarioRow& row : io::read_movingai_scenario(job.scenario, map)) {
    if (count == job.agents) break;
    agents += fmt::format("<agent id='{}' start_i='{}' start_j='{}' goal_i='{}' goal_j='{}'/>\n",
                          count++, row.start_y, row.start_x, row.goal_y, row.goal_x);
  }
  write_text(folder / "agents-1.xml", "<root>\n" + agents + "</root>\n");
  std::string rows;
  for (int y = 0; y < map.occupancy.height(); ++y) {
    rows += "<row>";
    for (int x = 0; x < map.occupancy.width(); ++x) {
      rows += fmt::format("{}{}", x == 0 ? "" : " ", map.occupancy.blocked(x, y) ? 1 : 0);
    }
    rows += "</row>\n";
  }
  // Unless the range begins at the full count, only the last agent gets the exact heuristic.
  return write_text(
      folder / "task.xml",
      fmt::format(
          "<root><map><grid width='{}' height='{}'>\n{}</grid></map>\n"
          "<algorithm><planner>ecbs</planner><low_level>scipp</low_level>"
          "<with_perfect_h>true</with_perfect_h><focal_w>{}</focal_w>"
          "<mp_type>2k_neigh</mp_type><neigh_degree>3</neigh_degree><scale>1</scale>"
          "<agent_size>0.4</agent_size><time_resolution>1000</time_resolution></algorithm>\n"
          "<options><agents_file><![CDATA[{}]]></agents_file><agents_range min='{}' max='{}'/>"
          "<maxtime>{:.0f}</maxtime><single_execution>true</single_execution>"
          "<pointwise_output>false</pointwise_output></options></root>\n",
          map.occupancy.width(), map.occupancy.height(), rows, job.w, (folder / "agents").string(),
          job.agents, job.agents, (job.time_limit + 1) * 1000));
}

/// A CL-CBS instance, with the car of that project's config.yaml. Lengths are metres.
class CarInstance {
 public:
  explicit CarInstance(const fs::path& file) {
    const detail::Document document = detail::read_yaml(file, detail::scan_yaml);
    const detail::Element map = document.root().at("map");
    const auto size = map.at("dimensions").numbers(2, 2, "[width, height]");
    columns_ = static_cast<int>(std::clamp(size[0] + 2 * border, 0.0, 2000.0) / resolution) + 1;
    rows_ = static_cast<int>(std::clamp(size[1] + 2 * border, 0.0, 2000.0) / resolution) + 1;
    for (const detail::Element& obstacle : map.at("obstacles").items()) {
      const auto at = obstacle.numbers(2, 2, "[x, y]");
      if (at[0] >= 0) obstacles_.push_back({at[0], at[1]});  // an empty map lists [-1, -1]
    }
    for (const detail::Element& agent : document.root().at("agents").items()) {
      for (const char* end : {"start", "goal"}) {
        const auto pose = agent.at(end).numbers(3, 3, "[x, y, yaw]");
        ends_.push_back({pose[0], pose[1], -pose[2]});  // its yaw is clockwise
      }
    }
  }

  /// Writes our problem file and its map. At 1 m/s a cost in seconds is CL-CBS's flowtime.
  [[nodiscard]] fs::path write(const fs::path& folder) const {
    write_text(folder / "cars.pgm", image());
    write_text(folder / "cars-map.yaml",
               fmt::format("image: cars.pgm\nresolution: {0}\norigin: [{1}, {1}, 0]\nnegate: 0\n"
                           "occupied_thresh: 0.65\nfree_thresh: 0.196\n",
                           resolution, -border - resolution / 2));
    std::string text = fmt::format(
        "map: cars-map.yaml\nrobots:\n  car:\n"
        "    primitives: {{model: ackermann, resolution: {0}, turning_radius: 3, headings: 16}}\n"
        "    footprint: [[{1}, {3}], [{1}, -{3}], [-{2}, -{3}], [-{2}, {3}]]\n"
        "    speed: 1\n    turn_rate: 1\n    reverse: true\nagents:\n",
        resolution, ahead, behind, half_width);
    const auto listed = [](Pose pose) {
      return fmt::format("[{}, {}, {}]", pose.x, pose.y, pose.angle);
    };
    for (std::size_t i = 0; i < ends_.size(); i += 2) {
      text += fmt::format("  - {{robot: car, start: {}, goal: {}}}\n", listed(ends_[i]),
                          listed(ends_[i + 1]));
    }
    return write_text(folder / "cars.yaml", text);
  }

 private:
  static constexpr double ahead = 2;
  static constexpr double behind = 1;
  static constexpr double half_width = 1;
  static constexpr double obstacle_radius = 0.8;
  static constexpr double resolution = 0.5;  // whole metres are cell centres
  // CL-CBS keeps only the reference point in bounds, and the body reaches 1 m or more beyond that.
  static constexpr double border = 1;

  /// A cell reaches half its side beyond its centre, so the blocked ones reach to the radius.
  [[nodiscard]] bool blocked(Point centre) const {
    return std::any_of(obstacles_.begin(), obstacles_.end(), [&](Point obstacle) {
      return std::hypot(obstacle.x - centre.x, obstacle.y - centre.y) + resolution / 2 <
             obstacle_radius;
    });
  }

  [[nodiscard]] std::string image() const {
    std::string pixels = fmt::format("P5\n{} {}\n255\n", columns_, rows_);
    for (int row = rows_ - 1; row >= 0; --row) {
      for (int column = 0; column < columns_; ++column) {
        pixels +=
            blocked({column * resolution - border, row * resolution - border}) ? '\0' : '\xFE';
      }
    }
    return pixels;
  }

  int columns_ = 0;
  int rows_ = 0;
  std::vector<Point> obstacles_;
  std::vector<Pose> ends_;  // each agent's start, then its goal
};

}  // namespace mamp::bench
