// A problem on a map as its file states it: poses are not yet snapped, and no lattice is built.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "mamp/graphs/robot.hpp"
#include "mamp/io/loaded_problem.hpp"
#include "mamp/io/text/document.hpp"

namespace mamp::detail {

/// Where in a file something was said.
struct Source {
  std::string file{};
  std::string place{};

  [[noreturn]] void fail(std::string cause) const { throw Error(file, place, std::move(cause)); }
};

inline Source source_of(const Element& element) { return {element.file(), element.place()}; }

/// Runs `work`, and blames an Error that names no file on `where`, a Source or an Element.
template <class Where, class Work>
auto blame(const Where& where, Work work) {
  try {
    return work();
  } catch (const Error& error) {
    if (!error.file().empty()) throw;
    where.fail(error.what());
  }
}

struct RobotKind {
  std::string name;
  std::optional<Robot> robot{};  ///< nothing is grid4
  Source source{};
  std::optional<Roadmap> roadmap{};  ///< in place of the robot's primitives
  io::Warnings warnings{};           ///< from reading that
};

/// A start, a stop or a goal. Without a heading a start has angle 0, and the others any.
struct Endpoint {
  Pose pose{};
  bool has_heading = false;
  std::size_t line = 0;  ///< 0 if unknown
};

/// A time, and where the file says it.
struct Seconds {
  double value = 0;
  Source source{};
};

struct StopDraft {
  Endpoint at;
  Seconds dwell{};
};

struct AgentDraft {
  std::string name;
  Endpoint start{};
  Endpoint goal{};
  std::size_t kind = 0;  ///< a place in `ProblemDraft::kinds`
  std::vector<StopDraft> stops{};
  Seconds release{};
  bool vanish = false;
};

/// A polygon in map coordinates that is closed to everyone for a time, in seconds.
struct Closure {
  Footprint area;
  double from = 0;
  std::optional<double> until{};
  Source source{};
};

/// `loaded` has all but its problem, unless that is one of explicit graphs and so needs no draft.
struct ProblemDraft {
  std::string file;  ///< the one that lists the agents
  FullyLoaded loaded{};
  std::vector<RobotKind> kinds{};  ///< only those that an agent uses
  std::vector<AgentDraft> agents{};
  std::vector<Closure> closures{};
  LatticeOptions lattice{};
  Seconds time_margin{};

  void warn(std::string place, std::string cause) {
    detail::warn(loaded.warnings, file, std::move(place), std::move(cause));
  }

  [[nodiscard]] std::string place_of(const AgentDraft& agent, const Endpoint& end) const {
    return (end.line > 0 ? line_place(end.line) + ", " : "") + "agent " + in_quotes(agent.name);
  }
};

inline std::string default_agent_name(std::size_t number) { return fmt::format("agent{}", number); }

/// How many of a file's agents to take.
inline std::size_t agents_wanted(std::size_t listed, const io::ProblemOptions& options,
                                 const Source& list) {
  const std::size_t wanted = options.agents.value_or(listed);
  if (listed == 0) list.fail("there are no agents");
  if (wanted == 0 || wanted > listed) {
    list.fail(fmt::format("asked for the first {} agents; the file has {}, so ask for 1 to {}",
                          wanted, listed, listed));
  }
  if (wanted > max_agents) {
    list.fail(fmt::format("there are {} agents; the limit is {}", wanted, max_agents));
  }
  return wanted;
}

/// Gives each agent of a list its own name, or one from its number, and refuses a repeat.
class AgentNames {
 public:
  std::string next(const Element& agent) {
    const std::optional<Element> given = agent.find("name");
    if (given && given->text().empty()) given->fail("a name cannot be empty");
    std::string name = given ? std::string(given->text()) : default_agent_name(lines_.size());
    const auto [earlier, is_new] = lines_.emplace(name, agent.line());
    if (!is_new) {
      agent.fail(fmt::format("the name {} is taken by the agent on line {}{}", in_quotes(name),
                             earlier->second,
                             name.starts_with("agent") ? "; an agent without a name is called "
                                                         "agent0, agent1... by its position"
                                                       : ""));
    }
    return name;
  }

 private:
  std::unordered_map<std::string, std::size_t> lines_;
};

enum class Rounding { down, up };

inline Tick to_ticks(double seconds, Tick ticks_per_second, Rounding rounding) {
  const double exact = seconds * static_cast<double>(ticks_per_second);
  if (!(exact >= 0 && exact <= static_cast<double>(max_tick))) {
    throw Error("", fmt::format("{:g} s is {:g} ticks; a time is from 0 to {} ticks", seconds,
                                exact, max_tick));
  }
  constexpr double noise = 1e-14;  // so that 1.1 s is 1100 ticks either way
  return static_cast<Tick>(rounding == Rounding::up ? std::ceil(exact * (1 - noise))
                                                    : std::floor(exact * (1 + noise)));
}

/// Rounded up.
inline Tick to_ticks(const Seconds& time, const ProblemDraft& draft) {
  return blame(time.source,
               [&] { return to_ticks(time.value, draft.loaded.ticks_per_second, Rounding::up); });
}

inline bool read_flag(const Element& keys, std::string_view key) {
  const std::optional<Element> value = keys.find(key);
  return value && value->boolean();
}

/// An agent's `stops`, with their keys checked.
inline std::vector<Element> stops_of(const Element& agent) {
  const std::optional<Element> list = agent.find("stops");
  std::vector<Element> stops = list ? list->items() : std::vector<Element>{};
  if (list && stops.size() > max_stops) {
    list->fail(fmt::format("there are {} stops; the limit is {}", stops.size(), max_stops));
  }
  for (const Element& stop : stops) {
    if (!stop.is_mapping()) stop.fail("a stop is written {at: PLACE, dwell: TIME}");
    stop.allow_keys({"at", "dwell"});
  }
  return stops;
}

inline double read_seconds(const Element& value) {
  if (value.number() < 0) value.fail(why_not_number(value.text(), "seconds, 0 or more"));
  return value.number();
}

inline Seconds read_time(const Element& keys, std::string_view key) {
  const std::optional<Element> value = keys.find(key);
  return value ? Seconds{read_seconds(*value), source_of(*value)} : Seconds{};
}

template <class ReadPlace>
void read_round(const Element& keys, AgentDraft& agent, ReadPlace read_place) {
  for (const Element& stop : stops_of(keys)) {
    agent.stops.push_back({read_place(stop.at("at")), read_time(stop, "dwell")});
  }
  agent.release = read_time(keys, "release");
  agent.vanish = read_flag(keys, "vanish");
}

}  // namespace mamp::detail
