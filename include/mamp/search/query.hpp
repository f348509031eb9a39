// What is asked of SCIPP, and what it answers.
#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include "mamp/model/error.hpp"
#include "mamp/search/constraint.hpp"
#include "mamp/search/hold_index.hpp"
#include "mamp/search/task.hpp"

namespace mamp::detail {

/// A penalty that outweighs any travel time: FOCAL is then ordered by collisions, as published.
inline constexpr Tick collisions_first = 8 * max_tick;

/// What a search that proves nothing prefers besides time. It counts that as a node's unease.
enum class Manner : std::uint8_t {
  plain,
  calm,  ///< less discomfort, with the task's calm heuristic; `max_cost` must not be set
  tidy   ///< less discomfort and less driving
};

struct Query {
  AgentId agent = 0;
  std::span<const Constraint> constraints{};
  double w = 1;
  Tick lower_bound = 0;     ///< known beforehand
  Tick max_cost = forever;  ///< costlier paths are of no use
  bool soft = true;         ///< whether the path may collide with reservations
  // FOCAL is ordered by f + greed x h + penalty x collisions. No order weakens the bound.
  double greed = 0;
  Tick penalty = collisions_first;
  /// After this many expansions a soft search grows greedier, and a hard one gives up.
  std::uint64_t patience = std::numeric_limits<std::uint32_t>::max();
  double ample_greed = 2;  ///< from there on, the penalty falls too
  /// A state is not reopened to gain this little time. Above 0, no bound or failure is a proof.
  Tick tolerance = 0;
  bool proves = true;     ///< whether the caller relies on the bound
  bool complete = false;  ///< whether it relies on a failure, if not on the bound
  Tick grain = 1;         ///< the path's times are multiples of it; so must all the constraints' be
  Manner manner = Manner::plain;
};

/// For a problem that has no plan, unless perhaps one with times that a plan may not name.
inline Error too_late() {
  return {"plan", phrase({"its times pass the limit of ", max_tick, " ticks"})};
}

/// Unwinds a search that has passed `Scipp::limit_work`.
struct OutOfWork {};

struct Effort {
  std::uint64_t searches = 0;
  std::uint64_t expansions = 0;
  std::uint64_t work = 0;

  Effort& operator+=(const Effort& more) {
    return *this = {searches + more.searches, expansions + more.expansions, work + more.work};
  }
};

struct Answer {
  Path path;
  Tick lower_bound = 0;
};

}  // namespace mamp::detail
