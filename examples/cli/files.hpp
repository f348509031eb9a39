// The tool's input and output files.
#pragma once

#include <filesystem>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "any_graph.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "mamp/io/problem_file.hpp"
#include "mamp/io/text/write_file.hpp"

namespace mamp::cli {

inline detail::ProblemDraft read_draft(const ProblemArguments& problem,
                                       detail::Misplaced misplaced = detail::Misplaced::refuse) {
  const io::ProblemOptions options{problem.agents, problem.robot, problem.time_margin,
                                   problem.delay_safe};
  return problem.map.empty()
             ? detail::draft_problem(problem.file, options, detail::all_decoders(), misplaced)
             : detail::draft_scenario(problem.map, problem.scenario, options,
                                      detail::all_decoders(), misplaced);
}

/// Prints the readers' warnings first, since they may explain an error in building.
inline Loaded build(detail::ProblemDraft draft) {
  print_warnings(std::exchange(draft.warnings, {}));
  Loaded loaded =
      detail::build_problem<Grid4, PlanarLattice, ExplicitGraph, RoadmapGraph>(std::move(draft));
  print_warnings(loaded.warnings);
  return loaded;
}

/// Whether two paths lead to one file, which need not exist yet.
inline bool same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  namespace fs = std::filesystem;
  std::error_code failure;
  if (fs::exists(a, failure)) {
    return fs::is_regular_file(a, failure) && fs::equivalent(a, b, failure);
  }
  const fs::path whole = fs::weakly_canonical(fs::absolute(a, failure), failure);
  return !whole.empty() && whole == fs::weakly_canonical(fs::absolute(b, failure), failure);
}

inline void refuse_overwriting(const std::string& output,
                               const std::vector<std::filesystem::path>& inputs) {
  for (const std::filesystem::path& input : inputs) {
    if (!output.empty() && same_file(output, input)) {
      throw Error(output, "", "cannot write: this is one of the input files");
    }
  }
}

}  // namespace mamp::cli
