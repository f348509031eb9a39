// The command line of `mamp`. docs/cli.md is its manual.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <chrono>
#include <cstdint>
#include <exception>
#include <limits>
#include <new>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "commands.hpp"
#include "console.hpp"
#include "mamp/io/text/number.hpp"
#include "mamp/version.hpp"

namespace mamp::cli {
namespace {

constexpr const char* main_examples = R"(Examples:
  mamp solve fleet.yaml -o plan.json
  mamp check fleet.yaml plan.json
  mamp simulate fleet.yaml --stall 0.2 -o trace.json
  mamp view fleet.yaml plan.json -o plan.html
  mamp primitives --model diff --resolution 0.1 --turning-radius 0.5 -o diff.mprim

`mamp COMMAND --help` lists a command's options.)";

constexpr const char* solve_examples = R"(Examples:
  mamp solve fleet.yaml -o plan.json
  mamp solve fleet.yaml --proof-time 0 -o plan.json
  mamp solve fleet.yaml -w 1.2 --improve --time-limit 5 -o plan.json --csv poses.csv
  mamp solve --map arena.map --scen arena.scen -k 50 --robot pr2

Ctrl-C stops the search and writes the best plan so far.
Exit code: 0 solved or feasible; 1 infeasible, timeout, cancelled or memory_limit; 2 bad input.)";

constexpr const char* simulate_examples = R"(Examples:
  mamp simulate fleet.yaml --stall 0.2 -o trace.json
  mamp view fleet.yaml trace.json -o trace.html

Exit code: 0 all have arrived; 1 some are stuck; 2 bad input.)";

constexpr const char* check_examples = R"(Examples:
  mamp check fleet.yaml plan.json
  mamp check --map arena.map --scen arena.scen -k 50 --robot pr2 plan.json

Exit code: 0 valid; 1 invalid; 2 bad input.)";

constexpr const char* view_examples = R"(Examples:
  mamp view fleet.yaml plan.json -o plan.html
  mamp view fleet.yaml plan.json -o figure.svg
  mamp view fleet.yaml plan.json --animate 4 -o moving.svg
  mamp view fleet.yaml -o problem.html)";

constexpr const char* primitives_examples = R"(Example:
  mamp primitives --model ackermann --resolution 0.1 --turning-radius 0.8 -o car.mprim)";

/// What a number on the command line may be.
template <class Number>
struct Range {
  const char* words;
  Number least;
  Number most = std::numeric_limits<Number>::max();
};

constexpr Range<double> above_zero{"a number above 0", std::numeric_limits<double>::min()};
constexpr Range<double> from_zero{"a number, 0 or more", 0};

/// Numbers are read as in files: decimal (CLI11 takes 010 for 8), finite, and in any locale.
template <class Number, class Target>
CLI::Option* add_number(CLI::App& app, const std::string& name, Target& target, Range<Number> range,
                        const std::string& help) {
  const auto read = [&target, name, range](const std::string& text) {
    const std::optional<Number> value = detail::from_whole_text<Number>(text);
    const bool in_range = value && *value >= range.least && *value <= range.most;
    if (!in_range) throw CLI::ValidationError(name, detail::why_not_number(text, range.words));
    target = Target(*value);
  };
  return app.add_option_function<std::string>(name, read, help)->type_name("N");
}

template <class Value>
CLI::Option* add_choice(CLI::App& app, const std::string& name, Value& target,
                        const std::vector<std::string>& words, std::vector<Value> values,
                        const std::string& help) {
  const auto read = [&target, words, values = std::move(values)](const std::string& text) {
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (detail::same_word(words[i], text)) target = values[i];
    }
  };
  return app.add_option_function<std::string>(name, read, help)
      ->check(CLI::IsMember(words, CLI::ignore_case))
      ->type_name("NAME");
}

/// An empty value is most likely a shell variable that was never set.
CLI::Option* add_text(CLI::App& app, const std::string& name, std::string& target,
                      const std::string& help) {
  return app.add_option(name, target, help)->type_name("FILE")->check([](const std::string& text) {
    return text.empty() ? "the value is empty" : "";
  });
}

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", fmt::format("mamp {}", version));
    app_.footer(main_examples);
    app_.require_subcommand(0, 1);
    app_.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    add_solve(command("solve", "Plan collision-free motions", solve_examples));
    add_simulate(
        command("simulate", "Run a problem live, with robots that stall", simulate_examples));
    add_check(command("check", "Verify a plan against its problem", check_examples));
    add_view(command("view", "Draw a problem, and its plan if there is one", view_examples));
    add_primitives(command("primitives", "Generate motion primitives", primitives_examples));
  }

  int run(int count, const char* const* words) {
    try {
      app_.parse(count, words);
      if (app_.get_subcommands().empty()) {
        throw CLI::RequiredError("a command (solve, simulate, check, view or primitives)");
      }
      return dispatch(app_.get_subcommands().front()->get_name());
    } catch (const CLI::Success& request) {
      return app_.exit(request);
    } catch (const CLI::ParseError& error) {
      const auto chosen = app_.get_subcommands();
      print_note("error", fmt::format("{} (see `mamp {}--help`)", error.what(),
                                      chosen.empty() ? "" : chosen.front()->get_name() + " "));
      return exit_bad_input;
    }
  }

 private:
  CLI::App& command(const char* name, const char* purpose, const char* examples) {
    return *app_.add_subcommand(name, purpose)->footer(examples);
  }

  void add_problem(CLI::App& app) {
    add_text(app, "PROBLEM", problem_.file,
             "A problem in YAML or JSON, a libMultiRobotPlanning file or an SBPL .cfg");
    CLI::Option* map = add_text(app, "--map", problem_.map, "A MovingAI map, in place of PROBLEM");
    CLI::Option* scenario = add_text(app, "--scen", problem_.scenario, "Its scenario");
    map->needs(scenario);
    scenario->needs(map);
    add_number<std::size_t>(app, "-k", problem_.agents, {"a whole number of agents, 1 or more", 1},
                            "Only the first N agents");
    add_text(app, "--robot", problem_.robot,
             "grid4 (default), unicycle, pr2 or a robot file; for agents that name none")
        ->type_name("ROBOT");
    add_number(app, "--time-margin", problem_.time_margin, from_zero,
               "Stay collision-free if robots run up to N seconds late");
  }

  void add_delay_safe(CLI::App& app) {
    app.add_flag("--delay-safe", problem_.delay_safe,
                 "The plan's waits_for keep the robots apart, however late any of them runs");
  }

  void add_solve(CLI::App& app) {
    Settings& settings = solve_.settings;
    add_problem(app);
    add_delay_safe(app);
    add_number<double>(app, "-w", settings.suboptimality, {"a number, 1 or more", 1},
                       "The cost is at most N times the optimum (default 1.5)");
    add_choice(app, "--solver", settings.solver, {"auto", "ecbs-ct"},
               {Solver::automatic, Solver::ecbs_ct}, "auto (default), or ecbs-ct as published");
    add_number(app, "--time-limit", settings.time_limit, from_zero,
               "Seconds for everything, set-up included (default 60)");
    add_number(app, "--proof-time", settings.proof_time, from_zero,
               "Once a plan exists, search at most N seconds more; 0 gives the first plan");
    app.add_flag("--improve", settings.improve,
                 "Keep lowering the cost until the time limit or the proof time ends");
    app.add_flag("!--no-calm", settings.calm,
                 "Do not prefer fewer bends, less reversing, and waiting to wandering");
    add_number<unsigned>(app, "--threads", settings.threads,
                         {"a whole number from 0 to 1024", 0, 1024}, "0 (default) is all cores");
    add_number<std::uint64_t>(app, "--seed", settings.seed, {"a whole number, 0 or more", 0},
                              "The same seed gives the same plan (default 0)");
    add_number<double>(app, "--memory-limit", mebibytes_, {"MiB, from 1 to 1e9", 1, 1e9},
                       "MiB for the search (default 3/4 of the machine's or container's)");
    add_text(app, "-o,--output", solve_.output, "Write the plan, as JSON");
    CLI::Option* csv = add_text(app, "--csv", solve_.csv, "Write poses at a fixed period, as CSV");
    add_number(app, "--csv-period", solve_.csv_period, above_zero, "Its seconds (default 0.1)")
        ->needs(csv);
  }

  void add_simulate(CLI::App& app) {
    add_problem(app);
    add_number<double>(app, "--stall", simulate_.stall, {"a share from 0 to 0.95", 0, 0.95},
                       "Each robot stalls at random for this share of its time (default 0)");
    add_number<std::uint64_t>(app, "--seed", simulate_.seed, {"a whole number, 0 or more", 0},
                              "For the stalls and the planner (default 0)");
    add_number<double>(app, "--replan-time", simulate_.replan_time,
                       {"seconds, 0.001 or more", 0.001},
                       "Seconds for each replan at most (default 1)");
    add_text(app, "-o,--output", simulate_.output, "Write what was driven, as a plan file");
  }

  void add_check(CLI::App& app) {
    add_problem(app);
    add_delay_safe(app);
    add_text(app, "PLAN", plan_, "The plan file");
  }

  void add_view(CLI::App& app) {
    add_check(app);
    add_text(app, "-o,--output", output_, "A .html page to play, or a .svg still")->required();
    add_number<double>(app, "--animate", animation_speed_, {"a speed from 0.001 to 1e6", 1e-3, 1e6},
                       "The .svg plays the plan in a loop, at N times real time");
  }

  void add_primitives(CLI::App& app) {
    add_choice(app, "--model", generator_.model, {"ackermann", "diff", "omni"},
               {Drive::ackermann, Drive::diff, Drive::omni}, "How the robot drives")
        ->required();
    add_number(app, "--resolution", generator_.resolution, above_zero, "Metres a lattice cell")
        ->required();
    add_number(app, "--turning-radius", generator_.turning_radius, above_zero,
               "Metres; no arc is tighter")
        ->required();
    add_number<int>(app, "--headings", generator_.headings, {"a whole number, 1 or more", 1},
                    "How many (default 16)");
    add_text(app, "-o,--output", output_, "The SBPL .mprim file to write")->required();
  }

  int dispatch(const std::string& name) {
    if (name == "primitives") return primitives(generator_, output_);
    // With --map there is no PROBLEM, so the first word on its own is the plan.
    if (!problem_.map.empty() && (name == "check" || name == "view") && plan_.empty()) {
      std::swap(plan_, problem_.file);
    }
    if (problem_.map.empty() == problem_.file.empty()) {
      throw CLI::ValidationError("give either a PROBLEM file, or --map and --scen");
    }
    if (name == "simulate") return simulate(problem_, simulate_);
    if (name == "view") return view(problem_, plan_, output_, animation_speed_);
    if (name == "check") {
      if (plan_.empty()) throw CLI::RequiredError("PLAN");
      return check(problem_, plan_);
    }
    solve_.settings.memory_limit = static_cast<std::size_t>(mebibytes_ * (1 << 20));
    return solve(problem_, solve_);
  }

  SolveArguments solve_{.settings = {}, .start = Clock::now(), .output = {}, .csv = {}};
  SimulateArguments simulate_;
  ProblemArguments problem_;
  GeneratorOptions generator_;
  double mebibytes_ = 0;
  std::optional<double> animation_speed_;
  std::string plan_;
  std::string output_;
  CLI::App app_{"Multi-agent motion planning, within a proven factor of the optimum.", "mamp"};
};

}  // namespace
}  // namespace mamp::cli

int main(int count, char** words) {
  try {
    return mamp::cli::CommandLine().run(count, words);
  } catch (const std::bad_alloc&) {
    mamp::cli::print_note("error", "out of memory");
  } catch (const std::exception& error) {
    mamp::cli::print_note("error", error.what());
  }
  return mamp::cli::exit_bad_input;
}
