// Whether `waits_for` alone keep some plans apart and free of deadlock.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "mamp/model/precedence.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/verify/violation.hpp"

namespace mamp::detail {

class WaitCheck {
 public:
  /// In the agents' order. The plan's steps must be right.
  template <class Graph>
  void add(const Agent<Graph>& agent, const Plan<Graph>& plan) {
    add_visits(members_.size(), *agent.graph, plan, visits_);
    Member member{agent.name, [&agent](Cell cell) { return cell_name(*agent.graph, cell); }};
    StateOf<Graph> at = plan.start;
    for (const Step<Graph>& step : plan.steps) {
      member.steps.push_back(
          {{step.depart, step.arrive}, step.waits_for, can_halt(*agent.graph, at)});
      at = step.motion.to;
    }
    if (plan.gone < forever && !plan.steps.empty()) member.steps.back().during.end = plan.gone;
    members_.push_back(std::move(member));
  }

  /// A wait for a step that has ended on time by then is on no cycle.
  std::optional<Violation> check() {
    for (std::size_t agent = 0; agent < members_.size(); ++agent) {
      for (std::size_t step = 0; step < members_[agent].steps.size(); ++step) {
        if (auto violation = check_waits_of({agent, step})) return violation;
      }
    }
    std::optional<Violation> first;
    for_each_handover(visits_, [&](const CellVisit& earlier, const CellVisit& later) {
      if ((first && first->time <= later.held.begin) || is_ordered(earlier, later)) return;
      const Member& member = members_[later.agent];
      first = {fmt::format("{} takes cell {} at tick {} without waiting for {} to leave it",
                           member.name, member.cell_name(later.held.cell), later.held.begin,
                           members_[earlier.agent].name),
               {later.agent, earlier.agent},
               later.held.cell,
               later.held.begin};
    });
    return first;
  }

 private:
  struct Timed {
    Interval during;
    std::vector<StepId> waits_for;
    bool may_be_kept = true;
  };

  struct Member {
    std::string name;
    std::function<std::string(Cell)> cell_name;
    std::vector<Timed> steps{};
  };

  [[nodiscard]] const Timed& at(StepId id) const { return members_[id.agent].steps[id.step]; }

  [[nodiscard]] std::optional<Violation> check_waits_of(StepId id) const {
    const Timed& own = at(id);
    for (const StepId other : own.waits_for) {
      const char* why = "where it cannot wait";
      if (other.agent >= members_.size() || other.step >= members_[other.agent].steps.size()) {
        why = "which does not exist";
      } else if (at(other).during.end > own.during.begin) {
        why = "which ends later";
      } else if (own.may_be_kept) {
        continue;
      }
      return Violation{
          fmt::format("step {} of {} waits at tick {} for step {} of agent {}, {}", id.step,
                      members_[id.agent].name, own.during.begin, other.step, other.agent, why),
          {id.agent},
          {},
          own.during.begin};
    }
    return {};
  }

  /// Follows the waits back from the later visit, through the steps that depart after the earlier.
  [[nodiscard]] bool is_ordered(const CellVisit& earlier, const CellVisit& later) const {
    if (earlier.held.end > later.held.begin) return false;
    if (earlier.freed_by == CellVisit::no_step) return true;  // it vanishes, by the clock
    if (later.taken_by == CellVisit::no_step) return false;
    std::unordered_map<std::size_t, std::size_t> seen;  // by agent: the steps below this
    std::vector<StepId> open{{later.agent, later.taken_by}};
    for (std::size_t i = 0; i < open.size(); ++i) {
      const auto [agent, last] = open[i];
      std::size_t& below = seen[agent];
      for (std::size_t step = last + 1;
           step-- > below && at({agent, step}).during.begin >= earlier.held.end;) {
        for (const StepId other : at({agent, step}).waits_for) {
          if (other.agent == earlier.agent && other.step >= earlier.freed_by) return true;
          open.push_back(other);
        }
      }
      below = std::max(below, last + 1);
    }
    return false;
  }

  std::vector<Member> members_;
  std::vector<CellVisit> visits_;
};

}  // namespace mamp::detail
