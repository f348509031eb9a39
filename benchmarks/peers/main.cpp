// mamp-peers: mamp side by side with other planners.
#include <algorithm>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "options.hpp"
#include "peers/ccbs_instance.hpp"
#include "peers/convert.hpp"
#include "peers/race.hpp"
#include "peers/rivals.hpp"

namespace mamp::bench {
namespace {

struct Case {
  std::string name;
  Job job;
};

struct Peer {
  std::string option;
  std::string title;
};

/// Problems, and the peers that can take them.
struct Contest {
  std::vector<Peer> peers;
  double limit = 0;
  std::function<std::vector<Case>(const fs::path& shared)> cases{};
  std::string subject{};  ///< for the heading, if a peer is in another contest too
};

Case scenario_case(const fs::path& shared, const std::string& map, std::size_t agents, double w,
                   const std::string& robot = {}) {
  const fs::path folder = shared / "data/movingai";
  return {fmt::format("{}, {} agents, w {}", map, agents, w),
          {.map = (folder / (map + ".map")).string(),
           .scenario = (folder / (map + "-random-1.scen")).string(),
           .robot = robot,
           .agents = agents,
           .w = w}};
}

std::vector<Case> grid_cases(const fs::path& shared) {
  return {scenario_case(shared, "random-32-32-20", 150, 1.2),
          scenario_case(shared, "room-64-64-8", 150, 1.5),
          scenario_case(shared, "warehouse-10-20-10-2-2", 500, 1.2),
          scenario_case(shared, "den520d", 500, 1.2), scenario_case(shared, "den520d", 1000, 1.2)};
}

void sort_by_name(std::vector<Case>& cases) {
  std::sort(cases.begin(), cases.end(),
            [](const Case& a, const Case& b) { return a.name < b.name; });
}

/// Every map that has a first random scenario, with all of its agents.
std::vector<Case> first_plan_cases(const fs::path& shared) {
  std::vector<Case> cases;
  for (const auto& entry : fs::directory_iterator(shared / "data/movingai")) {
    const std::string map = entry.path().stem().string();
    Job job = scenario_case(shared, map, 0, Job{}.w).job;
    if (entry.path().extension() != ".map" || !fs::exists(job.scenario)) continue;
    job.agents = io::read_movingai_scenario(job.scenario, io::read_movingai_map(job.map)).size();
    job.proof_time = 0;
    cases.push_back({fmt::format("{}, all {} agents, first plan", map, job.agents), job});
  }
  sort_by_name(cases);
  return cases;
}

std::vector<Case> optimal_cases(const fs::path& shared) {
  std::vector<Case> cases;
  std::vector<Record> rows = read_csv(shared / "expected/grid_optima.csv");
  if (const fs::path more = shared / "expected/benchmark_optima.csv"; fs::exists(more)) {
    for (Record& row : read_csv(more)) rows.push_back(std::move(row));
  }
  for (const Record& row : rows) {
    const fs::path scenario = shared / "data/movingai" / row.text("scen");
    cases.push_back(
        {fmt::format("{}, {} agents, w 1", scenario.stem().string(), row.text("agents")),
         {.map = (scenario.parent_path() / row.text("map")).string(),
          .scenario = scenario.string(),
          .agents = row.number<std::size_t>("agents"),
          .w = 1}});
  }
  return cases;
}

std::vector<Case> octile_cases(const fs::path& shared) {
  const std::string robot = (shared / "problems/robots/octile.yaml").string();
  const std::vector<std::pair<std::string, std::size_t>> rows{
      {"random-32-32-20", 20}, {"warehouse-10-20-10-2-2", 50}, {"den520d", 25}};
  std::vector<Case> cases;
  for (const auto& [map, agents] : rows) {
    cases.push_back(scenario_case(shared, map, agents, 1.5, robot));
    cases.push_back(scenario_case(shared, map, 2 * agents, 1.5, robot));
  }
  return cases;
}

/// A job without a map is a CL-CBS instance that is yet to be converted.
std::vector<Case> car_cases(const fs::path& shared) {
  std::vector<Case> cases;
  for (const auto& entry : fs::directory_iterator(shared / "data/clcbs")) {
    if (entry.path().extension() != ".yaml") continue;
    cases.push_back(
        {entry.path().stem().string() + ", w 1.5", {.scenario = entry.path().string()}});
  }
  sort_by_name(cases);
  return cases;
}

/// The first tasks of one of Continuous-CBS's roadmaps, in its own format.
Contest roadmap_contest(const fs::path& folder, std::size_t tasks, std::size_t agents, double w,
                        double limit) {
  const std::string name =
      fmt::format("{} roadmap, {} agents, w {}", folder.filename().string(), agents, w);
  std::vector<Case> cases;
  for (std::size_t task = 1; task <= tasks; ++task) {
    const fs::path file = folder / fmt::format("{}_task.xml", task);
    if (task > 1 && !fs::exists(file)) break;
    cases.push_back({fmt::format("{}, task {}", name, task),
                     {.map = (folder / "map.xml").string(),
                      .scenario = file.string(),
                      .agents = agents,
                      .w = w}});
  }
  return {{{"ccbs", "CCBS"}}, limit, [cases](const fs::path&) { return cases; }, ", " + name};
}

std::vector<Contest> roadmap_contests(const PeersOptions& options) {
  std::vector<Contest> contests;
  if (options.roadmaps.empty()) return contests;
  const fs::path folder = options.roadmaps;
  for (const char* name : {"sparse", "dense"}) {
    for (const double w : {1.01, 1.2}) {
      for (const std::size_t agents : {10U, 20U, 40U}) {
        contests.push_back(roadmap_contest(folder / name, options.tasks, agents, w, 2));
      }
    }
  }
  contests.push_back(roadmap_contest(folder / "super-dense", options.tasks, 10, 1.2, 15));
  return contests;
}

class Referee {
 public:
  Referee(const PeersOptions& options, const char* self) : options_(options), runner_(self) {}

  [[nodiscard]] std::size_t faults() const { return runner_.faults(); }

  void hold(Contest contest) {
    std::erase_if(contest.peers,
                  [&](const Peer& peer) { return options_.programs.at(peer.option).empty(); });
    if (contest.peers.empty()) return;
    const double limit = options_.time_limit > 0 ? options_.time_limit : contest.limit;
    std::map<std::string, Comparison> tables;
    for (Case& next : contest.cases(options_.shared)) {
      if (next.name.find(options_.only) == std::string::npos) continue;
      fmt::print(stderr, "{}\n", next.name);
      next.job.time_limit = limit;
      const auto laps = race(entries(contest.peers, next.job), limit, options_.repeats);
      for (const Peer& peer : contest.peers) {
        Comparison& table = tables.try_emplace(peer.title, peer.title).first->second;
        table.add(next.name, laps.at("mamp"), laps.at(peer.title));
      }
    }
    for (const auto& [title, table] : tables) {
      show(fmt::format("## {}{}, limit {} s\n\n{}", title, contest.subject, limit,
                       table.markdown()));
    }
  }

 private:
  /// With a problem file of ours, if the job is in a peer's format.
  Job converted(Job job) {
    const fs::path map = job.map;
    if (map.empty()) job.problem = CarInstance(job.scenario).write(scratch_.path()).string();
    if (map.extension() == ".xml") {
      const fs::path out = scratch_.path() / fmt::format("roadmap-{}.json", roadmaps_.size());
      const CcbsRoadmap& roadmap = roadmaps_.try_emplace(map, map, out).first->second;
      job.problem = roadmap.write_problem(job, options_.reservation_cell).string();
    }
    return job;
  }

  std::vector<Entry> entries(const std::vector<Peer>& peers, const Job& job) {
    const Job ours = converted(job);
    std::vector<Entry> all{
        {"mamp", [this, ours](double) { return lap_of(runner_.measure(ours), ours); }}};
    for (const Peer& peer : peers) {
      const std::string& program = options_.programs.at(peer.option);
      for (const Call& call : calls_for(peer.option, program, job, scratch_.path())) {
        all.push_back({peer.title, [call](double limit) { return run_peer(call, limit); }});
      }
    }
    return all;
  }

  /// A job with a proof time asks only for a plan.
  static Lap lap_of(const Measurement& run, const Job& job) {
    const double cost = static_cast<double>(run.cost) / run.ticks_per_second;
    const bool done = job.proof_time ? run.has_plan() : run.solved();
    return {run.process_seconds, run.has_plan() ? cost : no_figure, done ? "" : run.status,
            run.seconds};
  }

  const PeersOptions& options_;
  Runner runner_;
  Scratch scratch_;
  std::map<fs::path, CcbsRoadmap> roadmaps_;  // each is converted once
};

int run_peers(const PeersOptions& options, const char* self) {
  Referee referee(options, self);
  show(fmt::format(
      "Whole-process seconds, {}; short runs are medians of up to {}. Times faster is the peer's "
      "time over mamp's, and the cost ratio is mamp's cost over the peer's.\n\n",
      keep_to_one_core() ? "on one core" : "one thread asked of each", options.repeats));
  referee.hold({{{"eecbs", "EECBS"}, {"lns2", "MAPF-LNS2"}, {"lacam3", "LaCAM3"}}, 60, grid_cases});
  referee.hold({{{"lacam3", "LaCAM3"}}, 10, first_plan_cases, ", first plans"});
  referee.hold({{{"cbsh2", "CBSH2-RTC"}}, 10, optimal_cases});
  referee.hold({{{"cbs-mp", "CBS-MP"}}, 20, octile_cases});
  referee.hold({{{"cl-cbs", "CL-CBS"}}, 20, car_cases});
  for (const Contest& contest : roadmap_contests(options)) referee.hold(contest);
  return referee.faults() > 0 ? 1 : 0;
}

}  // namespace
}  // namespace mamp::bench

int main(int argc, char** argv) {
  using namespace mamp::bench;
  return guarded([&] { return run_peers(parse_peers_options(argc, argv), argv[0]); });
}
