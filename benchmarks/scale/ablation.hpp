// What each part of the default solver gains: the problems that it is for, with it and without.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "scale/aisles.hpp"
#include "scale/doors.hpp"
#include "scale/lanes.hpp"
#include "scale/suite.hpp"

namespace mamp::bench {

struct Workload {
  std::string name;
  std::vector<std::string> parts;  ///< as mamp-run's --without names them
  std::vector<Job> (*jobs)(Suite&);
};

inline std::vector<Job> jobs_of(Suite& suite, const std::vector<Row>& rows) {
  std::vector<Job> jobs;
  for (const Row& row : rows) {
    for (const Job& job : suite.jobs(row)) jobs.push_back(job);
  }
  return jobs;
}

/// `like`, for each problem file of a shared folder.
inline std::vector<Job> jobs_in(Suite& suite, const char* folder, Job like) {
  std::vector<Job> jobs;
  for (const fs::path& file : suite.problems_in(folder)) {
    like.problem = file.string();
    jobs.push_back(like);
  }
  return jobs;
}

/// `like`, on the first random scenario of a map of the MAPF benchmark.
inline Job on_grid(Suite& suite, const std::string& name, Job like) {
  like.map = suite.shared("data/movingai/" + name + ".map").string();
  like.scenario = suite.shared("data/movingai/" + name + "-random-1.scen").string();
  return like;
}

inline std::vector<Job> dense_grid_jobs(Suite& suite, const Job& like) {
  return {on_grid(suite, "random-32-32-20", like), on_grid(suite, "room-32-32-4", like),
          on_grid(suite, "maze-32-32-4", like)};
}

inline std::vector<Job> crowd_jobs(Suite& suite) {
  return jobs_of(suite, {{"arena", "pr2", 200, 1.5, 10, 3},
                         {"arena", "unicycle", 100, 1.5, 10, 3},
                         {"den520d", "pr2", 500, 1.2, 10, 1},
                         {"den520d", "unicycle", 500, 1.2, 10, 1}});
}

inline std::vector<Job> jam_jobs(Suite& suite) {
  return jobs_of(suite, {{"arena", "unicycle", 100, 1.5, 4, 25}});
}

inline std::vector<Job> busy_goal_jobs(Suite& suite) {
  std::vector<Job> jobs;
  for (std::size_t number = 1; number <= suite.capped(25); ++number) {
    jobs.push_back({.problem = write_busy_goal(suite, number).string(), .time_limit = 2});
  }
  return jobs;
}

inline std::vector<Job> fleet_jobs(Suite& suite) { return jobs_in(suite, "problems/fleet", {}); }

inline std::vector<Job> site_jobs(Suite& suite) {
  std::vector<Job> jobs;
  for (const SiteKind& kind : site_kinds) {
    for (std::size_t number = 0; number < suite.capped(sites_of_a_kind); number += 3) {
      const fs::path file = write_site(kind, number, suite.seed(), suite.inputs());
      jobs.push_back({.problem = file.string(), .time_limit = 2, .proof_time = 0});
    }
  }
  return jobs;
}

inline std::vector<Job> lane_jobs(Suite& suite) {
  std::vector<Job> jobs = draw_fleets(suite, "depot", 20, 5, 2);
  for (const Job& job : draw_fleets(suite, "warehouse", 24, 5, 2)) jobs.push_back(job);
  return jobs;
}

inline std::vector<Job> first_grid_jobs(Suite& suite) {
  return dense_grid_jobs(suite, {.time_limit = 2, .proof_time = 0});
}

inline std::vector<Job> improving_jobs(Suite& suite) {
  const Job like{.w = 1, .time_limit = 2, .improve = true};
  std::vector<Job> jobs = dense_grid_jobs(suite, like);
  for (const std::string name : {"aisles/one-lane-disc", "aisles/store-cart",
                                 "sites/depot-lanes-10", "sites/warehouse-lanes-24"}) {
    jobs.push_back(like);
    jobs.back().problem = suite.shared("problems/" + name + ".yaml").string();
  }
  return jobs;
}

/// With fewer agents these take too little time to show a gain.
inline std::vector<Job> optimal_jobs(Suite& suite) {
  std::vector<Job> jobs = jobs_of(suite, {{"arena", "unicycle", 8, 1, 1, 4}});
  for (const auto& [name, agents] : {std::pair{"empty-16-16", 50U},
                                     {"maze-32-32-4", 15U},
                                     {"room-32-32-4", 30U},
                                     {"random-32-32-10", 80U},
                                     {"random-32-32-20", 40U},
                                     {"random-64-64-20", 90U},
                                     {"den312d", 45U},
                                     {"warehouse-10-20-10-2-1", 110U}}) {
    jobs.push_back(on_grid(suite, name, {.agents = agents, .w = 1, .time_limit = 2}));
  }
  return jobs;
}

inline std::vector<Job> puzzle_jobs(Suite& suite) {
  return jobs_in(suite, "problems/puzzles", {.w = 1, .time_limit = 0.3});
}

inline std::vector<Job> office_jobs(Suite& suite) {
  std::vector<Job> jobs;
  for (std::size_t number = 1; number <= suite.capped(6); ++number) {
    jobs.push_back({.problem = write_office(suite, number).string(), .w = 1.2, .time_limit = 5});
  }
  return jobs;
}

inline std::vector<Workload> workloads() {
  return {{"crowds", {"batches", "partial_expansion", "rough_heuristics"}, crowd_jobs},
          {"fleets", {"early_calm"}, fleet_jobs},
          {"busy goals", {"tidying"}, busy_goal_jobs},
          {"jams", {"dodging", "claims"}, jam_jobs},
          {"sites", {"rule_based", "ecbs"}, site_jobs},
          {"lanes", {"long_trips_first", "stages"}, lane_jobs},
          {"dense grids", {"pibt"}, first_grid_jobs},
          {"improving", {"polish", "polishing", "slipping"}, improving_jobs},
          {"optima",
           {"bypass", "cardinal_first", "target_split", "cost_split", "one_sided_split",
            "wdg_heuristic", "quick_pairs", "trailing"},
           optimal_jobs},
          {"puzzles", {"meta_agents", "deadlock_pass"}, puzzle_jobs},
          {"offices", {"detours", "arrival_search", "long_flood"}, office_jobs}};
}

/// Runs with all parts, and without one.
inline void compare(const std::vector<Job>& jobs, const Sample& with, const Sample& without,
                    std::vector<std::string>& cells) {
  std::vector<double> times;
  std::vector<double> costs;
  std::vector<double> bounds;
  std::vector<double> driving;
  const auto ratio = [](auto a, auto b) { return static_cast<double>(a) / static_cast<double>(b); };
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const Measurement& all = with.runs[i];
    const Measurement& less = without.runs[i];
    times.push_back(less.seconds / all.seconds);
    if (!all.has_plan() || !less.has_plan()) continue;
    costs.push_back(ratio(less.cost, all.cost));
    bounds.push_back(ratio(less.lower_bound, all.lower_bound));
    driving.push_back(ratio(less.driving, all.driving));
  }
  for (const Sample* sample : {&with, &without}) {
    std::size_t done = 0;
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      const Measurement& run = sample->runs[i];
      const bool any_plan = jobs[i].proof_time == 0 || jobs[i].improve;
      if (run.status == "infeasible" || (any_plan ? run.has_plan() : run.solved())) ++done;
    }
    cells.push_back(share_of(done, jobs.size()));
  }
  cells.push_back(fixed(geometric_mean(times), 2));
  for (const auto* ratios : {&costs, &bounds, &driving})
    cells.push_back(fixed(geometric_mean(*ratios), 3));
}

inline void show_ablation(Suite& suite) {
  const auto has = [](const std::vector<std::string>& names, const std::string& name) {
    return std::count(names.begin(), names.end(), name) > 0;
  };
  std::vector<Workload> all = workloads();
  for (const std::string& part : suite.parts()) {
    if (std::none_of(all.begin(), all.end(), [&](auto& load) { return has(load.parts, part); })) {
      throw Error("--part " + part, "names no part of the solver");
    }
  }
  Table table(
      {"part", "problems", "done with it", "done without", "time", "cost", "bound", "driving"});
  for (Workload& load : all) {
    std::erase_if(load.parts, [&](const std::string& part) {
      return !suite.parts().empty() && !has(suite.parts(), part);
    });
    if (load.parts.empty()) continue;
    const std::vector<Job> jobs = load.jobs(suite);
    Sample with;
    std::vector<Sample> without(load.parts.size());
    for (Job job : jobs) {
      with.runs.push_back(suite.measure(job));
      for (std::size_t i = 0; i < without.size(); ++i) {
        job.without = {load.parts[i]};
        without[i].runs.push_back(suite.measure(job));
      }
    }
    for (std::size_t i = 0; i < without.size(); ++i) {
      std::vector<std::string> cells{load.parts[i], load.name};
      compare(jobs, with, without[i], cells);
      fmt::print(stderr, "{}\n", fmt::join(cells, ", "));
      table.add_row(std::move(cells));
    }
  }
  suite.show(
      "The last four columns are geometric means of the figure without the part over that with "
      "it.\n\n" +
      table.markdown());
}

}  // namespace mamp::bench
