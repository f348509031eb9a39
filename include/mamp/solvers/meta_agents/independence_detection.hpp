// Independence detection (Standley, AAAI 2010): agents that are stuck on each other form
// meta-agents, each searched jointly, and the rest get a tree of their own. The parts' bounds add
// up, as each part leaves the others out. If their best plans keep apart, those are the optimum.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "mamp/solvers/conflict_graph.hpp"
#include "mamp/solvers/lns/path_table.hpp"
#include "mamp/solvers/meta_agents/joint_search.hpp"
#include "mamp/solvers/optimal/optimal_search.hpp"
#include "mamp/solvers/search.hpp"

namespace mamp::detail {

class IndependenceDetection final : public Search {
 public:
  IndependenceDetection(Instance& instance, Budget& budget)
      : Search(instance, budget), budget_(budget), meta_of_(instance.size()) {
    idle_ = instance.techniques.lns || instance.techniques.cbs;  // else it finds its own rivals
  }

  /// Ties the fiercest rivals that these searches or its own tree have met, if it has time for
  /// more.
  void learn_from(Buffer<const Search*> searches) {
    if (!idle_ && work() < 2 * last_merged_ + least_work_between_merges) return;
    searches.push_back(rest_.get());
    std::optional<ConflictEdge> fiercest;
    for (const Search* search : searches) {
      if (search == nullptr) continue;
      std::uint64_t most = 0;
      const Buffer<ConflictEdge>& pairs = search->conflict_graph().all();
      for (const ConflictEdge& pair : pairs) most = std::max(most, pair.count);
      for (const ConflictEdge& pair : pairs) {
        if (pair.count >= std::max(least_count, most / fierce_share) && can_merge(pair) &&
            (!fiercest || pair.count > fiercest->count)) {
          fiercest = pair;
        }
      }
    }
    if (fiercest) merge(*fiercest);
  }

  void step() override {
    JointSearch* neediest = nullptr;
    for (const auto& meta : metas_) {
      if (meta->open() && (neediest == nullptr || meta->effort() < neediest->effort())) {
        neediest = meta.get();
      }
    }
    if (neediest != nullptr) {
      search_jointly(*neediest);
    } else if (all_in(metas_, [](auto& meta) { return meta->plan(); })) {
      solve_the_rest();
    } else {
      idle_ = true;
    }
    add_up_bounds();
  }

  [[nodiscard]] Solution solution() const override { return solution_; }

 private:
  static constexpr std::size_t largest_meta_agent = 8;
  static constexpr std::size_t most_bytes = std::size_t{1} << 29;
  static constexpr std::size_t memory_share = 3;  // of the limit, so as to leave the others theirs
  static constexpr std::uint64_t least_count = 4;
  static constexpr std::uint64_t fierce_share = 8;  // of the highest count
  static constexpr std::uint64_t least_work_between_merges = 1 << 12;
  static constexpr std::uint64_t effort_per_work = 16;
  static constexpr std::uint64_t effort_per_step = 1 << 11;

  /// A meta-agent that is too much for the search already does not grow.
  [[nodiscard]] bool can_merge(const ConflictEdge& pair) const {
    std::size_t size = 0;
    for (const JointSearch* meta : {meta_of_[pair.first], meta_of_[pair.second]}) {
      if (meta != nullptr && !meta->plan()) return false;
      size += meta != nullptr ? meta->members().size() : 1;
    }
    return size <= largest_meta_agent &&
           (meta_of_[pair.first] == nullptr || meta_of_[pair.first] != meta_of_[pair.second]);
  }

  void merge(const ConflictEdge& pair) {
    Group members;
    Tick known = 0;
    for (const AgentId agent : {pair.first, pair.second}) {
      const JointSearch* const old = meta_of_[agent];
      members.append(old != nullptr ? old->members() : Group{agent});
      known += old != nullptr ? old->lower_bound() : instance_.tasks[agent].shortest;
      metas_.erase_if([&](const auto& meta) { return meta.get() == old; });
    }
    sort_unique(members);
    metas_.push_back(make_owned<JointSearch>(instance_, members, known, budget_));
    for (const AgentId agent : members) meta_of_[agent] = metas_.back().get();
    rest_.reset();
    last_merged_ = work();
    idle_ = false;
  }

  void search_jointly(JointSearch& meta) {
    const std::uint64_t before = meta.effort();
    while (meta.open() && meta.effort() < before + effort_per_step) meta.step();
    other_work_ += (meta.effort() - before) / effort_per_work + 1;
    std::size_t bytes = 0;
    for (const auto& any : metas_) bytes += any->bytes();
    if (bytes > std::min(budget_.memory_limit() / memory_share, most_bytes)) meta.end_pass();
    if (meta.lower_bound() == forever) throw deadlocked(meta.members());
    if (meta.plan()) draft_ = Draft{meta.members(), *meta.plan()};
  }

  [[nodiscard]] Infeasible deadlocked(const Group& members) const {
    std::string names = instance_.agents[members.front()].name;
    for (std::size_t i = 1; i < members.size(); ++i) {
      names += i + 1 < members.size() ? ", " : " and ";
      names += instance_.agents[members[i]].name;
    }
    return {names += " cannot get past each other to their goals"};
  }

  void solve_the_rest() {
    if (!rest_) {
      Group others = instance_.everyone();
      others.erase_if([&](AgentId agent) { return meta_of_[agent] != nullptr; });
      rest_ = make_owned<OptimalSearch>(instance_, others, budget_);
      for_each_merged([&](AgentId agent, const Buffer<TimedMotion>& motions) {
        rest_->prefer_to_avoid(agent, instance_.path(agent, motions).holds);
      });
    }
    if (rest_->finished()) return join_parts();
    const std::uint64_t before = rest_->work();
    rest_->short_step();
    other_work_ += rest_->work() - before + 1;
  }

  template <class Visit>
  void for_each_merged(Visit visit) const {
    for (const auto& meta : metas_) {
      const Group& members = meta->members();
      for (std::size_t i = 0; i < members.size(); ++i) visit(members[i], (*meta->plan())[i]);
    }
  }

  /// Ends with the optimum, or ties two parts that collide.
  void join_parts() {
    PathTable table(instance_, budget_);
    const auto add = [&](AgentId agent, const Buffer<TimedMotion>& motions) {
      budget_.check();
      table.set(agent, instance_.path(agent, motions));
    };
    for_each_merged(add);
    const Solution others = rest_->solution();
    for (std::size_t i = 0; i < others.size(); ++i) add(rest_->members()[i], others[i]);
    table.keep();
    if (table.colliding_pairs() == 0) {
      solution_ = table.solution();
      cost_ = table.cost();
      finished_ = true;
      return;
    }
    draft_ = Draft{instance_.everyone(), table.solution()};
    for (AgentId agent = 0; agent < instance_.size(); ++agent) {
      for (const AgentId rival : table.rivals(agent)) {
        if (can_merge({agent, rival})) return merge({agent, rival});
      }
    }
    idle_ = true;
  }

  void add_up_bounds() {
    Tick sum = rest_ ? rest_->lower_bound() : 0;
    for (const auto& meta : metas_) sum += meta->lower_bound();
    for (AgentId agent = 0; agent < instance_.size() && !rest_; ++agent) {
      if (meta_of_[agent] == nullptr) sum += instance_.tasks[agent].shortest;
    }
    lower_bound_ = std::max(lower_bound_, sum);
  }

  Budget& budget_;
  Buffer<Owned<JointSearch>> metas_;
  Buffer<const JointSearch*> meta_of_;  // by agent; null for the rest
  Owned<OptimalSearch> rest_;
  std::uint64_t last_merged_ = 0;  // as work
  Solution solution_;
};

}  // namespace mamp::detail
