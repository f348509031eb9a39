// Known optima, solved at w = 1 and compared.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "common/map_text.hpp"
#include "scale/suite.hpp"

namespace mamp::bench {

/// One of the files in expected/.
struct Answers {
  std::string file;
  std::string column;  ///< with the right cost, or "infeasible"
  double tolerance = 0;
  Job (*job)(const Suite&, const Record&) = nullptr;
  std::vector<std::string> name{};  ///< the columns that tell rows apart
};

/// A row of sbpl_costs.csv: one robot, with SBPL's cost multipliers, on an empty map.
inline fs::path sbpl_problem(const Record& row, const fs::path& primitives,
                             const fs::path& folder) {
  write_text(folder / "empty.map", map_text(160, 160, [](int, int) { return false; }));
  const auto pose = [&](const std::string& end) {
    return fmt::format("[{}, {}, {}]", row.number(end + "_x"), row.number(end + "_y"),
                       row.number(end + "_heading") * std::atan(1.0) / 2);
  };
  return write_text(
      folder / "sbpl.yaml",
      fmt::format("map: empty.map\nrobots:\n  it: {{primitives: {}, radius: 0.4, speed: 1.0, "
                  "turn_rate: 0.7853981634, cost_multipliers: true}}\n"
                  "agents:\n  - {{robot: it, start: {}, goal: {}}}\n",
                  yaml_path(primitives / row.text("primitives")), pose("start"), pose("goal")));
}

inline Answers grid_answers(const std::string& file = "grid_optima.csv") {
  const auto job = [](const Suite& suite, const Record& row) {
    return Job{.map = (suite.shared("data/movingai") / row.text("map")).string(),
               .scenario = (suite.shared("data/movingai") / row.text("scen")).string(),
               .agents = row.number<std::size_t>("agents")};
  };
  return {file, "optimal_cost", 0, job, {"scen", "agents"}};
}

inline Answers puzzle_answers() {
  const auto job = [](const Suite& suite, const Record& row) {
    return Job{.problem =
                   (suite.shared("problems/puzzles") / row.text("problem")).string() + ".yaml"};
  };
  return {"puzzle_optima.csv", "optimum", 0, job, {"problem"}};
}

inline std::vector<Answers> all_answers() {
  const auto graph = [](const Suite& suite, const Record& row) {
    return Job{.problem = (suite.shared("problems") / row.text("problem")).string()};
  };
  const auto sbpl = [](const Suite& suite, const Record& row) {
    return Job{.problem = sbpl_problem(row, suite.shared("data/sbpl"), suite.inputs()).string()};
  };
  const auto lattice = [](const Suite& suite, const Record& row) {
    return Job{.problem = (suite.shared("problems") / row.text("problem")).string(),
               .robot = (suite.shared("problems") / row.text("robot")).string(),
               .agents = row.number<std::size_t>("agents")};
  };
  return {{"graph_optima.csv", "optimal_cost", 0, graph, {"problem"}},
          {"sbpl_costs.csv", "cost", 0.001, sbpl, {"primitives", "start_x", "start_y"}},
          {"lattice_optima.csv", "optimal_cost", 0.003, lattice, {"problem", "robot", "agents"}},
          grid_answers()};
}

enum class Verdict { open, matched, wrong };

/// A run at w = 1 against its row.
inline Verdict judge(const Measurement& run, const Answers& answers, const Record& row) {
  const bool refused = run.status == "infeasible";
  if (row.text(answers.column) == "infeasible") {
    return refused ? Verdict::matched : run.has_plan() ? Verdict::wrong : Verdict::open;
  }
  if (!run.solved()) return refused ? Verdict::wrong : Verdict::open;
  const double expected = row.number(answers.column);
  const double error = std::abs(static_cast<double>(run.cost) - expected);
  return error <= expected * answers.tolerance ? Verdict::matched : Verdict::wrong;
}

/// Prints every row, and returns how many got a wrong cost or verdict.
inline std::size_t check_answers(Suite& suite, const Answers& answers, const std::string& solver) {
  std::vector<Record> rows = read_csv(suite.shared("expected") / answers.file);
  rows.resize(suite.capped(rows.size()));
  Table table({"row", "expected", "cost", "result", "seconds"});
  std::vector<double> matched;
  std::size_t wrong = 0;
  for (const Record& row : rows) {
    Job job = answers.job(suite, row);
    job.w = 1;
    job.solver = solver;
    job.time_limit = 10;
    const Measurement run = suite.measure(job);
    const Verdict verdict = judge(run, answers, row);
    if (verdict == Verdict::matched) matched.push_back(run.seconds);
    if (verdict == Verdict::wrong) ++wrong;
    std::vector<std::string> name;
    for (const std::string& column : answers.name) name.push_back(row.text(column));
    table.add(fmt::format("{}", fmt::join(name, ", ")), row.text(answers.column),
              run.has_plan() ? std::to_string(run.cost) : "-",
              verdict == Verdict::wrong     ? "WRONG"
              : verdict == Verdict::matched ? "matched"
                                            : run.status,
              rounded(run.seconds));
  }
  suite.show(
      fmt::format("{} with `{}`: {} matched within {} s (median {} s, slowest {} s), {} wrong.\n\n",
                  answers.file, solver, share_of(matched.size(), rows.size()), suite.limit(10),
                  rounded(median(matched)), rounded(largest(matched)), wrong) +
      table.markdown());
  return wrong;
}

}  // namespace mamp::bench
