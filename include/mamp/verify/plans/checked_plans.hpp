// A problem and its plans as `validate` sees them. Only these adapters are compiled for each type
// of graph.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstring>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "mamp/model/plan.hpp"
#include "mamp/model/problem.hpp"
#include "mamp/support/buffer.hpp"
#include "mamp/support/function_ref.hpp"

namespace mamp::detail {

/// An agent and its plan. A state is named by the number of steps before it.
class CheckedPlan {
 public:
  struct Timing {
    Tick depart = 0;
    Tick arrive = 0;
    const std::vector<StepId>* waits_for = nullptr;
  };

  struct Outline {
    const std::string* name = nullptr;
    bool is_of_its_graph = false;  ///< if not, only `cell_name` may be called
    std::size_t steps = 0;
    std::size_t stops = 0;
    Tick release = 0;
    bool vanish = false;
  };

  explicit CheckedPlan(Outline outline) : outline_(outline) {}
  CheckedPlan(const CheckedPlan&) = delete;
  CheckedPlan& operator=(const CheckedPlan&) = delete;

  [[nodiscard]] const std::string& name() const { return *outline_.name; }
  [[nodiscard]] bool is_of_its_graph() const { return outline_.is_of_its_graph; }
  [[nodiscard]] std::size_t steps() const { return outline_.steps; }
  [[nodiscard]] std::size_t stops() const { return outline_.stops; }
  [[nodiscard]] Tick release() const { return outline_.release; }
  [[nodiscard]] bool vanishes() const { return outline_.vanish; }

  [[nodiscard]] virtual bool begins_at_start() const = 0;
  [[nodiscard]] virtual bool ends_at_goal() const = 0;
  [[nodiscard]] virtual Tick dwell(std::size_t stop) const = 0;
  [[nodiscard]] virtual bool is_at_stop(std::size_t state, std::size_t stop) const = 0;
  [[nodiscard]] virtual bool can_wait(std::size_t state) const = 0;
  [[nodiscard]] virtual bool can_halt(std::size_t state) const = 0;
  virtual void list_cells(std::size_t state, Buffer<Cell>& cells) const = 0;

  [[nodiscard]] virtual Timing timing(std::size_t step) const = 0;
  /// Whether the graph offers the step's motion in the state before it. If not, the graph may be
  /// unable to give its duration and sweeps.
  [[nodiscard]] virtual bool is_offered(std::size_t step) const = 0;
  [[nodiscard]] virtual Tick duration(std::size_t step) const = 0;
  virtual void list_sweeps(std::size_t step, Buffer<Sweep>& sweeps) const = 0;

  [[nodiscard]] virtual std::string cell_name(Cell cell) const = 0;

 protected:
  ~CheckedPlan() = default;

 private:
  Outline outline_;
};

class CheckedPlans {
 public:
  struct Outline {
    std::size_t agents = 0;
    std::size_t plans = 0;
    Tick time_margin = 0;
    bool delay_safe = false;
  };

  explicit CheckedPlans(Outline outline) : outline_(outline) {}
  CheckedPlans(const CheckedPlans&) = delete;
  CheckedPlans& operator=(const CheckedPlans&) = delete;

  [[nodiscard]] std::size_t agents() const { return outline_.agents; }
  [[nodiscard]] std::size_t plans() const { return outline_.plans; }
  [[nodiscard]] Tick time_margin() const { return outline_.time_margin; }
  [[nodiscard]] bool delay_safe() const { return outline_.delay_safe; }

  [[nodiscard]] virtual std::vector<Sweep> blocked() const = 0;
  virtual void visit(std::size_t agent, FunctionRef<void(const CheckedPlan&)> use) const = 0;

  [[nodiscard]] std::string name(std::size_t agent) const {
    std::string found;
    visit(agent, [&](const CheckedPlan& plan) { found = plan.name(); });
    return found;
  }

  [[nodiscard]] std::string cell_name(std::size_t agent, Cell cell) const {
    std::string found;
    visit(agent, [&](const CheckedPlan& plan) { found = plan.cell_name(cell); });
    return found;
  }

 protected:
  ~CheckedPlans() = default;

 private:
  Outline outline_;
};

template <class Graph>
class CheckedPlanOf final : public CheckedPlan {
 public:
  /// `plan` is null if the agent's is for another type of graph.
  CheckedPlanOf(const Agent<Graph>& agent, const Plan<Graph>* plan)
      : CheckedPlan({&agent.name, plan != nullptr, plan == nullptr ? 0 : plan->steps.size(),
                     agent.round.stops.size(), agent.round.release, agent.round.vanish}),
        agent_(agent),
        graph_(*agent.graph),
        plan_(plan) {}

  [[nodiscard]] bool begins_at_start() const override { return plan_->start == agent_.start; }
  [[nodiscard]] bool ends_at_goal() const override { return is_among(steps(), agent_.goals); }

  [[nodiscard]] Tick dwell(std::size_t stop) const override {
    return agent_.round.stops[stop].dwell;
  }

  [[nodiscard]] bool is_at_stop(std::size_t state, std::size_t stop) const override {
    return is_among(state, agent_.round.stops[stop].at);
  }

  [[nodiscard]] bool can_wait(std::size_t state) const override {
    return detail::can_wait(graph_, at(state));
  }

  [[nodiscard]] bool can_halt(std::size_t state) const override {
    return HasHalted<Graph> || can_wait(state);
  }

  void list_cells(std::size_t state, Buffer<Cell>& cells) const override {
    const StateOf<Graph> own = at(state);
    cells.clear();
    for (const Cell cell : graph_.cells(own)) cells.push_back(cell);
  }

  [[nodiscard]] Timing timing(std::size_t step) const override {
    const Step<Graph>& own = plan_->steps[step];
    return {own.depart, own.arrive, &own.waits_for};
  }

  /// Motions need no equality, so they are compared by what they do.
  [[nodiscard]] bool is_offered(std::size_t step) const override {
    const StateOf<Graph> from = at(step);
    const MotionOf<Graph>& motion = plan_->steps[step].motion;
    if constexpr (requires { requires std::same_as<decltype(motion.from), StateOf<Graph>>; }) {
      if (!(motion.from == from)) return false;
    }
    for (const MotionOf<Graph>& offered : graph_.motions(from)) {
      if (is_copy(offered, motion)) return true;
      if (!(offered.to == motion.to) || graph_.duration(offered) != graph_.duration(motion))
        continue;
      Buffer<Sweep> right;
      Buffer<Sweep> given;
      list(offered, right);
      list(motion, given);
      if (right == given) return true;
    }
    return false;
  }

  [[nodiscard]] Tick duration(std::size_t step) const override {
    return static_cast<Tick>(graph_.duration(plan_->steps[step].motion));
  }

  void list_sweeps(std::size_t step, Buffer<Sweep>& sweeps) const override {
    list(plan_->steps[step].motion, sweeps);
  }

  [[nodiscard]] std::string cell_name(Cell cell) const override {
    return detail::cell_name(graph_, cell);
  }

 private:
  /// True only if two motions are the same bit for bit, which spares working out their sweeps.
  static bool is_copy([[maybe_unused]] const MotionOf<Graph>& a,
                      [[maybe_unused]] const MotionOf<Graph>& b) {
    if constexpr (std::has_unique_object_representations_v<MotionOf<Graph>>) {
      return std::memcmp(&a, &b, sizeof(a)) == 0;
    } else {
      return false;
    }
  }

  [[nodiscard]] StateOf<Graph> at(std::size_t state) const {
    if (state == 0) return plan_->start;
    return plan_->steps[state - 1].motion.to;
  }

  [[nodiscard]] bool is_among(std::size_t state, const std::vector<StateOf<Graph>>& all) const {
    const StateOf<Graph> own = at(state);
    for (const StateOf<Graph>& any : all) {
      if (any == own) return true;
    }
    return false;
  }

  void list(const MotionOf<Graph>& motion, Buffer<Sweep>& sweeps) const {
    sweeps.clear();
    for (const Sweep& sweep : graph_.sweeps(motion)) sweeps.push_back(sweep);
  }

  const Agent<Graph>& agent_;
  const Graph& graph_;
  const Plan<Graph>* plan_;
};

/// Must not outlive the problem or the plans.
template <class... Graphs>
class CheckedPlansOf final : public CheckedPlans {
 public:
  CheckedPlansOf(const Problem<Graphs...>& problem,
                 const std::vector<OneOf<Plan<Graphs>...>>& plans)
      : CheckedPlans(
            {problem.agents().size(), plans.size(), problem.time_margin(), problem.delay_safe()}),
        problem_(problem),
        plans_(plans) {}

  [[nodiscard]] std::vector<Sweep> blocked() const override { return problem_.blocked(); }

  void visit(std::size_t agent, FunctionRef<void(const CheckedPlan&)> use) const override {
    (visit_if<Graphs>(agent, use), ...);
  }

 private:
  template <class Graph>
  void visit_if(std::size_t number, FunctionRef<void(const CheckedPlan&)> use) const {
    if constexpr (sizeof...(Graphs) == 1) {
      use(CheckedPlanOf<Graph>(problem_.agents()[number], &plans_[number]));
    } else if (const auto* agent = std::get_if<Agent<Graph>>(&problem_.agents()[number])) {
      use(CheckedPlanOf<Graph>(*agent, std::get_if<Plan<Graph>>(&plans_[number])));
    }
  }

  const Problem<Graphs...>& problem_;
  const std::vector<OneOf<Plan<Graphs>...>>& plans_;
};

}  // namespace mamp::detail
