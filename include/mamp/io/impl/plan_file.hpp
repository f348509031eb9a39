// Writes and reads the keys of a plan file.
#pragma once

#include <fmt/format.h>

#include <array>
#include <cstddef>
#include <exception>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <limits>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "mamp/io/plan_file.hpp"
#include "mamp/io/stored_plan.hpp"
#include "mamp/io/text/decimal.hpp"
#include "mamp/io/text/document_kind.hpp"
#include "mamp/io/text/json.hpp"
#include "mamp/io/text/write_file.hpp"

namespace mamp {
namespace detail {

inline constexpr std::string_view plan_format = "mamp-plan";

/// Rises only if a key changes its meaning. A reader skips the keys that it does not know.
inline constexpr int plan_version = 1;

/// A no-break space is escaped, because reading may take a bare one for a space.
inline std::string json_string(const std::string& text) {
  std::string json =
      nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  for (std::size_t at = 0; (at = json.find("\xC2\xA0", at)) != std::string::npos;) {
    json.replace(at, 2, "\\u00a0");
  }
  return json;
}

inline std::string plan_head(const io::StoredPlan& plan) {
  const Statistics& counts = plan.statistics;
  return fmt::format(
      R"({{"format": "{}", "version": {}, "status": "{}", "ticks_per_second": {},
 "cost": {}, "lower_bound": {}, "makespan": {}, "reason": {},{}
 "seconds": {{"total": {}, "setup": {}, "heuristics": {}, "search": {}}},
 "statistics": {{"high_level_expansions": {}, "low_level_searches": {}, )"
      R"("low_level_expansions": {}, "repairs": {}, "peak_memory": {}}},
 "agents": [)",
      plan_format, plan_version, to_string(plan.status), plan.ticks_per_second, plan.cost,
      plan.lower_bound, plan.makespan, json_string(plan.reason),
      plan.driven ? R"( "driven": true,)" : "", decimal(counts.total_seconds),
      decimal(counts.setup_seconds), decimal(counts.heuristic_seconds),
      decimal(counts.search_seconds), counts.high_level_expansions, counts.low_level_searches,
      counts.low_level_expansions, counts.repairs, counts.peak_memory);
}

/// Nothing if there are none.
template <class Pair>
void append_pairs(std::string& text, const char* opening, const std::vector<Pair>& pairs) {
  for (const Pair& pair : pairs) {
    const auto& [first, second] = pair;
    text += fmt::format("{}[{},{}]", &pair == &pairs.front() ? opening : ",", first, second);
  }
  if (!pairs.empty()) text += ']';
}

inline void append_agent(std::string& text, const io::StoredAgent& agent) {
  text += fmt::format(R"({{"name": {}, "arrival": {}, "steps": [)", json_string(agent.name),
                      agent.arrival);
  for (const io::StoredStep& step : agent.steps) {
    if (&step != &agent.steps.front()) text += ',';
    text += R"({"motion":)";
    append_integer(text, step.motion);
    text += R"(,"depart":)";
    append_integer(text, step.depart);
    text += R"(,"arrive":)";
    append_integer(text, step.arrive);
    if (step.speed != 0) text += fmt::format(R"(,"speed":{:.9g})", step.speed);
    if (!step.node.empty()) text += R"(,"node":)" + json_string(step.node);
    if (!step.lane.empty()) text += R"(,"lane":)" + json_string(step.lane);
    append_pairs(text, R"(,"waits_for":[)", step.waits_for);
    text += '}';
  }
  text += ']';
  append_pairs(text, R"(, "stops": [)", agent.stops);
  const std::vector<Waypoint>& waypoints = agent.trajectory.waypoints;
  if (!waypoints.empty()) text += R"(, "trajectory": [)";
  for (const Waypoint& at : waypoints) {
    if (&at != &waypoints.front()) text += ',';
    text += '[';
    append_waypoint(text, at);
    text += ']';
  }
  text += waypoints.empty() ? "}" : "]}";
}

inline void put_plan(const io::StoredPlan& plan, const ByteSink& sink) {
  constexpr std::size_t piece_bytes = 1 << 18;
  std::string text = plan_head(plan);
  for (const io::StoredAgent& agent : plan.agents) {
    text += &agent == &plan.agents.front() ? "\n  " : ",\n  ";
    append_agent(text, agent);
    if (text.size() < piece_bytes) continue;
    sink(text);
    text.clear();
  }
  sink(text + "]}\n");
}

/// Wider than any valid plan needs: a time that is wrong is for `check_plan` to report.
inline Tick read_plan_number(const Element& value) {
  return value.integer<Tick>(-forever, forever);
}

inline Status read_status(const Element& value) {
  constexpr std::array statuses{Status::solved,  Status::feasible,  Status::infeasible,
                                Status::timeout, Status::cancelled, Status::memory_limit};
  std::vector<std::string_view> names;
  for (const Status status : statuses) {
    if (same_word(value.text(), names.emplace_back(to_string(status)))) return status;
  }
  value.fail("unknown status " + in_quotes(value.text()) + suggestion(value.text(), names));
}

inline Statistics read_statistics(const Element& root) {
  Statistics read;
  const auto take = [&]<class Number>(const char* group, const char* key, Number& field) {
    const std::optional<Element> keys = root.find(group);
    const std::optional<Element> value = keys ? keys->find(key) : std::nullopt;
    if (!value) return;
    if constexpr (std::is_integral_v<Number>) {
      field = value->integer<Number>();
    } else {
      field = value->number();
    }
  };
  take("seconds", "total", read.total_seconds);
  take("seconds", "setup", read.setup_seconds);
  take("seconds", "heuristics", read.heuristic_seconds);
  take("seconds", "search", read.search_seconds);
  take("statistics", "high_level_expansions", read.high_level_expansions);
  take("statistics", "low_level_searches", read.low_level_searches);
  take("statistics", "low_level_expansions", read.low_level_expansions);
  take("statistics", "repairs", read.repairs);
  take("statistics", "peak_memory", read.peak_memory);
  return read;
}

template <class Pair, class Number>
std::vector<Pair> read_pairs(const std::optional<Element>& list, const char* form) {
  std::vector<Pair> pairs;
  for (const Element& pair : list ? list->items() : std::vector<Element>{}) {
    const std::vector<Element> parts = pair.is_list() ? pair.items() : std::vector<Element>{};
    if (parts.size() != 2) pair.fail(fmt::format("expected {}", form));
    pairs.push_back({parts[0].integer<Number>(0, forever), parts[1].integer<Number>(0, forever)});
  }
  return pairs;
}

inline io::StoredAgent read_stored_agent(const Element& keys) {
  io::StoredAgent agent{std::string(keys.at("name").text()), read_plan_number(keys.at("arrival"))};
  for (const Element& step : keys.at("steps").items()) {
    agent.steps.push_back({read_plan_number(step.at("motion")), read_plan_number(step.at("depart")),
                           read_plan_number(step.at("arrive"))});
    if (const auto speed = step.find("speed")) agent.steps.back().speed = speed->number();
    if (const auto node = step.find("node")) agent.steps.back().node = node->text();
    if (const auto lane = step.find("lane")) agent.steps.back().lane = lane->text();
    agent.steps.back().waits_for =
        read_pairs<StepId, std::size_t>(step.find("waits_for"), "[agent, step]");
  }
  agent.stops = read_pairs<Interval, Tick>(keys.find("stops"), "[arrive, leave]");
  if (const auto trajectory = keys.find("trajectory")) {
    for (const Element& waypoint : trajectory->items()) {
      const std::vector<double> at = waypoint.numbers(4, 4, "[seconds, x, y, angle]");
      agent.trajectory.waypoints.push_back({at[0], {at[1], at[2], at[3]}});
    }
  }
  return agent;
}

/// All but the agents.
inline io::StoredPlan read_plan_head(const Element& root) {
  const std::optional<Element> format = root.is_mapping() ? root.find("format") : std::nullopt;
  if (!format || !format->is_scalar() || format->text() != plan_format) {
    refuse_known_document(root, "a plan");
    throw Error(root.file(), "", R"(this is not a plan file: it lacks "format": "mamp-plan")");
  }
  const Element version = root.at("version");
  if (version.integer(1) > plan_version) {
    version.fail(fmt::format("this release of mamp reads version {}, not {}; use a newer one",
                             plan_version, version.text()));
  }
  io::StoredPlan plan;
  plan.status = read_status(root.at("status"));
  if (const auto reason = root.find("reason")) plan.reason = reason->text();
  if (const auto driven = root.find("driven")) plan.driven = driven->boolean();
  plan.statistics = read_statistics(root);
  plan.ticks_per_second = root.at("ticks_per_second").integer<Tick>(1);
  plan.cost = read_plan_number(root.at("cost"));
  plan.lower_bound = read_plan_number(root.at("lower_bound"));
  plan.makespan = read_plan_number(root.at("makespan"));
  return plan;
}

MAMP_DECL io::StoredPlan parse_plan(std::string text, const std::string& file) {
  std::vector<io::StoredAgent> agents;
  std::exception_ptr fault;  // waits for the head, which may say that this is no plan at all
  const auto take = [&](const Element& keys) {
    try {
      if (!fault) agents.push_back(read_stored_agent(keys));
    } catch (const Error&) {
      fault = std::current_exception();
    }
  };
  const Document rest = parse_json(std::move(text), file, {"agents", take});
  io::StoredPlan plan = read_plan_head(rest.root());
  const Element list = rest.root().at("agents");
  if (!list.items().empty()) list.fail("each item must be an agent, with its keys in braces");
  if (fault) std::rethrow_exception(fault);
  plan.agents = std::move(agents);
  return plan;
}

MAMP_DECL std::size_t plan_size_limit(const std::filesystem::path& path) {
  const std::string ours = fmt::format(R"({{"format": "{}")", plan_format);
  std::string start(ours.size(), ' ');
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored)) {
    std::ifstream(path).read(start.data(), static_cast<std::streamsize>(start.size()));
  }
  return start == ours ? std::numeric_limits<std::size_t>::max() : io::max_file_bytes;
}

}  // namespace detail

namespace io {

MAMP_DECL void write_plan(const std::filesystem::path& path, const StoredPlan& plan) {
  detail::write_file_in_pieces(path,
                               [&](const detail::ByteSink& sink) { detail::put_plan(plan, sink); });
}

MAMP_DECL StoredPlan read_plan(const std::filesystem::path& path) {
  std::string text = detail::read_text(path, detail::Comments::none, detail::plan_size_limit(path));
  return detail::parse_plan(std::move(text), detail::file_name(path));
}

}  // namespace io
}  // namespace mamp
