// Measures a job in a mamp-run process, so that a crash or a blow-up costs one measurement.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <exception>
#include <string>
#include <utility>

#include "common/csv.hpp"
#include "common/files.hpp"
#include "common/process.hpp"
#include "common/table.hpp"
#include "options.hpp"

namespace mamp::bench {

struct Measurement {
  /// The solver's, or: invalid (the plan failed validation), crashed, hung, skipped.
  std::string status = "skipped";
  double seconds = 0;  ///< reading the files, set-up and solving
  std::int64_t cost = 0;
  std::int64_t lower_bound = 0;
  std::int64_t high_level_expansions = 0;
  std::int64_t low_level_searches = 0;
  std::int64_t low_level_expansions = 0;
  std::int64_t repairs = 0;
  double peak_mib = 0;
  double setup_seconds = 0;  ///< with reading the files
  double heuristic_seconds = 0;
  double process_seconds = 0;  ///< with starting the program and validation
  double ticks_per_second = 1;
  double driving = 0;  ///< the ticks in motion, of all agents

  [[nodiscard]] bool solved() const { return status == "solved"; }
  [[nodiscard]] bool has_plan() const { return solved() || status == "feasible"; }
  [[nodiscard]] bool skipped() const { return status == "skipped"; }
  [[nodiscard]] bool faulty() const {
    return status == "invalid" || status == "crashed" || status == "hung";
  }

  /// Cost over lower bound.
  [[nodiscard]] double ratio() const {
    if (!has_plan()) return no_figure;
    return cost == lower_bound ? 1 : static_cast<double>(cost) / static_cast<double>(lower_bound);
  }
};

/// The columns that mamp-run's output and runs.csv have in common.
inline Measurement read_measurement(const Record& record) {
  const auto count = [&](const char* column) {
    return record.text(column).empty() ? 0 : record.number<std::int64_t>(column);
  };
  Measurement measured{record.text("status")};
  if (measured.skipped()) return measured;
  measured.seconds = record.number("seconds");
  measured.cost = count("cost");
  measured.lower_bound = count("lower_bound");
  measured.high_level_expansions = count("high_level_expansions");
  measured.low_level_searches = count("low_level_searches");
  measured.low_level_expansions = count("low_level_expansions");
  measured.repairs = count("repairs");
  return measured;
}

/// When to kill a program that keeps this limit itself, and then checks its plan.
inline double with_grace(double limit) { return 2 * limit + 30; }

class Runner {
 public:
  /// mamp-run lies beside the program that was started as `self`.
  explicit Runner(const fs::path& self) {
    const fs::path running = fs::exists("/proc/self/exe") ? "/proc/self/exe" : self;
    program_ = (fs::canonical(running).parent_path() / "mamp-run").string();
    if (!fs::exists(program_)) throw Error(program_, "is missing; build the target mamp-run");
  }

  /// Where the target mamp-maps puts the maps: data/ beside bin/.
  [[nodiscard]] fs::path downloads() const {
    return fs::path(program_).parent_path().parent_path() / "data";
  }

  /// Throws if the job's input is bad. Explains a fault on standard error.
  Measurement measure(const Job& job) {
    const Command command = command_for(job);
    const Process process = run_process(command, limits_for(job));
    Measurement measured = interpret(process);
    measured.process_seconds = process.seconds;
    measured.peak_mib = process.peak_mib;
    if (measured.faulty()) {
      ++faults_;
      fmt::print(stderr, "\n{}: {}\n{}\n", measured.status, fmt::join(command, " "),
                 process.output);
    }
    return measured;
  }

  void draw(const Draw& draw) const {
    Command command{program_, "draw", "--map", draw.map, "--out", draw.out};
    add(command, "--agents", draw.agents);
    add(command, "--instances", draw.instances);
    add(command, "--seed", draw.seed);
    for (const std::string& robot : draw.robots) add(command, "--robots", robot);
    const Process process = run_process(command);
    if (process.code != 0) throw Error("drawing instances", complaint(process));
  }

  /// Writes the job's problem to `out`, on a map of ten times the area.
  void enlarge(const Job& job, const fs::path& out) const {
    Command command{program_, "enlarge", "--problem", job.problem, "--robot", job.robot};
    add(command, "-k", job.agents);
    add(command, "--out", out.string());
    const Process process = run_process(command);
    if (process.code != 0) throw Error("enlarging an instance", complaint(process));
  }

  /// The runs that were invalid, crashed or hung.
  [[nodiscard]] std::size_t faults() const { return faults_; }

 private:
  template <class Value>
  static void add(Command& command, const char* option, const Value& value) {
    if (value != Value{}) command.insert(command.end(), {option, fmt::format("{}", value)});
  }

  [[nodiscard]] Command command_for(const Job& job) const {
    Command command{program_, "solve"};
    add(command, "--problem", job.problem);
    add(command, "--map", job.map);
    add(command, "--scen", job.scenario);
    add(command, "--robot", job.robot);
    add(command, "-k", job.agents);
    add(command, "-w", job.w);
    add(command, "--solver", job.solver);
    add(command, "--time-limit", job.time_limit);
    add(command, "--threads", job.threads);
    add(command, "--memory-limit", job.memory_mib);
    if (job.proof_time) command.push_back(fmt::format("--proof-time={}", *job.proof_time));
    for (const std::string& part : job.without) add(command, "--without", part);
    if (job.improve) command.emplace_back("--improve");
    return command;
  }

  /// The solver keeps its own limits. These catch a run that does not, and leave room to validate.
  static Limits limits_for(const Job& job) {
    const auto mib = static_cast<double>(job.memory_mib);
    return {with_grace(job.time_limit), job.memory_mib > 0 ? 1.25 * mib + 512 : unlimited};
  }

  static std::string complaint(const Process& process) {
    if (process.output.empty()) return fmt::format("mamp-run ended with code {}", process.code);
    return process.output.substr(0, process.output.find_last_not_of('\n') + 1);
  }

  static Measurement interpret(const Process& process) {
    if (process.end == Process::End::out_of_time) return {"hung", process.seconds};
    if (process.end == Process::End::out_of_memory) return {"memory_limit", process.seconds};
    if (process.end == Process::End::exited && (process.code == 2 || process.code == 127)) {
      throw Error("", complaint(process));
    }
    // Messages come first, and the figures last.
    const std::size_t figures = process.output.rfind("status,");
    if (process.code != 0 || figures == std::string::npos) return {"crashed", process.seconds};
    const Record record = parse_csv(process.output.substr(figures), "mamp-run").at(0);
    Measurement measured = read_measurement(record);
    measured.setup_seconds = record.number("setup_seconds");
    measured.heuristic_seconds = record.number("heuristic_seconds");
    measured.ticks_per_second = record.number("ticks_per_second");
    measured.driving = record.number("driving");
    return measured;
  }

  std::string program_;
  std::size_t faults_ = 0;
};

/// "arena-01.yaml".
inline std::string instance_file(const std::string& map, std::size_t instance) {
  return fmt::format("{}-{:02}.yaml", map, instance);
}

/// The exit code of `program`, or 2 with a message if it throws.
template <class Program>
int guarded(Program program) {
  try {
    return program();
  } catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "error: %s\n", error.what()));
    return 2;
  }
}

}  // namespace mamp::bench
