// `validate`'s verdict on `waits_for`, against driving the plans at every pace there is.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/support/random.hpp"
#include "mamp/verify/validate.hpp"
#include "support/catch.hpp"

namespace {

/// Robots that each have one way to go, and move one at a time. They may wait for any step that
/// comes earlier, so some keep apart at every pace, some only on time, and some never.
class Procession {
 public:
  explicit Procession(std::uint64_t seed) : random_(seed) {
    const std::size_t robots = 2 + random_.below(2U);
    cells_ = 3 * robots + random_.below(8U);
    for (std::size_t i = 0; i < robots; ++i) add_robot(static_cast<mamp::Cell>(i));
    for (std::size_t moves = 2 + random_.below(5U); moves > 0; --moves) {
      add_run(random_.below(robots));
    }
    problem.set_delay_safe();
    for (std::size_t i = 0; i < robots; ++i) {
      const bool vanish = !plans[i].steps.empty() && random_.below(3) == 0;
      if (vanish) covered_[i].back() = 0;
      problem.add_agent(std::move(graphs_[i]), 0, plans[i].steps.size(), "", {.vanish = vanish});
    }
  }

  /// Tries every order in which the robots can begin and end their steps.
  [[nodiscard]] bool is_safe() const {
    std::vector<std::vector<std::size_t>> open{std::vector<std::size_t>(plans.size())};
    std::set<std::vector<std::size_t>> seen;
    while (!open.empty()) {
      const std::vector<std::size_t> at = open.back();
      open.pop_back();
      if (!seen.insert(at).second) continue;
      CellSet taken = 0;
      for (std::size_t i = 0; i < at.size(); ++i) {
        if ((taken & covered_[i][at[i]]) != 0) return false;
        taken |= covered_[i][at[i]];
        if (at[i] + 1 == covered_[i].size() || is_held_back(i, at)) continue;
        ++open.emplace_back(at)[i];
      }
    }
    return true;
  }

  mamp::Problem<mamp::ExplicitGraph> problem;
  std::vector<mamp::Plan<mamp::ExplicitGraph>> plans;

 private:
  using CellSet = std::uint32_t;

  static CellSet only(mamp::Cell cell) { return CellSet{1} << cell; }

  mamp::Cell any_cell() { return static_cast<mamp::Cell>(random_.below(cells_)); }

  void add_robot(mamp::Cell start) {
    graphs_.emplace_back().add_state({start});
    plans.push_back({0});
    covered_.push_back({only(start)});
  }

  /// Steps with no state to halt in between. Their sweeps need not mention their ends.
  void add_run(std::size_t robot) {
    std::vector<mamp::StepId> waits;
    for (std::size_t other = 0; other < plans.size(); ++other) {
      const std::size_t steps = plans[other].steps.size();
      if (other == robot || steps == 0 || random_.below(5) == 0) continue;
      waits.push_back({other, random_.below(2) == 0 ? steps - 1 : random_.below(steps)});
    }
    now_ += static_cast<mamp::Tick>(random_.below(2));
    for (bool halts = false; !halts; now_ += 2) {
      halts = random_.below(3) != 0;
      const mamp::Cell swept = any_cell();
      const mamp::Cell end = any_cell();
      const std::size_t to = graphs_[robot].add_state({end}, halts);
      const auto motion = graphs_[robot].add_motion(to - 1, to, 2, {{swept, 0, 1}});
      plans[robot].steps.push_back({motion, now_, now_ + 2, std::exchange(waits, {})});
      covered_[robot].push_back(covered_[robot].back() | only(swept) | only(end));
      covered_[robot].push_back(only(end));
    }
  }

  [[nodiscard]] bool is_held_back(std::size_t robot, const std::vector<std::size_t>& at) const {
    if (at[robot] % 2 == 1) return false;
    const auto& waits = plans[robot].steps[at[robot] / 2].waits_for;
    return std::any_of(waits.begin(), waits.end(),
                       [&](mamp::StepId other) { return at[other.agent] < 2 * other.step + 2; });
  }

  mamp::detail::Random random_;
  std::size_t cells_ = 0;
  mamp::Tick now_ = 0;
  std::vector<mamp::ExplicitGraph> graphs_;
  /// By robot: at its start, in its first step, after it, in its second, and so on.
  std::vector<std::vector<CellSet>> covered_;
};

}  // namespace

TEST_CASE("waits are accepted exactly if they keep the robots apart at every pace") {
  std::size_t needed_waits = 0;
  std::size_t spare_waits = 0;
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    CAPTURE(seed);
    Procession procession(seed);
    const auto agreed_safe = [&] {
      const bool safe = procession.is_safe();
      const auto violation = mamp::validate(procession.problem, procession.plans);
      if (safe == violation.has_value()) FAIL((safe ? violation->message : "accepted"));
      return safe;
    };
    if (!agreed_safe()) continue;
    // Each wait in turn becomes one for an earlier step, and then none, while that stays safe.
    for (auto& plan : procession.plans) {
      for (auto& step : plan.steps) {
        std::vector<mamp::StepId>& waits = step.waits_for;
        for (std::size_t kept = 0; kept < waits.size();) {
          const std::vector<mamp::StepId> before = waits;
          if (waits[kept].step-- == 0)
            waits.erase(waits.begin() + static_cast<std::ptrdiff_t>(kept));
          if (agreed_safe()) {
            ++spare_waits;
          } else {
            ++needed_waits;
            waits = before;
            ++kept;
          }
        }
      }
    }
  }
  CHECK(needed_waits > 200);
  CHECK(spare_waits > 200);
}

TEST_CASE("a robot cannot wait where it cannot halt, so it waits before its run") {
  mamp::ExplicitGraph graph;
  for (const mamp::Cell cell : {0, 1, 2, 3}) graph.add_state({cell}, cell != 1);
  const auto in = graph.add_motion(0, 1, 2, {{0, 0, 2}, {1, 0, 2}});
  const auto on = graph.add_motion(1, 2, 2, {{1, 0, 2}, {2, 0, 2}});
  const auto out = graph.add_motion(2, 3, 2, {{2, 0, 2}, {3, 0, 2}});
  mamp::Problem<mamp::ExplicitGraph> problem;
  problem.set_delay_safe();
  problem.add_agent(graph, 0, 2, "a");
  problem.add_agent(graph, 2, 3, "b");
  std::vector<mamp::Plan<mamp::ExplicitGraph>> plans{{0, {{in, 2, 4}, {on, 4, 6}}},
                                                     {2, {{out, 0, 2}}}};
  const auto fault = [&] {
    return mamp::validate(problem, plans).value_or(mamp::Violation{"none"}).message;
  };
  CHECK(fault() == "a takes cell 2 at tick 2 without waiting for b to leave it");
  plans[0].steps[0].waits_for = {{1, 0}};
  CHECK(fault() == "none");
  plans[0].steps[1].waits_for = {{1, 0}};
  CHECK(fault() == "step 1 of a waits at tick 4 for step 0 of agent 1, where it cannot wait");
}
