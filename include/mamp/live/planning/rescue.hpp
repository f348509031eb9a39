// Gets robots through where looking ahead to the horizon does not: in dead ends, single lanes and
// crowds. All others are pushed out of their way, as `solve` does it. If that fails among a few
// robots, they are searched jointly.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "mamp/live/planning/timeline.hpp"
#include "mamp/live/planning/windowed_objective.hpp"
#include "mamp/solvers/meta_agents/joint_search.hpp"
#include "mamp/solvers/rule_based/push_and_swap.hpp"
#include "mamp/solvers/rule_based/scheduler.hpp"
#include "mamp/support/lazy.hpp"

namespace mamp::detail {

/// One attempt, which begins where the releases end. It may take several calls, as long as the
/// robots, their releases and the closures stay the same.
MAMP_LAZY class Rescue {
 public:
  /// Attempts differ, and each kind comes up once in so many.
  static constexpr int kinds_of_attempt = 4;

  /// `bound` are to reach the end of their first leg. Closures, and robots that are not free soon,
  /// are walls.
  Rescue(const Timeline& timeline, const Buffer<Member*>& bound, const Closures& closures,
         std::uint64_t seed, Budget& lasting)
      : lasting_(lasting),
        instance_(lasting),
        seed_(seed),
        most_effort_(first_effort << std::min(bound.front()->failed_rescues, 3)),
        failures_(bound.front()->failed_rescues) {
    Buffer<Member*> free = timeline.members();
    free.erase_if([&](const Member* member) {
      const WindowedObjective& objective = *member->objective;
      if (!objective.legs().empty() && !member->escape && objective.ready() <= objective.end()) {
        return false;
      }
      member->for_each_released_cell([&](Cell cell) {
        instance_.closures.add({cell, 0, forever});
      });
      return true;
    });
    instance_.tasks = Buffer<Task>(free.size());
    for (Member* member : free) {
      add(*member, is_in(bound, member));
    }
    for (const Cell wall : closures.walls()) instance_.closures.add({wall, 0, forever});
    for (const Sweep& window : closures.windows()) {
      instance_.closures.add({window.cell, 0, forever});
    }
    instance_.closures.seal();
    if (bound.front()->failed_rescues % kinds_of_attempt == 2 &&
        instance_.size() <= largest_meta_agent) {
      meta_.emplace(instance_, instance_.everyone(), 0, lasting);
      return;
    }
    configuration_.emplace(instance_, instance_.everyone(), 0, lasting);
    finder_.emplace(*configuration_, lasting);
  }

  /// Whether it has found the moves. Throws at the end of the budget, and may be called again.
  bool search(Budget& budget) {
    if (!all_in(instance_.tasks, [&](const Task& task) { return has_open_goal(task); })) {
      return false;
    }
    widen_tables(budget);
    solution_ =
        meta_ ? search_jointly(*meta_, budget) : push_aside(*configuration_, *finder_, budget);
    return solution_.has_value();
  }

  /// After `search` has found them, makes its moves the plan.
  void apply(Timeline& timeline, Tick now) const {
    timeline.cut_all();
    Tick begin = now;
    for (const Part& part : parts_) begin = std::max(begin, part.member->frontier_time(now));
    Buffer<Arc> arcs;
    for (std::size_t i = 0; solution_ && i < parts_.size(); ++i) {
      Member& member = *parts_[i].member;
      Moves moves;
      StateId at = instance_.tasks[i].start;
      for (const TimedMotion& step : (*solution_)[i]) {
        member.graph().arcs(at, arcs);
        moves.push_back(
            {std::exchange(at, step.to), find_arc(arcs, step.motion), begin + step.depart});
      }
      if (parts_[i].serves && !member.stops.empty() && member.stops.front().has(at)) {
        moves.push_back(
            Move::serving(at, member.stops.front().dwell, begin + arrival((*solution_)[i])));
      }
      timeline.set(member, moves);
      member.pinned = !moves.empty();
    }
  }

 private:
  static constexpr std::uint64_t first_effort = 1 << 20;
  static constexpr std::uint64_t joint_share = 4;  // its units of effort are smaller
  static constexpr std::size_t largest_meta_agent = 8;
  static constexpr int most_doublings = 12;

  struct Part {
    Member* member;
    bool serves;
    std::shared_ptr<DistanceTable> table;
    Tick horizon;
  };

  /// A robot is pushed only to where its table knows a way back, which on a one-way loop is a whole
  /// lap. So each failure widens them all.
  void widen_tables(Budget& budget) {
    for (std::size_t i = 0; failures_ > 0 && i < parts_.size(); ++i) {
      const Task& task = instance_.tasks[i];
      const int doublings = std::min(failures_ * (task.graph->is_narrow() ? 4 : 1), most_doublings);
      const Tick beyond = std::min(parts_[i].horizon, max_tick >> doublings) << doublings;
      parts_[i].table->reach({&task.start, 1}, beyond, budget);
    }
  }

  std::optional<Solution> push_aside(Configuration& configuration, WayFinder& finder,
                                     Budget& budget) {
    const auto pause = [&] {
      budget.check();
      if (finder.effort() > most_effort_) throw OutOfWork{};
    };
    finder.begin_replay(pause);
    configuration.rewind(0);
    Random random(seed_);
    PushAndSwap push_and_swap(configuration, finder, random,
                              failures_ % 2 == 1 && instance_.is_narrow());
    try {
      while (!configuration.all_home()) {
        if (!push_and_swap.bring_one_home()) return {};
      }
    } catch (const OutOfWork&) {
      return {};
    }
    std::uint64_t effort = 0;
    return Scheduler::of(configuration, instance_, lasting_, effort);
  }

  std::optional<Solution> search_jointly(JointSearch& meta, Budget& budget) const {
    while (meta.open() && meta.effort() < joint_share * most_effort_) {
      budget.check();
      meta.step();
    }
    return meta.plan();
  }

  void add(Member& member, bool is_bound) {
    const WindowedObjective& objective = *member.objective;
    const WindowedObjective::Leg& leg = objective.legs().front();
    Task& task = instance_.tasks[parts_.size()];
    task.graph = &member.graph();
    task.start = member.cache->halted(objective.start());
    if (is_bound) task.goals = leg.to->states;
    task.heuristic = leg.to->table.get();
    task.step = member.step;
    parts_.push_back({&member, is_bound && leg.serves, leg.to->table, objective.horizon()});
  }

  [[nodiscard]] bool has_open_goal(const Task& task) const {
    return task.goals.empty() || any_in(task.goals, [&](StateId goal) {
             return instance_.closures.open_from(task.graph->place(goal)) == 0;
           });
  }

  Budget& lasting_;
  Instance instance_;
  Buffer<Part> parts_;  // by task
  std::uint64_t seed_;
  std::uint64_t most_effort_;
  int failures_;                     // of the attempts before it
  std::optional<JointSearch> meta_;  // or else these two:
  std::optional<Configuration> configuration_;
  std::optional<WayFinder> finder_;
  std::optional<Solution> solution_;
};

}  // namespace mamp::detail
