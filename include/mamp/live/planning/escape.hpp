// A robot's way out of the closed regions that it stands in. It heeds all others.
#pragma once

#include <cstddef>

#include "mamp/live/planning/nearest_states.hpp"
#include "mamp/live/planning/site.hpp"
#include "mamp/live/planning/territory.hpp"

namespace mamp::detail {

/// It is good until the site changes.
class Escape {
 public:
  Escape(const Site& site, Territory& territory, StateId from)
      : site_(site), territory_(territory), closures_(site.lasting()), nearest_(from) {
    site.add_all_but_those_on(territory.graph().place(from), closures_);
  }

  [[nodiscard]] const Closures& closures() const { return closures_; }

  /// The nearest states outside all regions; none if it is shut in. Throws at the end of the
  /// budget, and may be called again.
  Target& exits(Tick now, Budget& budget) {
    if (exits_.field) return exits_;
    const auto is_open = [&](Cell cell) { return site_.closures().after(cell, now).empty(); };
    nearest_.search(territory_.graph(), most_exits, is_open, closures_.walls(), budget);
    exits_.states = nearest_.found();
    sort_unique(exits_.states);
    exits_.field =
        territory_.field_round({closures_.walls().begin(), closures_.walls().end()}, exits_.states);
    return exits_;
  }

 private:
  static constexpr std::size_t most_exits = 256;

  const Site& site_;
  Territory& territory_;
  Closures closures_;
  NearestStates nearest_;
  Target exits_;
};

}  // namespace mamp::detail
