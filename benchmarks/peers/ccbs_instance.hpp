// The roadmaps and tasks of Continuous-CBS, as our problems and as its own input.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "common/files.hpp"
#include "mamp/graphs/pose.hpp"
#include "options.hpp"
#include "peers/xml_file.hpp"

namespace mamp::bench {

/// That of its example configuration. Its speed is always 1.
inline constexpr double ccbs_radius = 0.353553;

/// The start and the goal of a task's first agents, as numbers of nodes.
inline std::vector<std::pair<std::string, std::string>> ccbs_agents(const Job& job) {
  const XmlFile task(job.scenario);
  std::vector<std::pair<std::string, std::string>> agents;
  for (const XmlFile::Element* agent : XmlFile::children(task.top("root"), "agent")) {
    agents.emplace_back(task.attribute(*agent, "start_id"), task.attribute(*agent, "goal_id"));
  }
  if (agents.size() < job.agents) {
    throw Error(job.scenario, "", fmt::format("has fewer than {} agents", job.agents));
  }
  agents.resize(job.agents);
  return agents;
}

/// It takes all agents of a file, and writes a log beside that.
inline fs::path ccbs_task(const Job& job, const fs::path& folder) {
  std::string text = "<root>\n";
  for (const auto& [start, goal] : ccbs_agents(job)) {
    text += fmt::format("<agent start_id='{}' goal_id='{}'/>\n", start, goal);
  }
  return write_text(folder / "ccbs-task.xml", text + "</root>\n");
}

/// A gamma of 0.9 solves the most in its published ablation. Its corrected branching supports
/// neither disjoint splitting nor a high-level heuristic.
inline fs::path ccbs_config(const Job& job, bool cardinal, const fs::path& folder) {
  return write_text(
      folder / fmt::format("ccbs-config-{}.xml", cardinal),
      fmt::format("<root><algorithm><use_cardinal>{}</use_cardinal>"
                  "<use_disjoint_splitting>false</use_disjoint_splitting><hlh_type>0</hlh_type>"
                  "<branching_gamma>0.9</branching_gamma><focal_weight>{}</focal_weight>"
                  "<agent_size>{}</agent_size><timelimit>{}</timelimit></algorithm></root>\n",
                  cardinal, job.w, ccbs_radius, job.time_limit + 1));
}

/// A GraphML roadmap, written to `out` in our format. Nodes on one spot become one, because the
/// peer has edges of no length between such.
class CcbsRoadmap {
 public:
  CcbsRoadmap(const fs::path& file, fs::path out) : out_(std::move(out)) {
    const XmlFile xml(file);
    const XmlFile::Element& graph = xml.child(xml.top("graphml"), "graph");
    for (const XmlFile::Element* node : XmlFile::children(graph, "node")) {
      add_node(file, xml.attribute(*node, "id"), xml.child(*node, "data").value());
    }
    std::vector<std::pair<std::size_t, std::size_t>> lanes;
    for (const XmlFile::Element* edge : XmlFile::children(graph, "edge")) {
      const std::size_t from = spot_of(file, xml.attribute(*edge, "source"));
      const std::size_t to = spot_of(file, xml.attribute(*edge, "target"));
      if (from != to) lanes.emplace_back(from, to);
    }
    std::sort(lanes.begin(), lanes.end());
    lanes.erase(std::unique(lanes.begin(), lanes.end()), lanes.end());
    write_roadmap(lanes);
  }

  /// Our problem file for the job's task. A turn takes one tick for each heading that it passes.
  [[nodiscard]] fs::path write_problem(const Job& job, double reservation_cell) const {
    std::string text =
        reservation_cell > 0 ? fmt::format("reservation_cell: {}\n", reservation_cell) : "";
    text += fmt::format(
        "robots:\n  disc: {{roadmap: {}, radius: {}, speed: 1, turn_rate: 1000000}}\nagents:\n",
        yaml_path(out_), ccbs_radius);
    for (const auto& [start, goal] : ccbs_agents(job)) {
      const Point from = spots_[spot_of(job.scenario, 'n' + start)];
      const Point to = spots_[spot_of(job.scenario, 'n' + goal)];
      text += fmt::format("  - {{robot: disc, start: [{}, {}, 0], goal: [{}, {}]}}\n", from.x,
                          from.y, to.x, to.y);
    }
    return write_text(out_.parent_path() / "lanes.yaml", text);
  }

 private:
  void add_node(const fs::path& file, const std::string& id, const std::string& place) {
    Point at;
    char comma = 0;
    if (!(std::istringstream(place) >> at.x >> comma >> at.y) || comma != ',') {
      throw Error(file.string(), "node " + id, fmt::format("`{}` is not like 1.5,2", place));
    }
    const auto [spot, is_new] = by_place_.try_emplace({at.x, at.y}, spots_.size());
    if (is_new) spots_.push_back(at);
    by_id_[id] = spot->second;
  }

  [[nodiscard]] std::size_t spot_of(const fs::path& file, const std::string& id) const {
    const auto found = by_id_.find(id);
    if (found == by_id_.end()) throw Error(file.string(), "", "there is no node " + id);
    return found->second;
  }

  void write_roadmap(const std::vector<std::pair<std::size_t, std::size_t>>& lanes) const {
    std::string text = R"({"nodes":[)";
    const auto add = [&](const std::string& item) {
      text += (text.back() == '[' ? "\n" : ",\n") + item;
    };
    for (std::size_t i = 0; i < spots_.size(); ++i) {
      add(fmt::format(R"({{"name":"{}","at":[{},{}]}})", i, spots_[i].x, spots_[i].y));
    }
    text += R"(],"lanes":[)";
    for (const auto& [from, to] : lanes) add(fmt::format(R"({{"from":"{}","to":"{}"}})", from, to));
    write_text(out_, text + "]}\n");
  }

  fs::path out_;
  std::vector<Point> spots_;
  std::map<std::pair<double, double>, std::size_t> by_place_;  // places in `spots_`
  std::map<std::string, std::size_t> by_id_;
};

}  // namespace mamp::bench
