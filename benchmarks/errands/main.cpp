// mamp-errands: a FleetPlanner in the League of Robot Runners. docs/benchmarks.md has the results.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <exception>
#include <filesystem>
#include <string>
#include <system_error>
#include <vector>

#include "errands/instance.hpp"
#include "errands/runner_graph.hpp"
#include "mamp/io/text/write_file.hpp"
#include "mamp/live/fleet_planner.hpp"
#include "options.hpp"

namespace mamp::bench {
namespace {

using Seconds = std::chrono::duration<double>;

constexpr Tick step = RunnerGraph::ticks_per_step;

struct Runner {
  RobotId<RunnerGraph> id;
  int place = 0;
  std::size_t errands = 0;
  std::size_t actions = 0;
  std::string letters{};      ///< may run ahead of the clock
  std::vector<int> places{};  ///< after each of them
};

class League {
 public:
  League(const ErrandsInstance& instance, const FleetSettings& settings)
      : instance_(instance), graph_({instance.map}, instance.starts.size()), fleet_(settings) {
    for (const int start : instance.starts) {
      runners_.push_back({fleet_.add_robot(graph_, RunnerGraph::states_at(start).front()), start});
    }
    for (Runner& runner : runners_) assign(runner);
  }

  /// Returns the time that the planner took.
  Seconds take_step(Seconds limit) {
    const auto began = std::chrono::steady_clock::now();
    fleet_.replan(now(), limit * share_for_replanning);
    for (Runner& runner : runners_) {
      for (const Action<RunnerGraph>& action : fleet_.release(runner.id, now())) {
        take(runner, action);
      }
    }
    const Seconds spent = std::chrono::steady_clock::now() - began;
    ++steps_;
    for (Runner& runner : runners_) advance(runner);
    return spent;
  }

  [[nodiscard]] std::size_t errands() const {
    std::size_t sum = 0;
    for (const Runner& runner : runners_) sum += runner.errands;
    return sum;
  }

  [[nodiscard]] std::string actions() const {
    std::string text;
    for (const Runner& runner : runners_) text += runner.letters.substr(0, steps_) + '\n';
    return text;
  }

 private:
  static constexpr double share_for_replanning = 0.95;

  [[nodiscard]] Tick now() const { return static_cast<Tick>(steps_) * step; }

  /// A robot knows of one task at a time. One that it stands on is done by staying for a step.
  void assign(const Runner& runner) {
    const int task = instance_.task(runner.id.number, runner.errands);
    fleet_.cancel_stops(runner.id);
    fleet_.add_stop(runner.id, {RunnerGraph::states_at(task), task == runner.place ? step : 0});
  }

  static void wait_until(Runner& runner, std::size_t steps) {
    if (runner.letters.size() >= steps) return;
    runner.letters.resize(steps, 'W');
    runner.places.resize(steps, runner.places.empty() ? runner.place : runner.places.back());
  }

  static void take(Runner& runner, const Action<RunnerGraph>& action) {
    ++runner.actions;
    if (!action.motion) return;
    if (action.begin % step != 0) throw Error("plan", "a motion begins between two steps");
    wait_until(runner, static_cast<std::size_t>(action.begin / step));
    runner.letters += action.motion->letter;
    runner.places.push_back(RunnerGraph::place_of(action.motion->to));
  }

  void advance(Runner& runner) {
    wait_until(runner, steps_);
    runner.place = runner.places[steps_ - 1];
    if (runner.letters.size() == steps_) fleet_.report(runner.id, runner.actions, now());
    if (runner.place != instance_.task(runner.id.number, runner.errands)) return;
    ++runner.errands;
    assign(runner);
  }

  const ErrandsInstance& instance_;
  RunnerGraph graph_;
  FleetPlanner<RunnerGraph> fleet_;
  std::vector<Runner> runners_;
  std::size_t steps_ = 0;
};

/// In a crowd, long plans cross so many others that few can be changed. Only the sum of the errands
/// counts, so no robot is shunted for.
FleetSettings settings_for(const ErrandsInstance& instance, const ErrandsOptions& options) {
  const std::size_t room = Floor{instance.map}.free_places().size() / instance.starts.size();
  const std::size_t horizon =
      options.horizon > 0 ? options.horizon : std::clamp<std::size_t>(2 * room, 4, 12);
  return {.horizon = static_cast<Tick>(horizon) * step,
          .lead = step,
          .patience = static_cast<Tick>(options.steps) * step,
          .delay_safe = false,
          .improve = true,
          .seed = options.seed};
}

int run(const ErrandsOptions& options) {
  const ErrandsInstance instance = read_errands_instance(options.instance);
  for (const auto& input : instance.files) {
    std::error_code ignored;
    if (std::filesystem::equivalent(input, options.out, ignored)) {
      throw Error(options.out, "", "cannot write: this is one of the input files");
    }
  }
  if (!options.out.empty()) detail::check_writable(options.out);
  League league(instance, settings_for(instance, options));
  Seconds longest{};
  for (std::size_t i = 0; i < options.steps; ++i) {
    longest = std::max(longest, league.take_step(Seconds(options.step_time)));
  }
  if (!options.out.empty()) detail::write_file(options.out, league.actions());
  fmt::print("errands={} robots={} steps={} longest_step={:.3f}\n", league.errands(),
             instance.starts.size(), options.steps, longest.count());
  return 0;
}

}  // namespace
}  // namespace mamp::bench

int main(int argc, char** argv) try {
  return mamp::bench::run(mamp::bench::parse_errands_options(argc, argv));
} catch (const std::exception& error) {
  fmt::print(stderr, "mamp-errands: {}\n", error.what());
  return 2;
}
