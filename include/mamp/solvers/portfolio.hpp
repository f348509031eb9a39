// Runs the searches in turns, and keeps the best solution and the best lower bound. Together these
// two are the proof, whichever searches they came from.
//
// Turns are measured in work, not in time, and the searches exchange nothing within a slice. So a
// slice gives the same result on two threads as on one.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <optional>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/model/settings.hpp"
#include "mamp/solvers/ambition.hpp"
#include "mamp/solvers/closure_count.hpp"
#include "mamp/solvers/ecbs_ct.hpp"
#include "mamp/solvers/lns/lns.hpp"
#include "mamp/solvers/meta_agents/independence_detection.hpp"
#include "mamp/solvers/optimal/optimal_search.hpp"
#include "mamp/solvers/rule_based/rule_based_search.hpp"
#include "mamp/solvers/schedule.hpp"
#include "mamp/support/parallel.hpp"

namespace mamp::detail {

struct Best {
  std::optional<Tick> cost;
  Solution solution;
  Tick lower_bound = 0;
};

class Portfolio {
 public:
  Portfolio(Instance& instance, const Settings& settings, Budget& budget)
      : instance_(instance),
        techniques_(instance.techniques),
        settings_(settings),
        ambition_(settings, techniques_),
        budget_(budget) {}

  void count_closures() {
    if (!instance_.closures.timed()) return;
    take_lone_bound();
    closures_ = make_owned<ClosureCount>(instance_, settings_, budget_);
    closures_->run();
  }

  /// Returns when the goal is met. Calls `improved` after each better solution.
  void run(FunctionRef<void()> improved) {
    improved_ = improved;
    take_lone_bound();
    try {
      if (settings_.solver == Solver::ecbs_ct || instance_.size() == 0) {
        count(settings_.suboptimality < exacting_below);
        run_published();
      }
      if (!goal_met(best_.cost) && techniques_.lns) open_with_lns();
      for (std::uint64_t slice = shortest_slice; !goal_met(best_.cost);) {
        budget_.check();
        if (count(best_.cost.has_value())) continue;
        if (slices_++ == techniques_.most_slices) throw Interrupted{Status::timeout};
        confer();
        run_slice(slice);
        slice = std::min(2 * slice, longest_slice);
      }
    } catch (const Interrupted&) {
      collect(searches());
      throw;
    }
    if (ambition_.prefers_calm() && techniques_.tidying) tidy();
  }

  [[nodiscard]] const Ambition& ambition() const { return ambition_; }
  [[nodiscard]] const Best& best() const { return best_; }

  void add_to(Statistics& statistics) const {
    for (const Search* search : searches()) search->add_to(statistics);
  }

 private:
  static constexpr std::uint64_t shortest_slice = 1 << 8;
  static constexpr std::uint64_t longest_slice = 1 << 14;
  static constexpr std::uint64_t whole_attempt = 1 << 18;
  static constexpr std::uint64_t slices_of_grace = 16;
  static constexpr std::uint64_t trailing_share = 8;  // one part in so many of its usual work
  static constexpr std::uint64_t opening_share = 4;   // times the work for the first solution
  static constexpr std::uint64_t least_tidying = 1 << 10;
  static constexpr std::uint64_t tidying_share = 32;

  /// Ends a slice early, from thread 0.
  struct GoalMet {};

  void take_lone_bound() {
    best_.lower_bound = std::max(best_.lower_bound, instance_.lone_bound());
    budget_.progress().lower_bound = best_.lower_bound;
  }

  void run_published() {
    ecbs_ = make_owned<EcbsCt>(instance_, settings_.suboptimality, budget_);
    while (!ecbs_->finished()) {
      budget_.check();
      ecbs_->step();
      collect(searches());
    }
  }

  /// Whether the agents' own bounds may have risen. The searches that build on those begin anew.
  bool count(bool all) {
    if (!closures_ || !closures_->flood(all)) return false;
    take_lone_bound();
    cbs_.reset();
    metas_.reset();
    return true;
  }

  /// Its first, short trips keep few threads busy. So the others meanwhile make the calm
  /// heuristics, from the longest trip down; the LNS makes those that it comes to first.
  void open_with_lns() {
    Group agents = instance_.by_trip();
    agents.erase_if(
        [&](AgentId agent) { return !instance_.tasks[agent].calm || !techniques_.early_calm; });
    const auto make_calm_heuristic = [&](std::size_t job) {
      Task& task = instance_.tasks[agents[agents.size() - 1 - job]];
      const std::unique_lock lock(task.heuristic_in_use, std::try_to_lock);
      if (lock) task.calm->widen(0);
    };
    with_side_jobs([&] { run_lns_alone(); }, agents.size(), instance_.threads, budget_,
                   make_calm_heuristic);
  }

  /// Most problems need nothing else: its first solutions are within the bound.
  void run_lns_alone() {
    lns_ = make_owned<Lns>(instance_, settings_.seed, budget_);
    if (best_.cost) lns_->start_over(best_.solution);
    while (!lns_->cost() && !lns_->needs_help()) step(*lns_);
    collect(searches());
    const std::uint64_t end = opening_share * lns_->work();
    const double w = settings_.suboptimality;
    while (w > 1 && lns_->cost() && !within(w, lns_->cost()) && !goal_met(lns_->cost()) &&
           lns_->work() < end) {
      step(*lns_);
    }
    collect(searches());
  }

  [[nodiscard]] Stage stage() const {
    if (!best_.cost) {
      if (!rules_wanted_) return Stage::usual;
      return rules_->promising() ? Stage::pushing : Stage::stuck;
    }
    return techniques_.polishing && polish_ && slices_ < polish_until_ ? Stage::polishing
                                                                       : Stage::usual;
  }

  [[nodiscard]] bool stalled() const { return !lns_ || lns_->stalled(); }

  /// For a turn of the schedule. Null if the search has nothing to give.
  Search* call_on(Part part) {
    const double w = settings_.suboptimality;
    switch (part) {
      case Part::lns:
        return lns_.get();
      case Part::meta_agents:
        if (!techniques_.meta_agents) return nullptr;
        if (!metas_) metas_ = make_owned<IndependenceDetection>(instance_, budget_);
        metas_->learn_from({lns_.get(), cbs_.get()});
        return metas_.get();
      case Part::ecbs:
        if (!techniques_.ecbs || (w == 1 && cbs_) || within(w, best_.cost)) return nullptr;
        if (!ecbs_) ecbs_ = make_owned<EcbsCt>(instance_, w, budget_);
        return ecbs_.get();
      case Part::rule_based:
        return rules_wanted_ ? rules_.get() : nullptr;
      case Part::polish:
        return polish_.get();
      default:
        return cbs_.get();
    }
  }

  /// Whether a search has fallen behind the others, once there is a plan.
  [[nodiscard]] bool trails(Part part) const {
    if (!best_.cost || !stalled() || !techniques_.trailing) return false;
    if (part == Part::lns) return !settings_.improve;
    return part == Part::meta_agents && cbs_ && metas_->lower_bound() <= cbs_->lower_bound();
  }

  void run_slice(std::uint64_t slice) {
    std::array<Buffer<Search*>, 2> turns;  // by thread
    const auto& shares = share_table[static_cast<std::size_t>(stage())];
    for (const Part part : all_parts) {
      const auto [thread, going, when_stalled] = shares[static_cast<std::size_t>(part)];
      const std::uint64_t share = stalled() ? when_stalled : going;
      Search* const search = share > 0 ? call_on(part) : nullptr;
      if (search == nullptr) continue;
      const std::uint64_t work = share == one_try ? whole_attempt : slice * share / 16;
      search->allow(trails(part) ? work / trailing_share : work);
      turns[thread].push_back(search);
    }
    try {
      parallel_for(turns.size(), instance_.threads, budget_, [&](std::size_t thread) {
        if (take_turns(turns[thread]) && thread == 0) throw GoalMet{};
      });
      collect(searches());
    } catch (const GoalMet&) {
      collect(turns[0]);  // how far the other thread came depends on the machine
    }
  }

  /// Whether one of them met the goal.
  bool take_turns(const Buffer<Search*>& searches) {
    for (Search* search : searches) {
      while (search->may_go_on()) {
        step(*search);
        if (goal_met(search->cost())) return true;
      }
    }
    return false;
  }

  void step(Search& search) {
    budget_.check();
    search.short_step();
  }

  /// Between slices, tells each search what the others have found.
  void confer() {
    if (techniques_.rule_based) inform_rule_based();
    if (lns_) inform_lns();
    if (!cbs_ && techniques_.cbs) {
      cbs_ = make_owned<OptimalSearch>(instance_, instance_.everyone(), budget_);
    }
  }

  /// It is wanted while the LNS needs help. Once it has given a plan it goes on, as its plans vary.
  void inform_rule_based() {
    if (std::optional<Draft> draft = rules_ ? rules_->take_draft() : std::nullopt) {
      draft->agents.size() < instance_.size() ? lns_->offer(std::move(*draft))
                                              : polish(std::move(draft->motions));
    }
    rules_wanted_ = best_.cost ? static_cast<bool>(polish_) : !lns_ || lns_->needs_help();
    if (!rules_wanted_) return;
    if (!rules_) rules_ = make_owned<RuleBasedSearch>(instance_, settings_.seed, budget_);
    if (lns_ && !best_.cost && !rules_->has_everyone()) {
      rules_->take_on(lns_->in_trouble());
    } else {
      rules_->take_on_everyone();
    }
  }

  void polish(Solution plan) {
    if (!techniques_.polish) return;
    if (!polish_) polish_ = make_owned<Lns>(instance_, settings_.seed + 1, budget_);
    if (polish_->stalled() || cost_of(plan) < polish_->cost().value_or(forever)) {
      polish_->start_over(std::move(plan));
    }
  }

  /// While the LNS still removes collisions, its own plan promises to be the cheaper.
  void inform_lns() {
    const std::optional<Tick> own = lns_->next_cost();
    if (best_.cost && (own ? *own > *best_.cost : lns_->stalled())) {
      lns_->start_over(best_.solution);
    }
    if (std::optional<Draft> draft = metas_ ? metas_->take_draft() : std::nullopt) {
      lns_->offer(std::move(*draft));
    }
  }

  void tidy() {
    const Group agents = untidy_agents(instance_, best_.solution);
    if (agents.empty() || !lns_) return;
    // Near the optimum there are more ties, and the exact heuristics have cost far more.
    const std::uint64_t least = ambition_.near_optimum() ? 8 * least_tidying : least_tidying;
    lns_->tidy(best_.solution, agents, least + lns_->work() / tidying_share);
    const bool cheaper = lns_->cost() < best_.cost;
    best_.solution = lns_->solution();
    best_.cost = budget_.progress().cost = lns_->cost();
    if (cheaper) improved_();
  }

  [[nodiscard]] bool within(double w, std::optional<Tick> cost) const {
    return cost && *cost <= cost_limit(w, best_.lower_bound);
  }

  [[nodiscard]] bool goal_met(std::optional<Tick> cost) const {
    if (settings_.proof_time.count() == 0) return cost.has_value();
    return within(settings_.improve ? 1 : settings_.suboptimality, cost);
  }

  [[nodiscard]] Buffer<Search*> searches() const {
    Buffer<Search*> all{lns_.get(),   metas_.get(),  ecbs_.get(),
                        rules_.get(), polish_.get(), cbs_.get()};
    all.erase_if([](const Search* search) { return search == nullptr; });
    return all;
  }

  void collect(const Buffer<Search*>& from) {
    const Search* better = nullptr;
    for (const Search* search : from) {
      best_.lower_bound = std::max(best_.lower_bound, search->lower_bound());
      const std::optional<Tick> least = better != nullptr ? better->cost() : best_.cost;
      if (search->cost().value_or(forever) < least.value_or(forever)) better = search;
    }
    budget_.progress().lower_bound = best_.lower_bound;
    if (better == nullptr) return;
    if (better == rules_.get() || better == polish_.get()) {
      polish_until_ = 2 * slices_ + slices_of_grace;
    }
    best_.solution = better->solution();
    best_.cost = budget_.progress().cost = better->cost();
    budget_.start_proof_time();
    improved_();
  }

  Instance& instance_;
  const Techniques& techniques_;
  const Settings& settings_;
  Ambition ambition_;
  Budget& budget_;
  FunctionRef<void()> improved_;  // while it runs
  Owned<ClosureCount> closures_;
  Owned<Lns> lns_;
  Owned<IndependenceDetection> metas_;
  Owned<EcbsCt> ecbs_;
  Owned<RuleBasedSearch> rules_;
  Owned<Lns> polish_;  // lowers the cost of each rule-based plan
  Owned<OptimalSearch> cbs_;
  Best best_;
  bool rules_wanted_ = false;
  std::uint64_t slices_ = 0;
  std::uint64_t polish_until_ = 0;  // a slice
};

}  // namespace mamp::detail
