// The scene as the JSON that the page plays, and the page put together.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>

#include "mamp/view/html.hpp"
#include "mamp/view/page/controls.hpp"
#include "mamp/view/page/details.hpp"
#include "mamp/view/page/drawing.hpp"
#include "mamp/view/page/lanes.hpp"
#include "mamp/view/page/markup.hpp"
#include "mamp/view/page/rounds.hpp"
#include "mamp/view/page/style.hpp"
#include "mamp/view/parts/escape.hpp"
#include "mamp/view/parts/lane_lines.hpp"
#include "mamp/view/parts/outline.hpp"
#include "mamp/view/parts/sheet.hpp"
#include "mamp/view/parts/stations.hpp"
#include "mamp/view/parts/track.hpp"
#include "mamp/view/parts/zone_shape.hpp"
#include "mamp/view/scene.hpp"

namespace mamp {
namespace detail {

template <class Range, class Write>
std::string script_array(const Range& items, Write write) {
  std::string text = "[";
  for (const auto& item : items) {
    if (text.size() > 1) text += ',';
    text += write(item);
  }
  return text + ']';
}

inline std::string script_seconds(std::optional<double> seconds) {
  return seconds && std::isfinite(*seconds) ? rounded(*seconds, 6) : "null";
}

inline std::string script_pose(const Sheet& sheet, Pose on_sheet) {
  return fmt::format("{},{},{}", sheet.number(on_sheet.x), sheet.number(on_sheet.y),
                     sheet.number(on_sheet.angle));
}

inline std::string script_point(const Sheet& sheet, Point on_sheet) {
  return fmt::format("[{},{}]", sheet.number(on_sheet.x), sheet.number(on_sheet.y));
}

inline std::string script_agent(const Sheet& sheet, const Scene::Agent& agent, std::size_t number) {
  const double radius = sheet.length(agent.footprint.radius());
  const auto waypoint = [&](const Waypoint& at) {
    return script_seconds(at.seconds) + ',' + script_pose(sheet, at.pose);
  };
  const auto wait = [](const auto& during) {
    return fmt::format("[{},{}]", script_seconds(during.first), script_seconds(during.second));
  };
  const auto corner = [&](Point at) { return script_point(sheet, at); };
  const auto stop = [&](const Scene::Stop& next) {
    return fmt::format(R"({{"at":{},"arrive":{},"leave":{},"fault":{}}})",
                       script_point(sheet, sheet.place(next.at)), script_seconds(next.arrive),
                       script_seconds(next.leave), script_string(next.fault));
  };
  const auto awaited = [](const Scene::Wait& next) {
    return fmt::format("[{},{},{}]", next.agent, script_seconds(next.from),
                       script_seconds(next.until));
  };
  return fmt::format(
      R"({{"name":{},"kind":{},"colour":"{}","radius":{},"corners":{},"body":"{}","arrow":"{}",)"
      R"("start":[{}],"goal":[{}],"anyGoalHeading":{},"startFault":{},"goalFault":{},)"
      R"("planned":{},"waits":{},"stops":{},"waitsFor":{},"gone":{},"track":{}}})",
      script_string(agent.name), script_string(agent.kind), agent_colour(number),
      sheet.number(radius), script_array(sheet.corners(agent.footprint), corner),
      sheet.body(agent.footprint), agent.has_heading ? sheet.arrow(agent.footprint) : "",
      script_pose(sheet, sheet.place(agent.start)), script_pose(sheet, sheet.place(agent.goal)),
      agent.any_goal_heading, script_string(agent.start_fault), script_string(agent.goal_fault),
      !agent.trajectory.waypoints.empty(), script_array(waits(agent.trajectory), wait),
      script_array(agent.stops, stop), script_array(agent.waits_for, awaited),
      script_seconds(agent.gone),
      script_array(track(sheet, agent, std::min(radius, 1.0) / 200), waypoint));
}

inline std::string script_lanes(const Sheet& sheet, const Scene& scene) {
  const LaneLines lanes(sheet, scene);
  const auto node = [&](Point at) { return script_point(sheet, at); };
  const auto line = [](const LaneLines::Line& next) {
    return fmt::format("[{},{},{:d}{}]", next.from, next.to, next.two_way,
                       next.fault.empty() ? "" : ',' + script_string(next.fault));
  };
  return fmt::format(R"({{"nodes":{},"lines":{}}})", script_array(lanes.nodes, node),
                     script_array(lanes.lines, line));
}

/// The scene as the page's script reads it: JSON, in the coordinates of a Sheet.
inline std::string script_scene(const Scene& scene) {
  const Map& map = scene.map;
  const Sheet sheet(map, 3);
  const Bounds bounds = sheet.bounds(scene);
  std::size_t number = 0;
  const auto agent = [&](const Scene::Agent& next) {
    return '\n' + script_agent(sheet, next, number++);
  };
  const auto closure = [&](const Scene::Closure& next) {
    return fmt::format(R"({{"area":"{}","from":{},"until":{}}})", sheet.area(next.corners),
                       script_seconds(next.from), script_seconds(next.until));
  };
  const auto zone = [&](const Zone& next) {
    const ZoneShape shape(sheet, next, map.in_cells);
    return fmt::format(
        R"({{"area":"{}","matrix":[{}],"colour":"{}","label":"{}","at":[{}],"arrow":"{}"}})",
        shape.area, shape.matrix, shape.colour, shape.label,
        script_pose(sheet, {shape.middle.x, shape.middle.y, shape.angle.value_or(0)}),
        shape.angle ? ZoneShape::arrow : "");
  };
  const auto station = [&](const Station& next) {
    return fmt::format(R"({{"at":{},"colour":"{}","fault":{},"radius":{}}})",
                       script_point(sheet, sheet.place(next.at)), next.colour(),
                       script_string(next.fault), sheet.number(next.fault_reach));
  };
  return fmt::format(
      R"({{"title":{},"status":{},"cost":{},"lowerBound":{},"bounds":[{},{},{},{}],)"
      R"("map":{{"width":{},"height":{},"origin":[{},{}],"resolution":{},"inCells":{},)"
      R"("flip":{},"matrix":[{}],"floor":"{}"}},"zones":{},"closures":{},)"
      R"("lanes":{},"stations":{},"agents":{}}})",
      script_string(scene.title), script_string(scene.status), script_seconds(scene.cost),
      script_seconds(scene.lower_bound), bounds.low.x, bounds.low.y, bounds.high.x, bounds.high.y,
      map.occupancy.width(), map.occupancy.height(), map.origin.x, map.origin.y, map.resolution,
      map.in_cells, sheet.flip(), sheet.grid_matrix(map), free_space_outline(map.occupancy),
      script_array(scene.zones, zone), script_array(scene.closures, closure),
      script_lanes(sheet, scene), script_array(stations(sheet, scene), station),
      script_array(scene.agents, agent));
}

}  // namespace detail

MAMP_DECL std::string to_html(const Scene& scene) {
  detail::check_scene(scene);
  return fmt::format(
      detail::page_markup, fmt::arg("style", detail::page_style),
      fmt::arg("scene", detail::script_scene(scene)), fmt::arg("drawing", detail::page_drawing),
      fmt::arg("lanes", detail::page_lanes), fmt::arg("rounds", detail::page_rounds),
      fmt::arg("details", detail::page_details), fmt::arg("controls", detail::page_controls));
}

}  // namespace mamp
