// The keys that all forms of a problem have: the list of agents, their names and their rounds.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "mamp/io/problems/problem_draft.hpp"
#include "mamp/io/text/document.hpp"

namespace mamp::detail {

inline Source source_of(const Element& element) { return {element.file(), element.place()}; }

inline std::string default_agent_name(std::size_t number) { return fmt::format("agent{}", number); }

/// How many of a file's agents to take.
inline std::size_t agents_wanted(std::size_t listed, const io::ProblemOptions& options,
                                 const Source& list) {
  const std::size_t wanted = options.agents.value_or(listed);
  if (listed == 0) list.fail("there are no agents");
  if (wanted == 0 || wanted > listed) {
    list.fail(fmt::format("asked for the first {} agents; the file has {}, so ask for 1 to {}",
                          wanted, listed, listed));
  }
  if (wanted > max_agents) {
    list.fail(fmt::format("there are {} agents; the limit is {}", wanted, max_agents));
  }
  return wanted;
}

/// Gives each agent of a list its own name, or one from its number, and refuses a repeat.
class AgentNames {
 public:
  std::string next(const Element& agent) {
    const std::optional<Element> given = agent.find("name");
    if (given && given->text().empty()) given->fail("a name cannot be empty");
    std::string name = given ? std::string(given->text()) : default_agent_name(lines_.size());
    const auto [earlier, is_new] = lines_.emplace(name, agent.line());
    if (!is_new) {
      agent.fail(fmt::format("the name {} is taken by the agent on line {}{}", in_quotes(name),
                             earlier->second,
                             name.starts_with("agent") ? "; an agent without a name is called "
                                                         "agent0, agent1... by its position"
                                                       : ""));
    }
    return name;
  }

 private:
  std::unordered_map<std::string, std::size_t> lines_;
};

inline bool read_flag(const Element& keys, std::string_view key) {
  const std::optional<Element> value = keys.find(key);
  return value && value->boolean();
}

/// An agent's `stops`, with their keys checked.
inline std::vector<Element> stops_of(const Element& agent) {
  const std::optional<Element> list = agent.find("stops");
  std::vector<Element> stops = list ? list->items() : std::vector<Element>{};
  if (list && stops.size() > max_stops) {
    list->fail(fmt::format("there are {} stops; the limit is {}", stops.size(), max_stops));
  }
  for (const Element& stop : stops) {
    if (!stop.is_mapping()) stop.fail("a stop is written {at: PLACE, dwell: TIME}");
    stop.allow_keys({"at", "dwell"});
  }
  return stops;
}

inline double read_seconds(const Element& value) {
  if (value.number() < 0) value.fail(why_not_number(value.text(), "seconds, 0 or more"));
  return value.number();
}

inline Seconds read_time(const Element& keys, std::string_view key) {
  const std::optional<Element> value = keys.find(key);
  return value ? Seconds{read_seconds(*value), source_of(*value)} : Seconds{};
}

template <class ReadPlace>
void read_round(const Element& keys, AgentDraft& agent, ReadPlace read_place) {
  for (const Element& stop : stops_of(keys)) {
    agent.stops.push_back({read_place(stop.at("at")), read_time(stop, "dwell")});
  }
  agent.release = read_time(keys, "release");
  agent.vanish = read_flag(keys, "vanish");
}

}  // namespace mamp::detail
