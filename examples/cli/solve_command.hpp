// `mamp solve`: load, search and write, all within one time limit.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <exception>
#include <filesystem>
#include <fstream>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "any_graph.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "files.hpp"
#include "mamp/io/plan_csv.hpp"
#include "mamp/io/plan_file.hpp"
#include "memory.hpp"
#include "progress.hpp"
#include "search.hpp"
#include "watchdog.hpp"
#include "writing_time.hpp"

namespace mamp::cli {

inline std::string summary(const io::StoredPlan& plan, double seconds) {
  std::string line(to_string(plan.status));
  if (plan) {
    line +=
        fmt::format(" agents={} cost={} lower_bound={} ratio={:.4f} makespan={}",
                    plan.agents.size(), plan.cost, plan.lower_bound, plan.ratio(), plan.makespan);
  } else if (plan.status != Status::infeasible) {
    line += fmt::format(" lower_bound={}", plan.lower_bound);
  }
  return line + fmt::format(" seconds={:.3f}", seconds);
}

/// Whether replacing a file loses nothing but an earlier output that begins with `start`.
inline bool is_replaceable(const std::string& path, std::string_view start) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return true;
  std::string first;
  std::ifstream(path) >> first;
  return first.empty() || first == start;
}

class SolveCommand {
 public:
  explicit SolveCommand(SolveArguments arguments) : arguments_(std::move(arguments)) {}

  int run(const ProblemArguments& problem) {
    check_outputs();
    Watchdog watchdog([this] { return seconds_left() <= 0; },
                      [this](Status limit) { return give_up(limit); });
    try {
      const Loaded loaded = load(problem, watchdog);
      watchdog.loaded();
      return finish(plan_for(loaded, watchdog.stop_source()));
    } catch (const std::bad_alloc&) {
      watchdog.loaded();
      return give_up(Status::memory_limit);
    }
  }

 private:
  // Of the time limit, the most that is kept for writing: before there is a plan, and with one.
  static constexpr double writing_share = 0.1;
  static constexpr double long_writing_share = 0.5;

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - arguments_.start).count();
  }

  [[nodiscard]] double seconds_left() const {
    return std::max(0.0, arguments_.settings.time_limit.count() - seconds());
  }

  /// Leaves time to write a usual plan, which takes about 10 kB, and 0.1 ms, for each agent.
  [[nodiscard]] double seconds_for_search(const Loaded& loaded) const {
    const int files = (arguments_.output.empty() ? 0 : 1) + (arguments_.csv.empty() ? 0 : 1);
    const double writing = 1e-4 * files * static_cast<double>(loaded.problem.agents().size());
    const double left = seconds_left();
    return std::max(left - writing, (1 - writing_share) * left);
  }

  /// Whether the search must end now for a longer plan to be written in time. A cost may be mostly
  /// waiting, which writes nothing, so the search never gives up more than a share of its time.
  [[nodiscard]] bool must_write(const Progress& progress, const WritingTime& writing) const {
    const double share = progress.cost ? long_writing_share : writing_share;
    return seconds_left() < std::min(writing.seconds(progress.cost.value_or(progress.lower_bound)),
                                     share * arguments_.settings.time_limit.count());
  }

  void check_outputs() const {
    const std::string& output = arguments_.output;
    const std::string& csv = arguments_.csv;
    if (!output.empty()) detail::check_writable(output);
    if (!csv.empty()) detail::check_writable(csv);
    if (!output.empty() && !csv.empty() && same_file(output, csv)) {
      throw Error(csv, "", "the plan and its CSV need a file each");
    }
  }

  Loaded load(const ProblemArguments& problem, Watchdog& watchdog) {
    detail::ProblemDraft draft = read_draft(problem);
    refuse_overwriting(arguments_.output, draft.files.paths);
    refuse_overwriting(arguments_.csv, draft.files.paths);
    if (!arguments_.csv.empty() && !draft.map) {
      throw Error(draft.file, "", "explicit graphs have no poses for --csv");
    }
    watchdog.update([&] { ticks_per_second_ = draft.ticks_per_second; });
    return build(std::move(draft));
  }

  [[nodiscard]] io::StoredPlan plan_for(const Loaded& loaded, StopSource stop) {
    ProgressLine line;
    Settings settings = arguments_.settings;
    const double loading = seconds();
    settings.time_limit = std::chrono::duration<double>(seconds_for_search(loaded));
    settings.stop = stop.get_token();
    if (settings.memory_limit == 0) settings.memory_limit = usable_memory();
    const WritingTime writing(loaded, arguments_);
    bool out_of_time = false;
    settings.on_progress = [&](const Progress& progress) {
      line.show(fmt::format("{:.1f} s  {}", seconds(), progress_text(progress, settings)));
      if (must_write(progress, writing) && stop.request_stop()) out_of_time = true;
    };
    io::StoredPlan plan = io::to_stored_plan(loaded, search(loaded.problem, settings));
    if (out_of_time && plan.reason == detail::explain(Status::cancelled)) {
      plan.reason = detail::explain(Status::timeout);
      if (!plan) plan.status = Status::timeout;
    }
    plan.statistics.setup_seconds += loading;
    plan.statistics.total_seconds = seconds();
    return plan;
  }

  /// The plan goes first, so that a CSV that turns out too long does not lose it.
  void write(const io::StoredPlan& plan) const {
    if (!arguments_.output.empty()) io::write_plan(arguments_.output, plan);
    try {
      if (!arguments_.csv.empty()) io::write_csv(arguments_.csv, plan, arguments_.csv_period);
    } catch (const Error& error) {
      const char* const kept = arguments_.output.empty() ? "" : "; the plan file is written";
      throw Error(arguments_.csv, error.place(), error.cause() + kept);
    }
  }

  [[nodiscard]] int finish(const io::StoredPlan& plan) const {
    write(plan);
    if (plan.status == Status::feasible) {
      print_note("warning", unproven_warning(plan, arguments_.settings));
    } else if (!plan) {
      print_note(to_string(plan.status), plan.reason);
    }
    print_line(stdout, summary(plan, seconds()));
    return plan ? exit_ok : exit_no;
  }

  /// Ends a run that a limit met outside the search.
  [[nodiscard]] int give_up(Status limit) const {
    io::StoredPlan plan{{.status = limit, .reason = detail::explain(limit)},
                        ticks_per_second_.value_or(1)};
    plan.statistics.total_seconds = plan.statistics.setup_seconds = seconds();
    try {
      // Until all input is read, any other file might turn out to be part of it.
      if (!ticks_per_second_ && !(is_replaceable(arguments_.output, R"({"format":)") &&
                                  is_replaceable(arguments_.csv, detail::csv_header))) {
        throw Error("", plan.reason + " while reading, so the file at the output path is kept");
      }
      return finish(plan);
    } catch (const std::exception& error) {
      print_note("error", error.what());
      return exit_bad_input;
    }
  }

  SolveArguments arguments_;
  std::optional<Tick> ticks_per_second_;  // known once all input is read
};

}  // namespace mamp::cli
