// What a solve returns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "mamp/model/plan.hpp"
#include "mamp/model/problem.hpp"

namespace mamp {

enum class Status {
  solved,       ///< collision-free, and cost <= suboptimality x lower_bound
  feasible,     ///< collision-free, but a limit came before the bound was proven
  infeasible,   ///< proven to have no plan
  timeout,      ///< no plan within the time limit
  cancelled,    ///< no plan before the stop request
  memory_limit  ///< no plan within the memory limit
};

constexpr std::string_view to_string(Status status) {
  switch (status) {
    case Status::solved:
      return "solved";
    case Status::feasible:
      return "feasible";
    case Status::infeasible:
      return "infeasible";
    case Status::timeout:
      return "timeout";
    case Status::cancelled:
      return "cancelled";
    case Status::memory_limit:
      return "memory_limit";
  }
  return "unknown";
}

struct Statistics {
  double total_seconds = 0;
  double setup_seconds = 0;
  double heuristic_seconds = 0;  ///< the first pass; later extensions count as search
  double search_seconds = 0;
  std::uint64_t high_level_expansions = 0;
  std::uint64_t low_level_searches = 0;
  std::uint64_t low_level_expansions = 0;
  std::uint64_t repairs = 0;    ///< neighbourhoods replanned
  std::size_t peak_memory = 0;  ///< bytes, as counted against the memory limit
};

/// The part of a result that does not depend on the graph types.
struct Outcome {
  Status status = Status::timeout;
  Tick cost = 0;         ///< the sum of the arrival times; 0 without plans
  Tick lower_bound = 0;  ///< no solution costs less
  std::string reason{};  ///< why the status is not `solved`
  Statistics statistics{};

  /// Whether there are collision-free plans.
  explicit operator bool() const { return status == Status::solved || status == Status::feasible; }

  /// The plans cost at most this many times the optimum.
  [[nodiscard]] double ratio() const {
    return cost == lower_bound ? 1 : static_cast<double>(cost) / static_cast<double>(lower_bound);
  }
};

template <class... Graphs>
struct Result : Outcome {
  /// In the agents' order, or empty: `Plan<Graph>`s, or variants if there are several graph types.
  std::vector<detail::OneOf<Plan<Graphs>...>> plans{};
};

}  // namespace mamp
