// What `mamp view` draws. It starts from the draft, which may have a start in a wall.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "mamp/io/plan_check.hpp"
#include "mamp/io/problem_file.hpp"
#include "mamp/io/problems/grid_builder.hpp"
#include "mamp/io/problems/planar_graphs.hpp"
#include "mamp/io/problems/ticks.hpp"
#include "mamp/io/stored_plan.hpp"
#include "mamp/view/parts/timing.hpp"
#include "mamp/view/scene.hpp"

namespace mamp::cli {

using PlanarGraph =
    std::variant<std::shared_ptr<const PlanarLattice>, std::shared_ptr<const RoadmapGraph>>;

/// One for each kind of robot, or none if the robots are grid4.
inline std::vector<PlanarGraph> planar_graphs(const detail::ProblemDraft& draft) {
  detail::PlanarGraphs<PlanarLattice> lattices(draft);
  detail::PlanarGraphs<RoadmapGraph> roadmaps(draft);
  std::vector<PlanarGraph> graphs;
  for (const detail::RobotKind& kind : draft.kinds) {
    if (kind.roadmap) {
      graphs.emplace_back(roadmaps.of(kind));
    } else if (kind.robot) {
      graphs.emplace_back(lattices.of(kind));
    }
  }
  return graphs;
}

/// Moves `pose` to where the solver would have it. If the robot does not fit there, it stays, and
/// the result says why. A robot without a graph is grid4.
inline std::string place(Pose& pose, bool any_heading, const Map& map, const PlanarGraph* graph) {
  try {
    const auto snap = [&](const auto& own) {
      return own->pose(detail::place_on(*own, map, pose, any_heading).states.front());
    };
    pose = graph != nullptr ? std::visit(snap, *graph)
                            : trajectory(map, {detail::snap_to_cell(map, pose)}).pose_at(0);
    return {};
  } catch (const Error& error) {
    return "at " + error.cause();
  }
}

inline Scene::Agent scene_agent(const detail::ProblemDraft& draft, const detail::AgentDraft& agent,
                                const PlanarGraph* graph) {
  const Map& map = *draft.map;
  const detail::RobotKind& kind = draft.kinds[agent.kind];
  Scene::Agent drawn{
      .name = agent.name,
      .kind = kind.name,
      .footprint = kind.robot ? kind.robot->footprint : Footprint::disc(0.4 * map.resolution),
      .start = agent.start.pose,
      .goal = agent.goal.pose,
      .any_goal_heading = !agent.goal.has_heading,
      .has_heading = kind.robot.has_value()};
  drawn.start_fault = place(drawn.start, false, map, graph);
  drawn.goal_fault = place(drawn.goal, drawn.any_goal_heading, map, graph);
  for (const detail::StopDraft& stop : agent.stops) {
    Pose pose = stop.at.pose;
    const std::string fault = place(pose, !stop.at.has_heading, map, graph);
    drawn.stops.push_back({.at = detail::point_of(pose), .fault = fault});
  }
  if (agent.vanish) {  // at its release at the earliest; add_plan knows the rest
    drawn.gone = static_cast<double>(detail::to_ticks(agent.release, draft)) /
                 static_cast<double>(draft.ticks_per_second);
  }
  return drawn;
}

inline Scene problem_scene(const detail::ProblemDraft& draft) {
  Scene scene{.map = *draft.map, .title = std::filesystem::path(draft.file).stem().string()};
  scene.zones = draft.zones;
  const std::vector<PlanarGraph> graphs = planar_graphs(draft);
  for (const detail::AgentDraft& agent : draft.agents) {
    scene.agents.push_back(
        scene_agent(draft, agent, graphs.empty() ? nullptr : &graphs[agent.kind]));
  }
  for (std::size_t kind = 0; kind < graphs.size(); ++kind) {
    if (const auto* graph = std::get_if<std::shared_ptr<const RoadmapGraph>>(&graphs[kind])) {
      scene.roadmaps.push_back(
          {(*graph)->roadmap(), (*graph)->dropped_lanes(), draft.kinds[kind].name});
    }
  }
  for (const detail::Closure& closure : draft.closures) {
    scene.closures.push_back({closure.area.corners(), closure.from});
    if (closure.until) scene.closures.back().until = *closure.until;
  }
  return scene;
}

/// A plan that collides is drawn as it is; one for other agents or robots is refused.
inline void add_plan(Scene& scene, const io::StoredPlan& plan, const std::string& file) {
  const auto seconds = [&](Tick ticks) {
    return static_cast<double>(ticks) / static_cast<double>(plan.ticks_per_second);
  };
  scene.status = to_string(plan.status);
  if (plan.agents.empty()) return;
  if (plan.agents.size() != scene.agents.size()) {
    throw Error(file, "agents",
                fmt::format("the plan has {} and the problem {}; give the same -k as to solve",
                            plan.agents.size(), scene.agents.size()));
  }
  scene.cost = seconds(plan.cost);
  scene.lower_bound = seconds(plan.lower_bound);
  std::vector<detail::StepEnds> ends;
  ends.reserve(plan.agents.size());
  for (const io::StoredAgent& agent : plan.agents) ends.push_back(detail::step_ends(agent.steps));
  for (std::size_t i = 0; i < plan.agents.size(); ++i) {
    const io::StoredAgent& agent = plan.agents[i];
    const auto refuse = [&](const std::string& cause) {
      throw Error(file, fmt::format("agents[{}]", i), cause);
    };
    if (agent.name != scene.agents[i].name) {
      refuse(detail::misnamed(agent.name, scene.agents[i].name));
    }
    if (agent.trajectory.waypoints.empty()) refuse("has no trajectory");
    Scene::Agent& drawn = scene.agents[i];
    drawn.trajectory = agent.trajectory;
    detail::add_times(drawn, agent, ends, static_cast<double>(plan.ticks_per_second));
    const Tick last_leave = agent.stops.empty() ? 0 : agent.stops.back().end;
    drawn.gone = std::max({drawn.gone, seconds(agent.arrival), seconds(last_leave)});
  }
}

}  // namespace mamp::cli
