// Known optima, solved at w = 1 and compared.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "scale/made_problems.hpp"
#include "scale/suite.hpp"

namespace mamp::bench {

/// One of the files in expected/.
struct Answers {
  std::string file;
  std::string column;  ///< with the right cost
  double tolerance = 0;
  Job (*job)(const Suite&, const Record&) = nullptr;
  std::vector<std::string> name{};  ///< the columns that tell rows apart
};

inline Answers grid_answers() {
  const auto job = [](const Suite& suite, const Record& row) {
    return Job{.map = (suite.shared("data/movingai") / row.text("map")).string(),
               .scenario = (suite.shared("data/movingai") / row.text("scen")).string(),
               .agents = row.number<std::size_t>("agents")};
  };
  return {"grid_optima.csv", "optimal_cost", 0, job, {"scen", "agents"}};
}

inline std::vector<Answers> all_answers() {
  const auto graph = [](const Suite& suite, const Record& row) {
    return Job{.problem = (suite.shared("problems") / row.text("problem")).string()};
  };
  const auto sbpl = [](const Suite& suite, const Record& row) {
    return Job{.problem = sbpl_problem(row, suite.shared("data/sbpl"), suite.scratch()).string()};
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

/// Prints every row, and returns how many were solved with a wrong cost.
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
    const double expected = row.number(answers.column);
    const bool close =
        std::abs(static_cast<double>(run.cost) - expected) <= expected * answers.tolerance;
    const bool mistaken = run.solved() ? !close : run.status == "infeasible";
    if (run.solved() && close) matched.push_back(run.seconds);
    if (mistaken) ++wrong;
    std::vector<std::string> name;
    for (const std::string& column : answers.name) name.push_back(row.text(column));
    table.add(fmt::format("{}", fmt::join(name, ", ")), expected,
              run.has_plan() ? std::to_string(run.cost) : "-",
              mistaken       ? "WRONG"
              : run.solved() ? "matched"
                             : run.status,
              rounded(run.seconds));
  }
  show(
      fmt::format("{} with `{}`: {} matched within {} s (median {} s, slowest {} s), {} wrong.\n\n",
                  answers.file, solver, share_of(matched.size(), rows.size()), suite.limit(10),
                  rounded(median(matched)), rounded(largest(matched)), wrong) +
      table.markdown());
  return wrong;
}

}  // namespace mamp::bench
