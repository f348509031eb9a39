// Planners taking turns on one problem, and the table of a peer's results against ours.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "common/runner.hpp"

namespace mamp::bench {

/// One run of a planner: whole-process seconds, and a cost if it solved the problem in time.
struct Lap {
  double seconds = 0;
  double cost = no_figure;
  std::string failure{};
  double own_seconds = no_figure;  ///< by the planner's clock, which leaves out checking the plan

  [[nodiscard]] bool solved() const { return failure.empty(); }
};

/// Entries that share a name are variants of one planner, whose fastest counts.
struct Entry {
  std::string name;
  std::function<Lap(double limit)> run;
  std::vector<Lap> laps{};

  /// The median lap.
  [[nodiscard]] Lap typical() const {
    std::vector<Lap> sorted = laps;
    std::sort(sorted.begin(), sorted.end(),
              [](const Lap& a, const Lap& b) { return a.seconds < b.seconds; });
    Lap lap = sorted[sorted.size() / 2];
    lap.seconds = (sorted[(sorted.size() - 1) / 2].seconds + lap.seconds) / 2;
    return lap;
  }

  /// Only short runs are noisy enough to be worth repeating.
  [[nodiscard]] bool has_enough() const {
    double total = 0;
    for (const Lap& lap : laps) total += lap.seconds;
    return total >= 2 || (!laps.empty() && !laps.back().solved());
  }
};

/// Each planner's result by name. The entries take turns, so that drift in the machine's speed
/// falls on all alike.
inline std::map<std::string, Lap> race(std::vector<Entry> entries, double limit,
                                       std::size_t repeats) {
  std::map<std::string, Lap> best;
  for (std::size_t round = 0; round < repeats; ++round) {
    best.clear();
    for (Entry& entry : entries) {
      const bool has_time_to_beat = best.contains(entry.name) && best.at(entry.name).solved();
      // A variant that is clearly the slower need not finish.
      const double allowed =
          has_time_to_beat ? std::min(limit, best.at(entry.name).seconds + 1) : limit;
      if (!entry.has_enough()) entry.laps.push_back(entry.run(allowed));
      const Lap lap = entry.typical();
      if (!has_time_to_beat || (lap.solved() && lap.seconds < best.at(entry.name).seconds)) {
        best[entry.name] = lap;
      }
    }
  }
  return best;
}

class Comparison {
 public:
  explicit Comparison(const std::string& peer)
      : table_({"problem", "mamp s", peer + " s", "times faster", "mamp cost", peer + " cost",
                "cost ratio"}) {}

  void add(const std::string& problem, const Lap& ours, const Lap& theirs) {
    ++rows_;
    if (ours.solved()) ++ours_solved_;
    if (theirs.solved()) ++theirs_solved_;
    const double speedup = theirs.seconds / ours.seconds;
    std::string faster = "-";
    if (ours.solved() && theirs.solved()) {
      speedups_.push_back(speedup);
      cost_ratios_.push_back(ours.cost == theirs.cost ? 1 : ours.cost / theirs.cost);
      faster = rounded(speedup);
      // A clock that counts whole milliseconds may show none.
      if (theirs.own_seconds >= 0) {
        own_speedups_.push_back(std::max(theirs.own_seconds, 0.001) / ours.own_seconds);
      }
    } else if (ours.solved() && theirs.failure == "timeout") {
      faster = "over " + rounded(speedup);
    }
    if (theirs.solved() && (!ours.solved() || speedup < 1)) {
      ++losses_;
      faster += " (loss)";
    }
    table_.add(problem, time_of(ours), time_of(theirs), faster, cost_of(ours), cost_of(theirs),
               fixed(ours.cost / theirs.cost, 3));
  }

  [[nodiscard]] std::string markdown() const {
    const std::string own = own_speedups_.empty()
                                ? ""
                                : fmt::format(" By each one's own clock: {} times faster.",
                                              rounded(geometric_mean(own_speedups_)));
    return table_.markdown() +
           fmt::format(
               "Problems: {}. mamp solved {} and the peer {}; mamp lost {} on time. Geometric "
               "means over the {} that both solved: {} times faster, at {} times the cost.{}\n\n",
               rows_, ours_solved_, theirs_solved_, losses_, speedups_.size(),
               rounded(geometric_mean(speedups_)), fixed(geometric_mean(cost_ratios_), 3), own);
  }

 private:
  static std::string time_of(const Lap& lap) {
    return lap.solved() ? rounded(lap.seconds) : lap.failure + " at " + rounded(lap.seconds);
  }

  static std::string cost_of(const Lap& lap) {
    return fixed(lap.cost, lap.cost == std::floor(lap.cost) ? 0 : 1);
  }

  Table table_;
  std::vector<double> speedups_;
  std::vector<double> own_speedups_;
  std::vector<double> cost_ratios_;
  std::size_t rows_ = 0;
  std::size_t ours_solved_ = 0;
  std::size_t theirs_solved_ = 0;
  std::size_t losses_ = 0;
};

}  // namespace mamp::bench
