// mamp-run: the child process of the benchmark programs, and the only one that holds the solver.
#include "common/runner.hpp"
#include "mamp/io/problem_file.hpp"
#include "mamp/solvers/solve.hpp"
#include "mamp/verify/validate.hpp"
#include "options.hpp"
#include "run/enlarge.hpp"
#include "run/instances.hpp"
#include "run/techniques.hpp"

namespace mamp::bench {
namespace {

template <class... Graphs>
io::Loaded<Graphs...> load_as(const Job& job) {
  io::ProblemOptions options;
  if (job.agents > 0) options.agents = job.agents;
  options.robot = job.robot;
  return job.problem.empty() ? io::load_scenario<Graphs...>(job.map, job.scenario, options)
                             : io::load_problem<Graphs...>(job.problem, options);
}

auto load(const Job& job) {
  return load_as<Grid4, PlanarLattice, ExplicitGraph, RoadmapGraph>(job);
}

/// What is wrong with a result that has plans, or nothing.
template <class... Graphs>
std::string fault_in(const Problem<Graphs...>& problem, const Result<Graphs...>& result, double w) {
  if (const auto violation = validate(problem, result.plans)) return violation->message;
  Tick cost = 0;
  for (const auto& plan : result.plans) {
    cost += std::visit([](const auto& one) { return one.arrival(); }, plan);
  }
  if (cost != result.cost) return fmt::format("the plans cost {}, not {}", cost, result.cost);
  if (result.lower_bound > cost) return "the lower bound is above the cost";
  if (result.status == Status::solved && result.ratio() > w * (1 + 1e-12)) {
    return "the cost is above w times the lower bound";
  }
  return {};
}

template <class Plans>
Tick ticks_in_motion(const Plans& plans) {
  Tick ticks = 0;
  const auto add = [&](const auto& plan) {
    for (const auto& step : plan.steps) ticks += step.arrive - step.depart;
  };
  for (const auto& plan : plans) std::visit(add, plan);
  return ticks;
}

int do_job(const Job& job) {
  const Stopwatch clock;
  const auto loaded = load(job);
  const double reading = clock.seconds();
  Settings settings{
      .suboptimality = job.w,
      .time_limit = std::chrono::duration<double>(std::max(job.time_limit - reading, 1e-9)),
      .solver = job.solver == "auto" ? Solver::automatic : Solver::ecbs_ct,
      .improve = job.improve,
      .threads = job.threads,
      .memory_limit = job.memory_mib << 20U};
  if (job.proof_time) settings.proof_time = std::chrono::duration<double>(*job.proof_time);
  const auto result =
      detail::Run(loaded.problem, settings, techniques_without(job.without)).solve({});
  const double seconds = clock.seconds();
  const std::string fault = result ? fault_in(loaded.problem, result, job.w) : "";
  const Statistics& counts = result.statistics;
  fmt::print(
      "{}\nstatus,seconds,cost,lower_bound,high_level_expansions,low_level_searches,"
      "low_level_expansions,repairs,setup_seconds,heuristic_seconds,ticks_per_second,driving\n"
      "{},{},{},{},{},{},{},{},{},{},{},{}\n",
      fault.empty() ? result.reason : fault, fault.empty() ? to_string(result.status) : "invalid",
      seconds, result.cost, result.lower_bound, counts.high_level_expansions,
      counts.low_level_searches, counts.low_level_expansions, counts.repairs,
      reading + counts.setup_seconds, counts.heuristic_seconds, loaded.ticks_per_second,
      ticks_in_motion(result.plans));
  return 0;
}

/// The problem files name the map as a file beside them.
int draw_instances(const Draw& draw) {
  const fs::path map_file = draw.map;
  const Map map = io::read_movingai_map(map_file);
  std::vector<Roads> robots;
  robots.reserve(draw.robots.size());
  for (const std::string& robot : draw.robots) {
    robots.emplace_back(PlanarLattice(map, io::read_robot(robot)));
    if (robots.back().lattice().modes().size() != robots.front().lattice().modes().size()) {
      throw Error(robot, "has another number of headings than " + draw.robots.front());
    }
  }
  for (std::size_t instance = 1; instance <= draw.instances; ++instance) {
    write_text(fs::path(draw.out) / instance_file(map_file.stem().string(), instance),
               fmt::format("map: {}\n{}", map_file.filename().string(),
                           draw_agents(robots, draw.agents, draw.seed, instance)));
  }
  return 0;
}

}  // namespace
}  // namespace mamp::bench

/// Exits with 2 for bad input, which stops a benchmark, and with 3 for a failure of this one run.
int main(int argc, char** argv) {
  using namespace mamp::bench;
  try {
    const RunOptions options = parse_run_options(argc, argv);
    if (!options.draw.out.empty()) return draw_instances(options.draw);
    if (options.enlarged.empty()) return do_job(options.job);
    write_enlarged(load(options.job), options.enlarged);
    return 0;
  } catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
    return dynamic_cast<const mamp::Error*>(&error) != nullptr ? 2 : 3;
  }
}
