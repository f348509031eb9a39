// A robot's way out of the closed regions that it stands in. It heeds all others.
#pragma once

#include <cstddef>

#include "mamp/live/planning/graph_cache.hpp"
#include "mamp/live/planning/nearest_states.hpp"
#include "mamp/live/planning/site.hpp"

namespace mamp::detail {

/// It is good until the site changes.
class Escape {
 public:
  Escape(const Site& site, GraphCache& cache, StateId from)
      : site_(site), cache_(cache), closures_(site.lasting()), nearest_(from) {
    site.add_all_but_those_on(cache.graph().place(from), closures_);
  }

  [[nodiscard]] const Closures& closures() const { return closures_; }

  /// The nearest states outside all regions; none if it is shut in. Throws at the end of the
  /// budget, and may be called again.
  Target& exits(Tick now, Budget& budget) {
    if (exits_.table) return exits_;
    const auto is_open = [&](Cell cell) { return site_.closures().after(cell, now).empty(); };
    nearest_.search(cache_.graph(), most_exits, is_open, closures_.walls(), budget);
    exits_.states = nearest_.found();
    sort_unique(exits_.states);
    exits_.table = cache_.table_round(closures_.walls(), exits_.states);
    return exits_;
  }

 private:
  static constexpr std::size_t most_exits = 256;

  const Site& site_;
  GraphCache& cache_;
  Closures closures_;
  NearestStates nearest_;
  Target exits_;
};

}  // namespace mamp::detail
