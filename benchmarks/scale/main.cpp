// mamp-scale: speed, scale and right answers, as Markdown tables.
#include <map>
#include <string>
#include <vector>

#include "options.hpp"
#include "scale/ablation.hpp"
#include "scale/aisles.hpp"
#include "scale/expected.hpp"
#include "scale/lanes.hpp"
#include "scale/suite.hpp"

namespace mamp::bench {
namespace {

/// For each robot, its first row is the one that the others are compared with.
std::vector<Row> growth_rows() {
  std::vector<Row> rows;
  for (const char* robot : {"pr2", "unicycle"}) {
    for (const bool enlarged : {false, true}) {
      for (const std::size_t agents : {50U, 500U}) {
        rows.push_back({"den520d", robot, agents, 1.2, 120, 3, "auto", false, enlarged});
      }
    }
  }
  return rows;
}

/// The sections that are rows of lattice instances.
std::map<std::string, std::vector<Row>> lattice_sections() {
  std::vector<Row> baseline;
  for (const char* map : {"arena", "den520d"}) {
    for (const char* robot : {"pr2", "unicycle"}) {
      baseline.push_back({map, robot, 50, 1.5, 60, 5, "ecbs-ct"});
    }
  }
  return {{"crowds",
           {{"arena", "pr2", 200, 1.5, 10},
            {"arena", "unicycle", 100, 1.5, 10},
            {"den520d", "pr2", 500, 1.2, 30},
            {"den520d", "unicycle", 500, 1.2, 30}}},
          {"optimal", {{"arena", "pr2", 12, 1, 10}, {"arena", "unicycle", 8, 1, 10}}},
          {"latency", {{"arena", "pr2", 50, 1.2, 10}}},
          {"improve", {{"arena", "pr2", 50, 1.2, 5, 25, "auto", true}}},
          {"growth", growth_rows()},
          {"baseline", baseline}};
}

double search_seconds(const Measurement& run) {
  return run.seconds - run.setup_seconds - run.heuristic_seconds;
}

/// "5, 30, 65": the percent of all runs' time in set-up, heuristics and search.
std::string phase_shares(const Sample& sample) {
  const auto percent = [&](auto phase) {
    return fixed(100 * mean(sample.each(phase)) / mean(sample.each(&Measurement::seconds)), 0);
  };
  return fmt::format("{}, {}, {}", percent(&Measurement::setup_seconds),
                     percent(&Measurement::heuristic_seconds), percent(search_seconds));
}

void show_rows(Suite& suite, const std::vector<Row>& rows) {
  Table table({"map", "robot", "agents", "w", "solver", "limit (s)", "solved", "median s",
               "slowest s", "cost / bound", "peak MiB", "not solved",
               "% in set-up, heuristics, search"});
  for (const Row& row : rows) {
    const Sample sample = suite.measure(row);
    const std::vector<double> seconds = sample.each(&Measurement::seconds);
    table.add(suite.name_of(row.map), row.robot, row.agents, row.w,
              row.solver + (row.improve ? " --improve" : ""), suite.limit(row.time_limit),
              sample.solved(), rounded(median(seconds)), rounded(largest(seconds)),
              fixed(mean(sample.each(&Measurement::ratio)), 3),
              fixed(largest(sample.each(&Measurement::peak_mib)), 0), sample.unsolved(),
              phase_shares(sample));
  }
  suite.show(suite.caption() + table.markdown());
}

/// The size of the job: the seconds that the robots must drive in all.
double driving_seconds(const Measurement& run) {
  return static_cast<double>(run.lower_bound) / run.ticks_per_second;
}

void show_growth(Suite& suite) {
  Table table({"robot", "map", "agents", "solved", "driving s", "total s", "set-up s",
               "heuristics s", "search s", "expansions", "peak MiB",
               "times the first row: driving, total, memory"});
  std::map<std::string, Sample> firsts;
  for (const Row& row : growth_rows()) {
    const Sample sample = suite.measure(row);
    const Sample& first = firsts.try_emplace(row.robot, sample).first->second;
    const auto middle = [&](auto member) { return rounded(median(sample.each(member))); };
    const auto growth = [&](auto member) {
      return fixed(median(sample.each(member)) / median(first.each(member)), 1);
    };
    table.add(row.robot, (row.enlarged ? "10 x " : "") + suite.name_of(row.map), row.agents,
              sample.solved(), middle(driving_seconds), middle(&Measurement::seconds),
              middle(&Measurement::setup_seconds), middle(&Measurement::heuristic_seconds),
              middle(search_seconds), middle(&Measurement::low_level_expansions),
              middle(&Measurement::peak_mib),
              growth(driving_seconds) + ", " + growth(&Measurement::seconds) + ", " +
                  growth(&Measurement::peak_mib));
  }
  suite.show(suite.caption() +
             "Medians at w = 1.2. Driving is the lower bound on the sum of arrival times.\n\n" +
             table.markdown());
}

void show_fleets(Suite& suite) {
  Table table({"problem", "w", "status", "total s", "set-up s", "heuristics s", "search s",
               "cost / bound", "peak MiB"});
  for (const fs::path& file : suite.problems_in("problems/fleet")) {
    const Job job{.problem = file.string()};
    const Measurement run = suite.measure(job);
    table.add(file.stem().string(), job.w, run.status, rounded(run.seconds),
              rounded(run.setup_seconds), rounded(run.heuristic_seconds),
              rounded(search_seconds(run)), fixed(run.ratio(), 3), fixed(run.peak_mib, 0));
  }
  suite.show(table.markdown());
}

/// What a section cannot run without and only a shared folder has, or nothing.
std::string lacking(const Suite& suite, const std::string& section) {
  const std::map<std::string, std::string> needs{{"fleets", "the fleets on Nav2's maps"},
                                                 {"expected", "the known optima"},
                                                 {"ablation", "the problems that each part is for"},
                                                 {"puzzles", "the puzzles and their optima"},
                                                 {"baseline-grid", "the known grid optima"}};
  if (suite.has_shared() || !needs.contains(section)) return {};
  return fmt::format("needs {}, from a folder that --shared names", needs.at(section));
}

/// Returns the number of wrong costs and verdicts.
std::size_t show_section(Suite& suite, const std::string& name) {
  suite.show("## " + name + "\n\n");
  std::size_t wrong = 0;
  if (const std::string lack = lacking(suite, name); !lack.empty()) {
    suite.show("Skipped: it " + lack + ".\n\n");
  } else if (name == "growth") {
    show_growth(suite);
  } else if (name == "fleets") {
    show_fleets(suite);
  } else if (name == "aisles") {
    wrong = show_generated_sites(suite);
    wrong += show_shared_aisles(suite);
  } else if (name == "ablation") {
    show_ablation(suite);
  } else if (name == "lanes") {
    show_lane_growth(suite);
    show_lane_fleets(suite);
  } else if (name == "expected") {
    for (const Answers& answers : all_answers()) wrong += check_answers(suite, answers, "auto");
    if (const Answers more = grid_answers("benchmark_optima.csv");
        fs::exists(suite.shared("expected") / more.file)) {
      wrong += check_answers(suite, more, "auto");
    }
  } else if (name == "puzzles") {
    wrong = check_answers(suite, puzzle_answers(), "auto");
  } else if (name == "baseline-grid") {
    wrong = check_answers(suite, grid_answers(), "ecbs-ct");
  } else {
    show_rows(suite, lattice_sections().at(name));
  }
  return wrong;
}

int run_scale(const ScaleOptions& options, const char* self) {
  if (!options.sites.empty()) {
    write_sites(options.seed, options.sites);
    return 0;
  }
  Suite suite(options, self);
  std::vector<Row> rows = options.rows;
  for (const std::string& name : options.sections) {
    const std::string lack = lacking(suite, name);
    if (options.sections_named && !lack.empty()) throw Error("section " + name, lack);
    const std::vector<Row> own = lattice_sections()[name];
    rows.insert(rows.end(), own.begin(), own.end());
  }
  suite.begin(rows);
  std::size_t wrong = 0;
  for (const std::string& name : options.sections) wrong += show_section(suite, name);
  if (!options.rows.empty()) {
    suite.show("## rows\n\n");
    show_rows(suite, options.rows);
  }
  return wrong + suite.faults() > 0 ? 1 : 0;
}

}  // namespace
}  // namespace mamp::bench

int main(int argc, char** argv) {
  using namespace mamp::bench;
  return guarded([&] { return run_scale(parse_scale_options(argc, argv), argv[0]); });
}
