// The parts of the default solver, so that tests can try each alone, and benchmarks go without it.
#pragma once

#include <cstdint>
#include <limits>

namespace mamp::detail {

struct Techniques {
  // The searches:
  bool lns = true;
  bool meta_agents = true;
  bool ecbs = true;
  bool rule_based = true;
  bool polish = true;  ///< a second LNS, on the rule-based plans
  bool cbs = true;
  // Of CBS:
  bool bypass = true;
  bool cardinal_first = true;
  bool target_split = true;
  bool cost_split = true;
  bool wdg_heuristic = true;
  bool one_sided_split = true;
  // Of the LNS:
  bool batches = true;
  bool partial_expansion = true;
  bool long_trips_first = true;
  bool dodging = true;
  bool claims = true;
  bool slipping = true;
  bool tidying = true;
  // Of the others:
  bool pibt = true;
  bool stages = true;
  bool deadlock_pass = true;
  bool quick_pairs = true;
  bool polishing = true;
  bool trailing = true;
  // Of the heuristics:
  bool rough_heuristics = true;
  bool early_calm = true;
  bool detours = true;
  bool arrival_search = true;
  bool long_flood = true;
  /// Ends a solve whose searches would never reach a proof, alike on every machine.
  std::uint64_t most_slices = std::numeric_limits<std::uint64_t>::max();
};

}  // namespace mamp::detail
