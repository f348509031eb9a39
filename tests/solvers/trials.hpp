// The ways in which the property tests and the long run solve a problem.
#pragma once

#include <fmt/format.h>

#include <array>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <vector>

#include "mamp/model/settings.hpp"
#include "mamp/solvers/techniques.hpp"
#include "solvers/random_problems.hpp"

namespace mamp::test {

/// A solver, or some of its parts.
struct Method {
  std::string name = "default";
  Solver solver = Solver::automatic;
  detail::Techniques techniques{};
  /// Whether it has to end every problem as `solved` or `infeasible`.
  bool must_decide = true;
  /// Memory is a limit that is the same on every machine. This one only ends a runaway search.
  std::size_t memory_limit = std::size_t{64} << 20U;
  bool proves = true;  ///< or else it only finds plans
};

struct Trial {
  Method method{};
  double w = 1;
  Scale scale{};
  unsigned threads = 1;
};

inline std::string describe(const Trial& trial) {
  return fmt::format("{}, w = {}, times x {}{}", trial.method.name, trial.w, trial.scale.factor,
                     trial.scale.stray_tick ? " and a stray tick" : "");
}

inline constexpr std::array suboptimalities{1.0, 1.3, 2.0, 100.0};
inline constexpr std::array coarse_scales{Scale{7}, Scale{1000}, Scale{1000, true}};

/// A constraint tree grows exponentially with what the agents cost each other, and need not end if
/// there is no solution. So a method that has nothing else is stopped early.
inline constexpr std::size_t tree_memory_limit = 160'000;

inline Method published() { return {"ecbs-ct", Solver::ecbs_ct, {}, false, tree_memory_limit}; }

using Switch = bool detail::Techniques::*;

/// These searches and techniques of CBS, and no others. A search that proves nothing would go on
/// for ever, so it gets a few slices of work.
inline Method only(const std::string& name, std::initializer_list<Switch> switches) {
  using T = detail::Techniques;
  Method method{name, Solver::automatic, {}, false, tree_memory_limit};
  T& on = method.techniques;
  on.lns = on.meta_agents = on.ecbs = on.rule_based = on.polish = on.cbs = false;
  on.bypass = on.cardinal_first = on.target_split = on.wdg_heuristic = false;
  on.cost_split = on.one_sided_split = false;
  for (const Switch each : switches) on.*each = true;
  method.proves = on.cbs || on.ecbs || on.meta_agents;
  on.most_slices = method.proves ? 64 : 4;
  return method;
}

/// Each search alone, CBS with each of its techniques, and last CBS with all of them.
inline std::vector<Method> partial_methods() {
  using T = detail::Techniques;
  return {
      only("the LNS alone", {&T::lns}),
      only("meta-agents alone", {&T::meta_agents}),
      only("ECBS-CT alone, in turns", {&T::ecbs}),
      only("the rule-based search alone", {&T::rule_based}),
      only("the rule-based search, polished", {&T::rule_based, &T::polish}),
      only("plain CBS", {&T::cbs}),
      only("CBS with bypass", {&T::cbs, &T::bypass}),
      only("CBS with cardinal_first", {&T::cbs, &T::cardinal_first}),
      only("CBS with target_split", {&T::cbs, &T::target_split}),
      only("CBS with cost_split", {&T::cbs, &T::cost_split}),
      only("CBS with one_sided_split", {&T::cbs, &T::one_sided_split}),
      only("CBS with wdg_heuristic", {&T::cbs, &T::wdg_heuristic}),
      only("CBS with all techniques", {&T::cbs, &T::bypass, &T::cardinal_first, &T::target_split,
                                       &T::cost_split, &T::one_sided_split, &T::wdg_heuristic})};
}

}  // namespace mamp::test
