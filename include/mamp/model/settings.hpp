// How to solve. The defaults work.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>

#include "mamp/model/error.hpp"
#include "mamp/model/stop.hpp"
#include "mamp/model/time.hpp"

namespace mamp {

enum class Solver {
  automatic,  ///< large neighbourhood search, CBS and others together
  ecbs_ct     ///< the high level exactly as published
};

struct Progress {
  double seconds = 0;
  std::optional<Tick> cost{};  ///< of the best plans so far
  Tick lower_bound = 0;
};

struct Settings {
  double suboptimality = 1.5;  ///< w, at least 1
  std::chrono::duration<double> time_limit{60};
  Solver solver = Solver::automatic;
  bool improve = false;  ///< keep lowering the cost until a limit, or the optimum, is reached
  unsigned threads = 0;  ///< 0 is all cores; the plans do not depend on it
  std::uint64_t seed = 0;
  std::size_t memory_limit = 0;  ///< bytes for this solve; 0 is 3/4 of the machine's
  StopToken stop{};
  /// Called on the solving thread as the search begins, then about ten times a second.
  std::function<void(const Progress&)> on_progress{};
  /// Once a plan exists, the solve ends after this much more time. 0 returns the first plan.
  std::chrono::duration<double> proof_time{std::numeric_limits<double>::infinity()};
  /// Whether the default solver prefers less discomfort, and waiting to wandering, within the
  /// bound.
  bool calm = true;
};

namespace detail {

inline void check_settings(const Settings& settings) {
  if (!(settings.suboptimality >= 1)) throw Error("suboptimality", "must be at least 1");
  if (!(settings.time_limit.count() >= 0)) throw Error("time_limit", "must be at least 0");
  if (!(settings.proof_time.count() >= 0)) throw Error("proof_time", "must be at least 0");
}

}  // namespace detail
}  // namespace mamp
