// Brings timed closures into each agent's bound and heuristic, before any search among agents.
// Cells that never open are walls to the heuristics already.
#pragma once

#include <algorithm>
#include <cstddef>

#include "mamp/model/budget.hpp"
#include "mamp/model/settings.hpp"
#include "mamp/search/heuristics/lone_bound.hpp"
#include "mamp/solvers/instance.hpp"
#include "mamp/support/parallel.hpp"

namespace mamp::detail {

/// The cells that are closed in the middle of a wait and for at least half as long, and the walls.
struct Barrier {
  Buffer<Cell> cells;    ///< sorted
  Tick until = forever;  ///< all are closed from tick 0 until then

  Barrier(const Closures& closures, Interval wait, Budget& budget) {
    const Tick half = (wait.end - wait.begin) / 2;
    Poll poll(budget);
    for (const auto& [cell, begin, end] : closures.windows()) {
      poll();
      if (end - begin < half || begin > wait.begin + half || end <= wait.begin + half) continue;
      cells.push_back(cell);
      until = std::min(until, begin == 0 ? end : 0);
    }
    Buffer<Cell> all(cells.size() + closures.walls().size());
    std::merge(cells.begin(), cells.end(), closures.walls().begin(), closures.walls().end(),
               all.begin());
    cells = std::move(all);
  }
};

/// Tries ever dearer arguments on each agent, until its bound is near the arrival of a trial drive.
class ClosureCount {
 public:
  ClosureCount(Instance& instance, const Settings& settings, Budget& budget)
      : instance_(instance),
        budget_(budget),
        bearable_(settings.suboptimality < exacting_below
                      ? 0
                      : std::min((settings.suboptimality - 1) / 2, 1.0 / long_wait_share)),
        cases_(instance.size()) {}

  void run() {
    parallel_for(cases_.size(), instance_.threads, budget_,
                 [&](std::size_t agent) { try_out(agent); });
    for (AgentId agent = 0; agent < cases_.size(); ++agent) {
      Case& own = cases_[agent];
      const Interval wait = own.trial.longest_wait;
      if (settled(own) || wait.end - wait.begin <= own.bound / long_wait_share) continue;
      const Barrier barrier(instance_.closures, wait, budget_);
      if (barrier.cells.size() == instance_.closures.walls().size()) continue;
      own.walled = with_walls(instance_.tasks[agent], barrier.cells);
      instance_.tasks[agent].detour_until = barrier.until;
    }
    parallel_for(cases_.size(), instance_.threads, budget_,
                 [&](std::size_t agent) { tighten(agent); });
    publish();
  }

  /// The dearest argument, kept until the first search among agents has fallen short. It is for
  /// `all` whose bound is short, or only for those that may have no path. Returns whether there
  /// were any.
  bool flood(bool all) {
    Group open = instance_.everyone();
    open.erase_if([&](AgentId agent) {
      const Case& own = cases_[agent];
      return !own.floods || (!all && own.trial.arrival < forever);
    });
    parallel_for(open.size(), instance_.threads, budget_, [&](std::size_t i) {
      Case& own = cases_[open[i]];
      own.floods = false;
      own.bound = std::max(own.bound, lone(open[i]).earliest_arrival(large_flood));
    });
    publish();
    return !open.empty();
  }

 private:
  static constexpr Tick negligible_share = 32;  // of the trip: such a loss is left to SCIPP
  static constexpr Tick long_wait_share = 8;
  static constexpr std::size_t most_walled = 8;
  static constexpr std::size_t small_flood = 1 << 16;
  static constexpr std::size_t large_flood = 1 << 22;

  struct Case {
    Tick bound = 0;
    LoneBound::Trial trial;
    ReverseGraph* walled = nullptr;
    bool floods = false;  // a large flood is yet to come
  };

  struct Walled {
    const BaseGraph* graph;
    Owned<ReverseGraph> reversed;
  };

  /// Agents share equal walls, and get none once there are many.
  ReverseGraph* with_walls(const Task& task, const Buffer<Cell>& walls) {
    if (!task.heuristic->searches_backwards() || !instance_.techniques.detours) return nullptr;
    for (const auto& [graph, reversed] : walled_) {
      if (graph == task.base && reversed->walls() == walls) return reversed.get();
    }
    if (walled_.size() == most_walled) return nullptr;
    walled_.push_back({task.base, task.base->reversed_with(walls)});
    return walled_.back().reversed.get();
  }

  static bool settled(const Case& own) {
    return own.trial.arrival <= own.bound + own.bound / negligible_share;
  }

  [[nodiscard]] bool bearable(const Case& own) const {
    return static_cast<double>(own.trial.arrival - own.bound) <=
           bearable_ * static_cast<double>(own.bound);
  }

  void publish() {
    for (AgentId agent = 0; agent < cases_.size(); ++agent) {
      if (cases_[agent].bound >= forever) throw instance_.stranded(agent);
      instance_.tasks[agent].shortest = cases_[agent].bound;
    }
  }

  LoneBound lone(std::size_t agent) {
    return {instance_.tasks[agent], instance_.closures, instance_.margin, budget_};
  }

  void try_out(std::size_t agent) {
    Case& own = cases_[agent];
    LoneBound alone = lone(agent);
    own.bound = std::max(instance_.tasks[agent].shortest, alone.first_parking());
    if (own.bound < forever) own.trial = alone.drive(forever);
    if (settled(own)) return;
    const LoneBound::Trial prompt = alone.drive(own.bound + own.bound / negligible_share);
    if (prompt.arrival < forever) own.trial = prompt;
  }

  void tighten(std::size_t agent) {
    Case& own = cases_[agent];
    Task& task = instance_.tasks[agent];
    if (settled(own)) return;
    if (own.walled != nullptr) {
      // Each path goes round the barrier or through it.
      Owned<Heuristic> around =
          own.walled->heuristic({task.start, task.goals, Aim::quick, own.trial.arrival});
      around->widen(0);
      const Heuristic::Estimate detour = around->estimate(task.start, 0);
      const Tick through = lone(agent).arrival_through(own.walled->walls(), *around);
      own.bound = std::max(own.bound, std::min(detour.ticks, through));
      if (detour.final && detour.ticks < own.trial.arrival) {
        own.trial.arrival = detour.ticks;
        task.detour = std::move(around);
        if (task.calm) task.calm = own.walled->heuristic({task.start, task.goals, Aim::calm});
        task.detour_until = std::max(task.detour_until, through);
      }
    }
    if (bearable(own) || !instance_.techniques.arrival_search) return;
    own.bound = std::max(own.bound, lone(agent).earliest_arrival(small_flood));
    own.floods =
        instance_.techniques.long_flood && !bearable(own) && task.heuristic->searches_backwards();
  }

  Instance& instance_;
  Budget& budget_;
  double bearable_;  // the share by which a bound may fall short without failing the proof
  Buffer<Case> cases_;
  Buffer<Walled> walled_;
};

}  // namespace mamp::detail
