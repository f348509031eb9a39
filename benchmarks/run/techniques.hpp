// The default solver with some of its parts turned off, by their names.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "mamp/model/error.hpp"
#include "mamp/solvers/techniques.hpp"

namespace mamp::bench {

inline detail::Techniques techniques_without(const std::vector<std::string>& parts) {
  detail::Techniques all;
  const std::map<std::string, bool*> switches{{"lns", &all.lns},
                                              {"meta_agents", &all.meta_agents},
                                              {"ecbs", &all.ecbs},
                                              {"rule_based", &all.rule_based},
                                              {"polish", &all.polish},
                                              {"cbs", &all.cbs},
                                              {"bypass", &all.bypass},
                                              {"cardinal_first", &all.cardinal_first},
                                              {"target_split", &all.target_split},
                                              {"cost_split", &all.cost_split},
                                              {"wdg_heuristic", &all.wdg_heuristic},
                                              {"one_sided_split", &all.one_sided_split},
                                              {"batches", &all.batches},
                                              {"partial_expansion", &all.partial_expansion},
                                              {"long_trips_first", &all.long_trips_first},
                                              {"dodging", &all.dodging},
                                              {"claims", &all.claims},
                                              {"slipping", &all.slipping},
                                              {"tidying", &all.tidying},
                                              {"pibt", &all.pibt},
                                              {"stages", &all.stages},
                                              {"deadlock_pass", &all.deadlock_pass},
                                              {"quick_pairs", &all.quick_pairs},
                                              {"polishing", &all.polishing},
                                              {"trailing", &all.trailing},
                                              {"rough_heuristics", &all.rough_heuristics},
                                              {"early_calm", &all.early_calm},
                                              {"detours", &all.detours},
                                              {"arrival_search", &all.arrival_search},
                                              {"long_flood", &all.long_flood}};
  for (const std::string& part : parts) {
    if (!switches.contains(part)) throw Error("--without " + part, "names no part of the solver");
    *switches.at(part) = false;
  }
  return all;
}

}  // namespace mamp::bench
