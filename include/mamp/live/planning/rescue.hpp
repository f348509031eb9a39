// Gets robots through where looking ahead to the horizon does not: in dead ends, single lanes and
// crowds. All others are shunted out of their way, as `solve` does it. If that fails among a few
// robots, they are searched jointly.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "mamp/live/planning/outlook.hpp"
#include "mamp/live/planning/timeline.hpp"
#include "mamp/solvers/knots/joint_search.hpp"
#include "mamp/solvers/shunting/making_way.hpp"
#include "mamp/solvers/shunting/timetable.hpp"

namespace mamp::detail {

class FieldHeuristic final : public Heuristic {
 public:
  explicit FieldHeuristic(std::shared_ptr<const Field> field) : field_(std::move(field)) {}

  void widen(std::size_t /*level*/) override {}
  Estimate estimate(StateId state, std::size_t /*level*/) override { return {field_->at(state)}; }

 private:
  std::shared_ptr<const Field> field_;
};

/// One attempt, which begins where the releases end. It may take several calls, as long as the
/// robots, their releases and the closures stay the same.
class Rescue {
 public:
  /// Attempts differ, and each kind comes up once in so many.
  static constexpr int attempts_per_round = 4;

  /// `bound` are to reach the end of their first leg. Closures, and robots that are not free soon,
  /// are walls.
  Rescue(const Timeline& timeline, const std::vector<Outlook>& outlooks,
         const Buffer<Member*>& bound, const Closures& closures, std::uint64_t seed,
         Budget& lasting)
      : lasting_(lasting),
        instance_(lasting),
        seed_(seed),
        most_effort_(first_effort << std::min(bound.front()->failed_rescues, 3)),
        failures_(bound.front()->failed_rescues) {
    for (Member* member : timeline.members()) {
      const Outlook& outlook = outlooks[member->slot];
      if (outlook.legs().empty() || member->escape || outlook.ready() > outlook.end()) {
        member->for_each_released_cell([&](Cell cell) {
          instance_.closures.add({cell, 0, forever});
        });
      } else {
        add(*member, outlook, std::count(bound.begin(), bound.end(), member) > 0);
      }
    }
    for (const Cell wall : closures.walls()) instance_.closures.add({wall, 0, forever});
    for (const Sweep& window : closures.windows()) {
      instance_.closures.add({window.cell, 0, forever});
    }
    instance_.closures.seal();
    if (bound.front()->failed_rescues % attempts_per_round == 2 &&
        instance_.size() <= largest_knot) {
      knot_.emplace(instance_, instance_.everyone(), 0, lasting);
      return;
    }
    yard_.emplace(instance_, instance_.everyone(), 0, lasting);
    finder_.emplace(*yard_, lasting);
  }

  /// Whether it has found the moves. Throws at the end of the budget, and may be called again.
  bool search(Budget& budget) {
    if (!std::all_of(instance_.tasks.begin(), instance_.tasks.end(),
                     [&](Task& task) { return has_open_goal(task); })) {
      return false;
    }
    widen_fields(budget);
    solution_ = knot_ ? untangle(*knot_, budget) : shunt(*yard_, *finder_, budget);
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
  static constexpr std::size_t largest_knot = 8;
  static constexpr int most_doublings = 12;

  struct Part {
    Member* member;
    bool serves;
    std::shared_ptr<Field> field;
    Tick horizon;
  };

  /// A robot is pushed only to where its field knows a way back, which on a one-way loop is a whole
  /// lap. So each failure widens them all.
  void widen_fields(Budget& budget) {
    for (std::size_t i = 0; failures_ > 0 && i < parts_.size(); ++i) {
      const Task& task = instance_.tasks[i];
      const int doublings = std::min(failures_ * (task.graph->is_narrow() ? 4 : 1), most_doublings);
      const Tick beyond = std::min(parts_[i].horizon, max_tick >> doublings) << doublings;
      parts_[i].field->reach({&task.start, 1}, beyond, budget);
    }
  }

  std::optional<Solution> shunt(Yard& yard, WayFinder& finder, Budget& budget) {
    finder.begin_replay([&] {
      budget.check();
      if (finder.effort() > most_effort_) throw OutOfWork{};
    });
    yard.rewind(0);
    Random random(seed_);
    MakingWay making_way(yard, finder, random, failures_ % 2 == 1 && instance_.is_narrow());
    try {
      while (!yard.all_home()) {
        if (!making_way.bring_one_home()) return {};
      }
    } catch (const OutOfWork&) {
      return {};
    }
    std::uint64_t effort = 0;
    return Timetable::of(yard, instance_, lasting_, effort);
  }

  std::optional<Solution> untangle(JointSearch& knot, Budget& budget) const {
    while (knot.open() && knot.effort() < joint_share * most_effort_) {
      budget.check();
      knot.step();
    }
    return knot.plan();
  }

  void add(Member& member, const Outlook& outlook, bool is_bound) {
    const Outlook::Leg& leg = outlook.legs().front();
    Task& task = instance_.tasks.emplace_back();
    task.graph = &member.graph();
    task.start = member.territory->halted(outlook.start());
    if (is_bound) task.goals = leg.to->states;
    task.heuristic = std::make_unique<FieldHeuristic>(leg.to->field);
    task.step = member.step;
    parts_.push_back({&member, is_bound && leg.serves, leg.to->field, outlook.horizon()});
  }

  [[nodiscard]] bool has_open_goal(const Task& task) const {
    return task.goals.empty() ||
           std::any_of(task.goals.begin(), task.goals.end(), [&](StateId goal) {
             return instance_.closures.open_from(task.graph->place(goal)) == 0;
           });
  }

  Budget& lasting_;
  Instance instance_;
  std::vector<Part> parts_;  // by task
  std::uint64_t seed_;
  std::uint64_t most_effort_;
  int failures_;                     // of the attempts before it
  std::optional<JointSearch> knot_;  // or else these two:
  std::optional<Yard> yard_;
  std::optional<WayFinder> finder_;
  std::optional<Solution> solution_;
};

}  // namespace mamp::detail
