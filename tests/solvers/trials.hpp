// The ways in which the property tests and the long run solve a problem.
#pragma once

#include <fmt/format.h>

#include <array>
#include <cstddef>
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

struct Switch {
  const char* name;
  bool detail::Techniques::*on;
};

/// Every switch of Techniques. One that is left out here stays on while the others are tried alone.
inline constexpr std::array switches{
    Switch{"lns", &detail::Techniques::lns},
    Switch{"ecbs", &detail::Techniques::ecbs},
    Switch{"bypass", &detail::Techniques::bypass},
    Switch{"cardinal_first", &detail::Techniques::cardinal_first},
    Switch{"target_split", &detail::Techniques::target_split},
    Switch{"cost_split", &detail::Techniques::cost_split},
    Switch{"wdg_heuristic", &detail::Techniques::wdg_heuristic},
    Switch{"one_sided_split", &detail::Techniques::one_sided_split},
    Switch{"meta_agents", &detail::Techniques::meta_agents},
    Switch{"rule_based", &detail::Techniques::rule_based},
};

/// A constraint tree grows exponentially with what the agents cost each other, and need not end if
/// there is no solution. So a method that has nothing else is stopped early.
inline constexpr std::size_t tree_memory_limit = 160'000;

inline Method published() { return {"ecbs-ct", Solver::ecbs_ct, {}, false, tree_memory_limit}; }

inline Method without_techniques(const std::string& name) {
  Method method{name, Solver::automatic, {}, false, tree_memory_limit};
  for (const Switch& each : switches) method.techniques.*each.on = false;
  return method;
}

/// Each technique alone, and those of the optimal tree together.
inline std::vector<Method> partial_methods() {
  std::vector<Method> methods;
  for (const Switch& each : switches) {
    methods.push_back(without_techniques(fmt::format("{} alone", each.name)));
    methods.back().techniques.*each.on = true;
  }
  detail::Techniques& tree = methods.emplace_back(without_techniques("optimal tree")).techniques;
  tree.bypass = tree.cardinal_first = tree.target_split = tree.wdg_heuristic = true;
  tree.cost_split = tree.one_sided_split = true;
  return methods;
}

}  // namespace mamp::test
