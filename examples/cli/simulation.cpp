#include "simulation.hpp"

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <map>
#include <memory>
#include <set>
#include <utility>
#include <variant>

#include "simulate/simulated_robot.hpp"

namespace mamp::cli {
namespace {

class Simulation {
 public:
  Simulation(const Loaded& loaded, const SimulateArguments& arguments)
      : loaded_(loaded), arguments_(arguments), fleet_({.seed = arguments.seed}) {
    for (const auto& any : loaded.problem.agents()) {
      std::visit(
          [&]<class Graph>(const Agent<Graph>& agent) {
            robots_.push_back(std::make_unique<SimulatedAgent<Graph>>(agent, fleet_));
          },
          any);
      stalls_.emplace_back(arguments.stall, fleet_.settings().lead,
                           arguments.seed * max_agents + stalls_.size());
    }
    close_regions();
  }

  Simulated run() {
    while (!exchange_messages() && !is_stuck()) {
      const Tick end = now_ + pause();
      for (std::size_t i = 0; i < robots_.size(); ++i) robots_[i]->drive({now_, end}, stalls_[i]);
      now_ = end;
    }
    return {trace(), std::move(replans_)};
  }

 private:
  static constexpr Tick messages_per_lead = 32;
  static constexpr Tick replans_per_lead = 2;
  static constexpr double notice_in_leads = 8;
  static constexpr Tick patiences_until_stuck = 32;

  /// A robot may stall on its way out, so a region is closed to the planner well ahead of its time.
  void close_regions() {
    const double leads = arguments_.stall > 0 ? notice_in_leads / (1 - arguments_.stall) : 1;
    const auto notice = static_cast<Tick>(leads * static_cast<double>(fleet_.settings().lead));
    std::map<std::pair<Tick, Tick>, std::vector<Cell>> regions;
    for (const auto& [cell, begin, end] : loaded_.problem.blocked()) {
      regions[{std::max<Tick>(begin - notice, 0), end}].push_back(cell);
    }
    for (auto& [during, cells] : regions) {
      fleet_.close(std::move(cells), {during.first, during.second});
      events_.insert({during.first, during.first + notice});
      if (during.second < forever) events_.insert(during.second);
    }
  }

  /// Returns whether all have arrived.
  bool exchange_messages() {
    bool news = false;
    for (const auto& robot : robots_) news = robot->report(now_) || news;
    while (!events_.empty() && *events_.begin() <= now_) {
      news = true;
      events_.erase(events_.begin());
    }
    if (is_over()) return true;
    if (news) last_news_ = now_;
    if (news || now_ >= next_replan_) replan();
    for (const auto& robot : robots_) {
      const std::optional<std::size_t> awaited = robot->take_release(now_);
      const std::size_t steps = awaited ? robots_[*awaited]->log.agent.steps.size() : 0;
      if (steps > 0) robot->log.awaited = StepId{*awaited, steps - 1};
      if (robot->is_driving()) last_motion_ = now_;
      if (robot->waits_until() > now_) events_.insert(robot->waits_until());
    }
    return false;
  }

  void replan() {
    const auto began = Clock::now();
    result_ = fleet_.replan(now_, std::chrono::duration<double>(arguments_.replan_time));
    replans_.push_back(std::chrono::duration<double>(Clock::now() - began).count());
    next_replan_ = now_ + fleet_.settings().lead / replans_per_lead;
    if (result_.status != Status::feasible) last_motion_ = now_;
    if (result_.holdups.empty()) last_news_ = now_;
  }

  /// While nothing moves, time passes ever faster, up to the next thing that is bound to happen.
  [[nodiscard]] Tick pause() const {
    const Tick until_event = events_.empty() ? max_tick : (*events_.begin() - now_) / 2;
    const Tick quiet = std::min((now_ - last_motion_) / 8, until_event);
    return std::max({fleet_.settings().lead / messages_per_lead, quiet, Tick{1}});
  }

  /// Some robot has long been held up, and nothing is to come that could change that. While any
  /// robot drives, it waits far longer.
  [[nodiscard]] bool is_stuck() const {
    const Tick long_time = patiences_until_stuck * fleet_.settings().patience;
    return now_ > max_tick / 2 || (events_.empty() && now_ - last_news_ > long_time &&
                                   (now_ - last_motion_ > long_time ||
                                    now_ - last_news_ > patiences_until_stuck * long_time));
  }

  /// A robot that has arrived may yet have to leave a region that closes.
  [[nodiscard]] bool is_over() const {
    return events_.empty() && std::all_of(robots_.begin(), robots_.end(),
                                          [](const auto& robot) { return robot->has_arrived(); });
  }

  [[nodiscard]] io::StoredPlan trace() const {
    io::StoredPlan plan{{.status = Status::feasible, .reason = "it is the trace of a simulation"},
                        loaded_.ticks_per_second};
    if (!is_over()) {
      plan.status = Status::timeout;
      plan.reason = result_.holdups.empty() ? "the robots have not all arrived"
                                            : result_.holdups.front().reason;
    }
    plan.driven = true;
    for (const auto& robot : robots_) {
      plan.agents.push_back(robot->trace(loaded_));
      plan.cost += plan.agents.back().arrival;
      plan.makespan = std::max(plan.makespan, plan.agents.back().arrival);
    }
    return plan;
  }

  const Loaded& loaded_;
  const SimulateArguments& arguments_;
  AnyFleet fleet_;
  std::vector<std::unique_ptr<SimulatedRobot>> robots_;
  std::vector<Stalls> stalls_;
  std::set<Tick> events_;  // to come
  Tick now_ = 0;
  Tick next_replan_ = 0;
  Tick last_motion_ = 0;
  Tick last_news_ = 0;
  ReplanResult result_;
  std::vector<double> replans_;
};

}  // namespace

Simulated run_simulation(const Loaded& loaded, const SimulateArguments& arguments) {
  return Simulation(loaded, arguments).run();
}

}  // namespace mamp::cli
