// A working day at random: jobs keep coming, robots stall, break down and are swapped, and regions
// close and open.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "live/shop_floor.hpp"
#include "mamp/support/random.hpp"

namespace mamp::test {

template <class Graph>
class Shift {
 public:
  using State = typename Graph::State;

  /// Times are in the fleet's `lead`.
  struct Rules {
    std::function<Stop<State>(detail::Random&)> next_stop;
    std::function<std::vector<Cell>(detail::Random&)> next_region;
    Tick calm = 100;   ///< between one mishap and the next, at most
    Tick mishap = 50;  ///< how long one lasts, at most
  };

  Shift(const Graph& graph, const std::vector<State>& homes, Rules rules, std::uint64_t seed,
        FleetSettings settings = {})
      : floor(graph, settings), graph_(graph), rules_(std::move(rules)), random_(seed) {
    for (const State& home : homes) homes_[floor.add(home).id.number] = home;
  }

  void step() {
    const Tick lead = floor.fleet.settings().lead;
    const auto now_and_then = [&](Tick leads) { return random_.below(8 * leads) == 0; };
    for (auto& [number, robot] : floor.robots) {
      if (robot.jobs.empty() && now_and_then(1)) {
        for (int stops = 1 + random_.below(5) / 4; stops > 0; --stops) {
          floor.give(robot, rules_.next_stop(random_));
        }
      }
      if (robot.stalled_until < floor.now && now_and_then(4)) {
        robot.stalled_until = floor.now + random_.below(2 * lead);
      }
      if (now_and_then(1000)) floor.cancel(robot);
    }
    if (floor.now >= next_change_) {
      const bool was_calm = !mend();
      if (was_calm) upset();
      next_change_ = floor.now + lead * (1 + random_.below(was_calm ? rules_.mishap : rules_.calm));
    }
    replace_robot();
    floor.step();
  }

  /// Ends the mishap, if there is one.
  bool mend() {
    if (closure_) floor.open(*closure_);
    const bool any = closure_ || broken_;
    if (broken_ && random_.below(2) == 0) {
      floor.set_broken(floor.robots.at(*broken_), false);
    } else if (broken_) {
      floor.remove(floor.robots.at(*broken_));
      spares_.push_back(homes_.extract(*broken_).mapped());
    }
    closure_.reset();
    broken_.reset();
    return any;
  }

  /// Of the jobs still open.
  [[nodiscard]] Tick oldest_job() const {
    Tick oldest = 0;
    for (const auto& [number, robot] : floor.robots) {
      if (!robot.jobs.empty()) oldest = std::max(oldest, floor.now - robot.jobs.front().given);
    }
    return oldest;
  }

  ShopFloor<Graph> floor;
  std::size_t breakdowns = 0;
  std::size_t closures = 0;

 private:
  void upset() {
    if (random_.below(2) == 0 || floor.robots.empty()) {
      closure_ = floor.close(rules_.next_region(random_));
      ++closures;
      return;
    }
    auto& [number, robot] =
        *std::next(floor.robots.begin(), random_.below(std::ssize(floor.robots)));
    floor.set_broken(robot, true);
    broken_ = number;
    ++breakdowns;
  }

  void replace_robot() {
    if (spares_.empty() || !floor.fleet.has_room(graph_, spares_.back())) return;
    homes_[floor.add(spares_.back()).id.number] = spares_.back();
    spares_.pop_back();
  }

  const Graph& graph_;
  Rules rules_;
  detail::Random random_;
  std::map<std::size_t, State> homes_;  // by robot
  std::vector<State> spares_;           // the homes of those that were taken away
  std::optional<ClosureId> closure_;
  std::optional<std::size_t> broken_;
  Tick next_change_ = 0;
};

}  // namespace mamp::test
