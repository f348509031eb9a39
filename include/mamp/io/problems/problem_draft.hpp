// A problem as its file states it: poses are not yet snapped, and no graph is built.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mamp/graphs/robot.hpp"
#include "mamp/io/libraries/decoders.hpp"
#include "mamp/io/loaded_problem.hpp"
#include "mamp/io/text/text.hpp"

namespace mamp::detail {

/// Where in a file something was said.
struct Source {
  std::string file{};
  std::string place{};

  [[noreturn]] void fail(std::string cause) const { throw Error(file, place, std::move(cause)); }
};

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

struct Document;

struct ProblemDraft {
  std::string file;  ///< the one that lists the agents
  Files files;
  std::optional<Map> map{};
  std::shared_ptr<const Document>
      graphs{};  ///< the file itself, if it has explicit graphs and no map
  Tick ticks_per_second = 1;
  io::Warnings warnings{};
  std::vector<Zone> zones{};
  std::vector<RobotKind> kinds{};  ///< only those that an agent uses
  std::vector<AgentDraft> agents{};
  std::vector<Closure> closures{};
  std::vector<Sweep> blocked{};  ///< with explicit graphs, in place of `closures`
  LatticeOptions lattice{};
  Seconds time_margin{};
  bool delay_safe = false;

  void warn(std::string place, std::string cause) {
    detail::warn(warnings, file, std::move(place), std::move(cause));
  }

  [[nodiscard]] std::string place_of(const AgentDraft& agent, const Endpoint& end) const {
    return (end.line > 0 ? line_place(end.line) + ", " : "") + "agent " + in_quotes(agent.name);
  }
};

}  // namespace mamp::detail
