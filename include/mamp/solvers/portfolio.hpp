// Runs the searches in turns, and keeps the best solution and the best lower bound. Together these
// two are the proof, whichever searches they came from.
//
// Turns are measured in work, not in time, and the searches exchange nothing within a round. So a
// round's two lanes give the same result side by side as one after the other.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "mamp/model/budget.hpp"
#include "mamp/model/settings.hpp"
#include "mamp/solvers/ambition.hpp"
#include "mamp/solvers/closure_count.hpp"
#include "mamp/solvers/ecbs_ct.hpp"
#include "mamp/solvers/knots/knot_search.hpp"
#include "mamp/solvers/optimal/optimal_search.hpp"
#include "mamp/solvers/repair/repair_search.hpp"
#include "mamp/solvers/shunting/shunting_search.hpp"
#include "mamp/solvers/techniques.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/parallel.hpp"

namespace mamp::detail {

struct Best {
  std::optional<Tick> cost;
  Solution solution;
  Tick lower_bound = 0;
};

class Portfolio {
 public:
  Portfolio(Instance& instance, const Settings& settings, const Techniques& techniques,
            Budget& budget)
      : instance_(instance),
        settings_(settings),
        techniques_(techniques),
        ambition_{settings, techniques},
        budget_(budget) {}

  /// Returns when the goal is met. Calls `improved` after each better solution.
  void run(unsigned threads, ClosureCount* closures, const std::function<void()>& improved) {
    improved_ = improved;
    threads_ = threads;
    take_lone_bound();
    try {
      if (settings_.solver == Solver::ecbs_ct || instance_.size() == 0) {
        count(closures, settings_.suboptimality < exacting_below);
        run_published();
      }
      if (!goal_met(best_.cost) && techniques_.repair) start_calmly();
      for (std::uint64_t round = shortest_round; !goal_met(best_.cost);) {
        budget_.check();
        if (count(closures, best_.cost.has_value())) continue;
        ++rounds_;
        confer();
        run_round(plan_round(round));
        round = std::min(2 * round, longest_round);
      }
    } catch (const Interrupted&) {
      collect(searches());
      throw;
    }
    if (ambition_.prefers_calm()) tidy();
  }

  void take_lone_bound() {
    best_.lower_bound = std::max(best_.lower_bound, instance_.lone_bound());
    budget_.progress().lower_bound = best_.lower_bound;
  }

  [[nodiscard]] const Ambition& ambition() const { return ambition_; }
  [[nodiscard]] const Best& best() const { return best_; }

  void add_to(Statistics& statistics) const {
    for (const Search* search : searches()) search->add_to(statistics);
  }

 private:
  static constexpr std::uint64_t shortest_round = 1 << 8;
  static constexpr std::uint64_t longest_round = 1 << 14;
  static constexpr std::uint64_t rescue_work = 1 << 18;
  static constexpr std::uint64_t rounds_of_grace = 16;
  static constexpr std::uint64_t small_share = 8;       // a long shot gets one part in so many
  static constexpr std::uint64_t head_start_share = 4;  // times the work for the first solution
  static constexpr std::uint64_t least_tidying = 1 << 10;
  static constexpr std::uint64_t tidying_share = 32;

  struct Turn {
    Search* search;
    std::uint64_t work;
  };
  using Lane = Buffer<Turn>;
  using Lanes = std::array<Lane, 2>;

  /// Where the solve stands, which decides who works.
  enum class Stage {
    hopeful_rescue,  ///< there is no plan, and shunting promises one
    rescue,          ///< there is no plan, and shunting has failed for a while
    far_off,         ///< the plan is far off the bound, and the repair is nearing one of its own
    polishing,       ///< shunted plans keep winning
    usual
  };

  /// Ends a round early, from the first lane.
  struct GoalMet {};

  void tidy() {
    const Group agents = untidy_agents(instance_, best_.solution);
    if (agents.empty() || !repair_) return;
    // Near the optimum there are more ties, and the exact heuristics have cost far more.
    const std::uint64_t least =
        ambition_.near_optimum() ? small_share * least_tidying : least_tidying;
    repair_->tidy(best_.solution, agents, least + repair_->work() / tidying_share);
    const bool cheaper = repair_->cost() < best_.cost;
    best_.solution = repair_->solution();
    best_.cost = budget_.progress().cost = repair_->cost();
    if (cheaper) improved_();
  }

  void run_published() {
    focal_ = std::make_unique<EcbsCt>(instance_, settings_.suboptimality, budget_);
    while (!focal_->finished()) {
      budget_.check();
      focal_->step();
      collect(searches());
    }
  }

  /// Whether the agents' own bounds may have risen. The searches that build on those begin anew.
  bool count(ClosureCount* closures, bool all) {
    if (closures == nullptr || !closures->flood(threads_, all)) return false;
    take_lone_bound();
    optimal_.reset();
    knots_.reset();
    return true;
  }

  /// The repair's first, short trips keep few threads busy. So the others meanwhile make the calm
  /// heuristics, from the longest trip down; the repair makes those that it comes to first.
  void start_calmly() {
    Group agents = Roster(instance_).by_trip();
    agents.erase_if([&](AgentId agent) { return !instance_.tasks[agent].calm; });
    parallel_for(1 + agents.size(), threads_, budget_, [&](std::size_t job) {
      if (job == 0) return head_start();
      Task& task = instance_.tasks[agents[agents.size() - job]];
      const std::unique_lock lock(task.heuristic_in_use, std::try_to_lock);
      if (lock) task.calm->widen(0);
    });
  }

  /// Most problems need nothing else: the repair's first solutions are within the bound.
  void head_start() {
    repair_ = std::make_unique<RepairSearch>(instance_, settings_.seed, threads_, budget_);
    if (best_.cost) repair_->start_over(best_.solution);
    while (!repair_->cost() && !repair_->needs_help()) step(*repair_);
    collect(searches());
    const std::uint64_t end = head_start_share * repair_->work();
    const double w = settings_.suboptimality;
    while (w > 1 && repair_->cost() && !within(w, repair_->cost()) && !goal_met(repair_->cost()) &&
           repair_->work() < end) {
      step(*repair_);
    }
    collect(searches());
  }

  /// Shares out the next round's work. A first plan is worth more than anything, so shunting for it
  /// takes the first lane, from which it can end the round at once.
  Lanes plan_round(std::uint64_t full) {
    const std::uint64_t small = full / small_share;
    Lanes lanes;
    auto& [first, second] = lanes;
    switch (stage()) {
      case Stage::hopeful_rescue:
        first.push_back({shunting_.get(), rescue_work});
        add_knots(second, full);
        break;
      case Stage::rescue:
        first.push_back({shunting_.get(), full});
        add_repair(second, full);
        add_knots(second, full);
        add_focal_tree(second, small);
        second.push_back({optimal_.get(), small});
        break;
      case Stage::far_off:
        add_repair(first, full);
        add_polishers(second, small);
        break;
      case Stage::polishing:
        add_repair(first, full);
        if (stalled()) add_knots(first, full);
        add_focal_tree(first, small);
        add_polishers(second, full);
        second.push_back({optimal_.get(), small});
        break;
      case Stage::usual:
        add_repair(first, full);
        if (stalled()) add_knots(first, full);
        add_focal_tree(first, full);
        add_polishers(first, small);
        second.push_back({optimal_.get(), full});
    }
    return lanes;
  }

  [[nodiscard]] Stage stage() const {
    if (!best_.cost) {
      if (!shunting_wanted_) return Stage::usual;
      return shunting_->promising() ? Stage::hopeful_rescue : Stage::rescue;
    }
    const bool far_off = !within(2 * settings_.suboptimality, best_.cost) && !settings_.improve;
    if (far_off && !stalled() && !repair_->cost()) return Stage::far_off;
    return polish_ && rounds_ < polish_until_ ? Stage::polishing : Stage::usual;
  }

  [[nodiscard]] bool stalled() const { return !repair_ || repair_->stalled(); }

  static std::uint64_t share(std::uint64_t work, bool promising) {
    return promising ? work : work / small_share;
  }

  void add_repair(Lane& lane, std::uint64_t work) {
    if (!repair_) return;
    lane.push_back({repair_.get(), share(work, !best_.cost || !stalled() || settings_.improve)});
  }

  /// Without a plan, only the knots can prove that there is none.
  void add_knots(Lane& lane, std::uint64_t work) {
    if (!techniques_.knots) return;
    if (!knots_) knots_ = std::make_unique<KnotSearch>(instance_, techniques_, budget_);
    knots_->learn_from({repair_.get(), optimal_.get()});
    const bool leads = !best_.cost || knots_->lower_bound() > optimal_->lower_bound();
    lane.push_back({knots_.get(), share(work, stalled() && leads)});
  }

  void add_focal_tree(Lane& lane, std::uint64_t work) {
    const double w = settings_.suboptimality;
    if (!techniques_.focal_tree || !stalled() || w == 1 || within(w, best_.cost)) return;
    if (!focal_) focal_ = std::make_unique<EcbsCt>(instance_, w, budget_);
    lane.push_back({focal_.get(), work});
  }

  void add_polishers(Lane& lane, std::uint64_t work) {
    if (shunting_wanted_) lane.push_back({shunting_.get(), work / 2});
    if (polish_) lane.push_back({polish_.get(), work / 2});
  }

  /// Between rounds, tells each search what the others have found.
  void confer() {
    if (techniques_.shunting) call_for_shunting();
    if (repair_) inform_repair();
    if (!optimal_) {
      optimal_ =
          std::make_unique<OptimalSearch>(instance_, instance_.everyone(), techniques_, budget_);
    }
  }

  /// Once shunting has given a plan it goes on, as its plans vary.
  void call_for_shunting() {
    if (std::optional<Draft> draft = shunting_ ? shunting_->take_draft() : std::nullopt) {
      draft->agents.size() < instance_.size() ? repair_->offer(std::move(*draft))
                                              : polish(std::move(draft->motions));
    }
    shunting_wanted_ = best_.cost ? polish_ != nullptr : !repair_ || repair_->needs_help();
    if (!shunting_wanted_) return;
    if (!shunting_) {
      shunting_ = std::make_unique<ShuntingSearch>(instance_, settings_.seed, budget_);
    }
    if (repair_ && !best_.cost && !shunting_->has_everyone()) {
      shunting_->take_on(repair_->in_trouble());
    } else {
      shunting_->take_on_everyone();
    }
  }

  void polish(Solution plan) {
    if (!techniques_.repair) return;
    if (!polish_) {
      polish_ = std::make_unique<RepairSearch>(instance_, settings_.seed + 1, threads_, budget_);
    }
    if (polish_->stalled() || cost_of(plan) < polish_->cost().value_or(forever)) {
      polish_->start_over(std::move(plan));
    }
  }

  /// While the repair still removes collisions, its own plan promises to be the cheaper.
  void inform_repair() {
    const std::optional<Tick> own = repair_->next_cost();
    if (best_.cost && (own ? *own > *best_.cost : repair_->stalled())) {
      repair_->start_over(best_.solution);
    }
    if (std::optional<Draft> draft = knots_ ? knots_->take_draft() : std::nullopt) {
      repair_->offer(std::move(*draft));
    }
  }

  void run_round(const Lanes& lanes) {
    try {
      parallel_for(lanes.size(), threads_, budget_, [&](std::size_t lane) {
        for (const auto& [search, work] : lanes[lane]) {
          if (!take_turn(*search, work)) continue;
          if (lane == 0) throw GoalMet{};
          break;
        }
      });
      collect(searches());
    } catch (const GoalMet&) {
      Buffer<const Search*> first_lane;  // how far the other came depends on the threads
      for (const Turn& turn : lanes[0]) first_lane.push_back(turn.search);
      collect(first_lane);
    }
  }

  /// Whether the search met the goal.
  bool take_turn(Search& search, std::uint64_t work) {
    search.allow(work);
    while (search.may_go_on()) {
      step(search);
      if (goal_met(search.cost())) return true;
    }
    return false;
  }

  void step(Search& search) {
    budget_.check();
    search.short_step();
  }

  [[nodiscard]] bool within(double w, std::optional<Tick> cost) const {
    return cost && *cost <= cost_limit(w, best_.lower_bound);
  }

  [[nodiscard]] bool goal_met(std::optional<Tick> cost) const {
    if (settings_.proof_time.count() == 0) return cost.has_value();
    return within(settings_.improve ? 1 : settings_.suboptimality, cost);
  }

  [[nodiscard]] Buffer<const Search*> searches() const {
    Buffer<const Search*> all{repair_.get(),   knots_.get(),  focal_.get(),
                              shunting_.get(), polish_.get(), optimal_.get()};
    all.erase_if([](const Search* search) { return search == nullptr; });
    return all;
  }

  void collect(const Buffer<const Search*>& from) {
    const Search* better = nullptr;
    for (const Search* search : from) {
      best_.lower_bound = std::max(best_.lower_bound, search->lower_bound());
      const std::optional<Tick> least = better != nullptr ? better->cost() : best_.cost;
      if (search->cost().value_or(forever) < least.value_or(forever)) better = search;
    }
    budget_.progress().lower_bound = best_.lower_bound;
    if (better == nullptr) return;
    if (better == shunting_.get() || better == polish_.get()) {
      polish_until_ = 2 * rounds_ + rounds_of_grace;
    }
    best_.solution = better->solution();
    best_.cost = budget_.progress().cost = better->cost();
    budget_.start_proof_time();
    improved_();
  }

  Instance& instance_;
  const Settings& settings_;
  Techniques techniques_;
  Ambition ambition_;
  Budget& budget_;
  std::function<void()> improved_;
  unsigned threads_ = 1;
  std::unique_ptr<RepairSearch> repair_;
  std::unique_ptr<KnotSearch> knots_;
  std::unique_ptr<EcbsCt> focal_;
  std::unique_ptr<ShuntingSearch> shunting_;
  std::unique_ptr<RepairSearch> polish_;  // lowers the cost of each plan that shunting gives
  std::unique_ptr<OptimalSearch> optimal_;
  Best best_;
  bool shunting_wanted_ = false;
  std::uint64_t rounds_ = 0;
  std::uint64_t polish_until_ = 0;  // a round
};

}  // namespace mamp::detail
