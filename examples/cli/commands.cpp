// The commands share one translation unit, so that the file readers are compiled once.
#include "commands.hpp"
#include "simulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>

#include "console.hpp"
#include "draft_scene.hpp"
#include "files.hpp"
#include "mamp/io/io.hpp"
#include "mamp/io/text/file.hpp"
#include "mamp/view/view.hpp"
#include "solve_command.hpp"

namespace mamp::cli {
namespace {

/// Warns of each start, stop and goal that is misplaced, and says whether all are in order.
bool report_faults(const Scene& scene) {
  io::Warnings faults;
  for (const Scene::Agent& agent : scene.agents) {
    const auto note = [&](const std::string& which, const std::string& fault) {
      if (!fault.empty()) faults.push_back(fmt::format("{}: {} {}", agent.name, which, fault));
    };
    note("the start", agent.start_fault);
    for (std::size_t i = 0; i < agent.stops.size(); ++i) {
      note(fmt::format("stop {}", i + 1), agent.stops[i].fault);
    }
    note("the goal", agent.goal_fault);
  }
  print_warnings(faults);
  return faults.empty();
}

}  // namespace

int solve(const ProblemArguments& problem, const SolveArguments& arguments) {
  return SolveCommand(arguments).run(problem);
}

int simulate(const ProblemArguments& problem, const SimulateArguments& arguments) {
  if (!arguments.output.empty()) detail::check_writable(arguments.output);
  detail::ProblemDraft draft = read_draft(problem);
  refuse_overwriting(arguments.output, draft.files.paths);
  const std::string file = draft.file;
  const Loaded loaded = build(std::move(draft));
  auto [trace, replans] =
      detail::blame(detail::Source{file}, [&] { return run_simulation(loaded, arguments); });
  if (!arguments.output.empty()) io::write_plan(arguments.output, trace);

  const std::optional<Violation> violation = trace ? io::check_plan(loaded, trace) : std::nullopt;
  if (violation) print_note("invalid", violation->message);
  if (!trace) print_note("stuck", trace.reason);
  std::size_t stops = 0;
  for (const io::StoredAgent& agent : trace.agents) stops += agent.stops.size();
  std::sort(replans.begin(), replans.end());
  const auto milliseconds = [&times = replans](std::size_t percentile) {
    return times.empty() ? 0 : 1000 * times[(times.size() * percentile + 99) / 100 - 1];
  };
  print_line(stdout, fmt::format("{} agents={} stops={} cost={} makespan={} replans={} "
                                 "median_ms={:.2f} p99_ms={:.2f} worst_ms={:.2f}",
                                 trace ? "arrived" : "stuck", trace.agents.size(), stops,
                                 trace.cost, trace.makespan, replans.size(), milliseconds(50),
                                 milliseconds(99), milliseconds(100)));
  return trace && !violation ? exit_ok : exit_no;
}

int check(const ProblemArguments& problem, const std::string& plan) {
  const Loaded loaded = build(read_draft(problem));
  const io::StoredPlan stored = io::read_plan(plan);
  if (const std::optional<Violation> violation = io::check_plan(loaded, stored)) {
    print_line(stdout, "invalid: " + violation->message);
    return exit_no;
  }
  print_line(stdout, fmt::format("valid: {} agents, cost {}", stored.agents.size(), stored.cost));
  return exit_ok;
}

int view(const ProblemArguments& problem, const std::string& plan, const std::string& output,
         std::optional<double> animation_speed) {
  const bool is_svg = detail::has_extension(output, ".svg");
  if (!is_svg && !detail::has_extension(output, ".html") &&
      !detail::has_extension(output, ".htm")) {
    throw Error(output, "", "the output's name must end in .html or .svg");
  }
  if (animation_speed && (!is_svg || plan.empty())) {
    throw Error(output, "", "--animate needs a plan, and an output whose name ends in .svg");
  }
  detail::check_writable(output);
  detail::ProblemDraft draft = read_draft(problem, detail::Misplaced::keep);
  if (!draft.map) {
    throw Error(draft.file, "", "explicit graphs have no positions to draw; view needs a map");
  }
  if (!plan.empty()) draft.files.paths.emplace_back(plan);
  refuse_overwriting(output, draft.files.paths);
  print_warnings(std::exchange(draft.warnings, {}));

  Scene scene = problem_scene(draft);
  const bool is_placed = report_faults(scene);
  if (!plan.empty()) {
    const io::StoredPlan stored = io::read_plan(plan);
    add_plan(scene, stored, plan);
    if (stored && is_placed) {
      const auto violation = io::check_plan(build(std::move(draft)), stored);
      if (violation) {
        print_note("warning", "the plan is invalid: " + violation->message);
        scene.status = "invalid";
      }
    }
  }
  if (animation_speed) {
    detail::write_file(output, to_animated_svg(scene, *animation_speed));
  } else {
    detail::write_file(output, is_svg ? to_svg(scene) : to_html(scene));
  }
  print_line(stdout, "wrote " + output);
  return exit_ok;
}

int primitives(const GeneratorOptions& options, const std::string& output) {
  const PrimitiveSet set = generate_primitives(options);
  io::write_mprim(output, set);
  print_line(stdout, fmt::format("wrote {}: {} primitives for {} headings", output,
                                 set.curves.size(), set.headings.size()));
  return exit_ok;
}

}  // namespace mamp::cli
