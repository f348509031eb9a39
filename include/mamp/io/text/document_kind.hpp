// YAML and JSON files that turn up in place of the one that was wanted, known by their keys.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "mamp/io/text/document.hpp"
#include "mamp/model/error.hpp"

namespace mamp::detail {

inline bool holds_ros_parameters(const Element& keys, int depth) {
  if (!keys.is_mapping() || depth == 0) return false;
  const auto entries = keys.entries();
  return std::any_of(entries.begin(), entries.end(), [&](const auto& entry) {
    return entry.first == "ros__parameters" || holds_ros_parameters(entry.second, depth - 1);
  });
}

/// For a document that lacks the keys of what is `wanted`: "a problem", say. Throws if it has
/// those of another kind.
inline void refuse_known_document(const Element& root, std::string_view wanted) {
  struct Kind {
    std::array<std::string_view, 2> keys;
    std::string_view name;
    std::string_view advice = "mamp does not read those";
  };
  static constexpr auto kinds = std::to_array<Kind>({
      {{"format", "status"}, "a plan", "'mamp check' and 'mamp view' take it after its problem"},
      {{"map", "agents"}, "a problem", "'mamp solve' takes it"},
      {{"graphs", "agents"}, "a problem", "'mamp solve' takes it"},
      {{"image", "resolution"}, "a ROS map", "name it in a problem file, as 'map'"},
      {{"lattice_metadata", "primitives"}, "a Nav2 lattice", "name it as a robot's 'primitives'"},
      {{"primitives", "primitives"}, "a robot", "name it under a problem's 'robots'"},
      {{"schedule", "schedule"}, "a schedule of libMultiRobotPlanning or CL-CBS"},
      {{"roadmap", "agents"}, "a roadmap file of libMultiRobotPlanning"},
      {{"environment", "robots"}, "an instance of db-CBS or Dynobench"},
      {{"mapFile", "agentFile"},
       "an instance of the League of Robot Runners",
       "the benchmark mamp-errands runs it"},
      {{"type", "features"},
       "GeoJSON, such as a Nav2 route graph",
       "name it as a robot's 'roadmap'"},
      {{"nodes", "lanes"}, "a roadmap", "name it as a robot's 'roadmap'"},
      {{"roadmap", "speed"}, "a robot", "name it under a problem's 'robots'"},
      {{"levels", "lifts"}, "an Open-RMF building"},
  });
  if (!root.is_mapping()) return;
  const auto refuse = [&](const Kind& kind) {
    throw Error(root.file(), "",
                fmt::format("this is {}, not {}; {}", kind.name, wanted, kind.advice));
  };
  for (const Kind& kind : kinds) {
    if (kind.name != wanted && root.find(kind.keys[0]) && root.find(kind.keys[1])) refuse(kind);
  }
  if (holds_ros_parameters(root, 3)) refuse({{}, "a ROS 2 parameter file"});
}

}  // namespace mamp::detail
