// The problem file's form with explicit graphs. Its times are ticks.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/io/problems/agent_builder.hpp"
#include "mamp/io/problems/draft_keys.hpp"
#include "mamp/io/text/document.hpp"

namespace mamp::detail {

/// What a name of the user's own stands for. `what` is for the message.
template <class Value>
const Value& look_up(const std::map<std::string_view, Value>& known, const Element& name,
                     std::string_view what) {
  if (const auto found = known.find(name.text()); found != known.end()) return found->second;
  std::vector<std::string_view> names;
  names.reserve(known.size());
  for (const auto& entry : known) names.push_back(entry.first);
  name.fail(fmt::format("there is no {} {}{}", what, in_quotes(name.text()),
                        suggestion(name.text(), names)));
}

struct NamedGraph {
  std::shared_ptr<ExplicitGraph> graph = std::make_shared<ExplicitGraph>();
  std::map<std::string_view, ExplicitGraph::State> states{};

  [[nodiscard]] ExplicitGraph::State state(const Element& name) const {
    return look_up(states, name, "state");
  }
};

inline Tick read_tick(const Element& value) { return value.integer<Tick>(0, max_tick); }

inline Cell read_cell(const Element& value) { return value.integer<Cell>(-forever, forever); }

inline std::vector<Cell> read_cells(const Element& list) {
  std::vector<Cell> cells;
  for (const Element& cell : list.items()) cells.push_back(read_cell(cell));
  return cells;
}

inline void read_graph_state(const Element& keys, NamedGraph& named) {
  keys.allow_keys({"name", "cells", "can_wait"});
  const std::optional<Element> can_wait = keys.find("can_wait");
  const auto state =
      named.graph->add_state(read_cells(keys.at("cells")), !can_wait || can_wait->boolean());
  const Element name = keys.at("name");
  if (!named.states.emplace(name.text(), state).second) {
    name.fail("an earlier state has the name " + in_quotes(name.text()));
  }
}

inline void read_graph_motion(const Element& keys, NamedGraph& named) {
  keys.allow_keys({"from", "to", "duration", "sweeps"});
  const auto from = named.state(keys.at("from"));
  const auto to = named.state(keys.at("to"));
  const Tick duration = keys.at("duration").integer<Tick>(1, max_tick);
  std::vector<Sweep> sweeps;
  for (const Element& sweep : keys.at("sweeps").items()) {
    if (!sweep.is_list() || sweep.items().size() != 3) sweep.fail("expected [cell, begin, end]");
    const std::vector<Element> parts = sweep.items();
    sweeps.push_back({read_cell(parts[0]), read_tick(parts[1]), read_tick(parts[2])});
  }
  blame(keys, [&] { return named.graph->add_motion(from, to, duration, std::move(sweeps)); });
}

inline NamedGraph read_graph(const Element& keys) {
  keys.allow_keys({"states", "motions"});
  NamedGraph named;
  for (const Element& state : keys.at("states").items()) read_graph_state(state, named);
  for (const Element& motion : keys.at("motions").items()) read_graph_motion(motion, named);
  return named;
}

inline void read_graph_window(const Element& keys, ProblemDraft& draft) {
  keys.allow_keys({"cells", "from", "until"});
  Interval during;
  if (const auto from = keys.find("from")) during.begin = read_tick(*from);
  if (const auto until = keys.find("until")) during.end = read_tick(*until);
  if (during.end < during.begin) keys.fail("'until' is before 'from'");
  for (const Cell cell : read_cells(keys.at("cells"))) {
    draft.blocked.push_back({cell, during.begin, during.end});
  }
}

inline std::vector<ExplicitGraph::State> read_graph_states(const Element& goal,
                                                           const NamedGraph& named) {
  if (!goal.is_list()) return {named.state(goal)};
  std::vector<ExplicitGraph::State> goals;
  for (const Element& one : goal.items()) goals.push_back(named.state(one));
  if (goals.empty()) goal.fail("the set of states is empty");
  return goals;
}

inline Round<ExplicitGraph::State> read_graph_round(const Element& agent, const NamedGraph& named) {
  const auto ticks = [](const std::optional<Element>& value) {
    return value ? read_tick(*value) : 0;
  };
  Round<ExplicitGraph::State> round{{}, ticks(agent.find("release")), read_flag(agent, "vanish")};
  for (const Element& stop : stops_of(agent)) {
    round.stops.emplace_back(read_graph_states(stop.at("at"), named), ticks(stop.find("dwell")));
  }
  return round;
}

/// All but the graphs and the agents' states, which wait for an ExplicitBuilder.
inline ProblemDraft read_graph_problem(Document document, const io::ProblemOptions& options) {
  ProblemDraft draft{document.file, {}};
  draft.graphs = std::make_shared<const Document>(std::move(document));
  draft.kinds.push_back({"graphs"});
  const Element root = draft.graphs->root();
  root.allow_keys({"graphs", "agents", "blocked", "time_margin", "delay_safe"});
  const std::vector<Element> agents = root.at("agents").items();
  const std::size_t wanted = agents_wanted(agents.size(), options, source_of(root.at("agents")));
  AgentNames names;
  for (const Element& agent : agents) {
    agent.allow_keys({"name", "graph", "start", "goal", "stops", "release", "vanish"});
    if (draft.agents.size() < wanted) draft.agents.push_back({names.next(agent)});
  }
  if (const auto blocked = root.find("blocked")) {
    for (const Element& window : blocked->items()) read_graph_window(window, draft);
  }
  if (const auto margin = root.find("time_margin")) {
    draft.time_margin.value = static_cast<double>(read_tick(*margin));
  }
  draft.delay_safe = read_flag(root, "delay_safe");
  if (!options.robot.empty()) draft.warn("", "explicit graphs have no use for the robot option");
  return draft;
}

class ExplicitBuilder final : public AgentBuilder {
 public:
  ExplicitBuilder(const ProblemDraft& draft, AddAgent<ExplicitGraph> add)
      : draft_(draft), add_(std::move(add)) {}

  void build_graph(std::size_t /*kind*/) override {
    const Element root = draft_.graphs->root();
    for (const auto& [name, keys] : root.at("graphs").entries()) graphs_[name] = read_graph(keys);
    agents_ = root.at("agents").items();
  }

  void add_agent(std::size_t number) override {
    const Element& agent = agents_[number];
    const NamedGraph& named = graphs_.size() == 1 && !agent.find("graph")
                                  ? graphs_.begin()->second
                                  : look_up(graphs_, agent.at("graph"), "graph");
    const ExplicitGraph::State start = named.state(agent.at("start"));
    const std::vector<ExplicitGraph::State> goals = read_graph_states(agent.at("goal"), named);
    blame(agent, [&] {
      add_({named.graph, start, goals, draft_.agents[number].name, read_graph_round(agent, named)});
    });
  }

  /// Such a file has no areas.
  std::vector<Cell> cells_under(const Footprint& /*area*/) override { return {}; }

 private:
  const ProblemDraft& draft_;
  AddAgent<ExplicitGraph> add_;
  std::map<std::string_view, NamedGraph> graphs_;
  std::vector<Element> agents_;
};

}  // namespace mamp::detail
