// Samples a plan's trajectories into rows.
#pragma once

#include <fmt/format.h>

#include <filesystem>
#include <string>
#include <string_view>

#include "mamp/io/plan_csv.hpp"
#include "mamp/io/stored_plan.hpp"
#include "mamp/io/text/decimal.hpp"
#include "mamp/io/text/text.hpp"
#include "mamp/io/text/write_file.hpp"

namespace mamp {
namespace detail {

MAMP_DECL std::string csv_field(std::string text) {
  if (trimmed(text).find_first_of("=+-@") == 0) text.insert(0, 1, '\'');
  if (text.find_first_of(",;\"\t\r\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

inline std::string csv_text(const io::StoredPlan& plan, double period) {
  if (!is_positive(period)) {
    throw Error("period", fmt::format("must be a positive number of seconds, not {}", period));
  }
  double rows = 0;
  for (const io::StoredAgent& agent : plan.agents) rows += agent.trajectory.duration() / period + 1;
  if (rows > static_cast<double>(max_samples)) {
    throw Error("period", fmt::format("{:g} s gives {:.3g} rows of CSV; the limit is {}", period,
                                      rows, max_samples));
  }
  std::string text = std::string(csv_header) + '\n';
  for (const io::StoredAgent& agent : plan.agents) {
    if (agent.trajectory.waypoints.empty()) throw Error(agent.name, "has no trajectory to sample");
    const std::string name = csv_field(agent.name) + ',';
    for (Waypoint at : agent.trajectory.sample(period)) {
      at.pose.angle = wrapped(at.pose.angle);
      text += name;
      append_waypoint(text, at);
      text += '\n';
    }
  }
  return text;
}

}  // namespace detail

namespace io {

MAMP_DECL void write_csv(const std::filesystem::path& path, const StoredPlan& plan, double period) {
  detail::write_file(path, detail::csv_text(plan, period));
}

}  // namespace io
}  // namespace mamp
