// runs.csv: one row a run, with the conditions it ran under, so that the file stands alone.
//
// A stored format. Columns are read by name and keep their meaning; a new one goes at the end, and
// the reader gives it a default. A row counts once its line end is written.
#pragma once

#include <sys/file.h>

#include <array>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>

#include "common/csv.hpp"
#include "common/data.hpp"
#include "common/runner.hpp"

namespace mamp::bench {

/// One line of a plot.
struct Line {
  std::string map;
  std::string robot;
  std::string solver;
  double w = 1;

  [[nodiscard]] auto tied() const { return std::tie(map, robot, solver, w); }
  bool operator<(const Line& other) const { return tied() < other.tied(); }
};

struct RunKey {
  Line line;
  std::size_t agents = 0;
  std::size_t instance = 0;  ///< from 1

  bool operator<(const RunKey& other) const {
    return std::tie(line, agents, instance) < std::tie(other.line, other.agents, other.instance);
  }
};

inline constexpr std::array condition_columns{"time_limit", "threads",          "memory_limit_mib",
                                              "radius",     "cost_multipliers", "primitives",
                                              "seed"};

/// What all rows of a file share, by column. The seed is empty for given problems.
using Conditions = std::map<std::string, std::string>;

struct Run {
  Measurement measured;
  std::string inputs;  ///< a digest of the map, the primitives and the instance
};

/// Runs under one set of conditions.
class Runs {
 public:
  [[nodiscard]] const std::map<RunKey, Run>& rows() const { return rows_; }
  [[nodiscard]] const Conditions& conditions() const { return conditions_; }
  [[nodiscard]] bool on_stand_ins() const { return on_stand_ins_; }

  /// Refuses a run that could not be compared with the others. `source` is for the message.
  void admit(const RunKey& key, const std::string& inputs, const Conditions& conditions,
             const std::string& source) {
    const auto refuse = [&](const std::string& difference) {
      throw Error(source, difference + ". Such runs do not mix; use another --out");
    };
    if (conditions_.empty()) {
      conditions_ = conditions;
      on_stand_ins_ = is_stand_in(key.line.map);
    }
    if (is_stand_in(key.line.map) != on_stand_ins_) {
      refuse(fmt::format("the map is `{}`, but the earlier rows are on {}", key.line.map,
                         on_stand_ins_ ? "stand-ins (--stand-ins)" : "the real maps"));
    }
    for (const auto& [column, value] : conditions) {
      if (value != conditions_.at(column)) {
        refuse(fmt::format("{} is `{}`, but `{}` in the earlier rows", column, value,
                           conditions_.at(column)));
      }
    }
    const std::string name =
        fmt::format("{} instance {} with {}", key.line.map, key.instance, key.line.robot);
    if (inputs_.try_emplace(name, inputs).first->second != inputs) {
      refuse(name + " has another map, primitives or problem file than in the earlier rows");
    }
  }

  /// Of two rows for one run, the first that was not skipped stays.
  void add(const RunKey& key, const Run& run) {
    const auto [row, added] = rows_.try_emplace(key, run);
    if (!added && row->second.measured.skipped()) row->second = run;
  }

  /// Adds a file's rows, but for a last line that a kill cut short.
  void read(const fs::path& path) {
    std::string text = read_text(path);
    text.erase(text.rfind('\n') + 1);
    for (const Record& record : parse_csv(text, path.string())) {
      const RunKey key{
          {record.text("map"), record.text("robot"), record.text("solver"), record.number("w")},
          record.number<std::size_t>("agents"),
          record.number<std::size_t>("instance")};
      Run run{read_measurement(record), record.text("inputs")};
      if (!run.measured.skipped()) run.measured.peak_mib = record.number("peak_memory_mib");
      Conditions conditions;
      for (const char* column : condition_columns) conditions[column] = record.text(column);
      conditions["time_limit"] = fmt::format("{}", record.number("time_limit"));
      admit(key, run.inputs, conditions, record.file + ": " + record.place);
      add(key, run);
    }
  }

  static std::string header() {
    return fmt::format(
        "map,robot,solver,w,agents,instance,status,seconds,cost,lower_bound,high_level_expansions,"
        "low_level_searches,low_level_expansions,repairs,peak_memory_mib,{},inputs",
        fmt::join(condition_columns, ","));
  }

  [[nodiscard]] std::string csv_line(const RunKey& key, const Run& run) const {
    const Measurement& measured = run.measured;
    std::string text =
        fmt::format("{},{},{},{},{},{},{},", key.line.map, key.line.robot, key.line.solver,
                    key.line.w, key.agents, key.instance, measured.status);
    text += measured.skipped() ? ",,,,,,," : figures(measured);
    for (const char* column : condition_columns) text += "," + conditions_.at(column);
    return text + "," + run.inputs + "\n";
  }

 private:
  static std::string figures(const Measurement& measured) {
    return fmt::format("{:.6f},{},{},{},{},{},{},{:.1f}", measured.seconds,
                       measured.has_plan() ? std::to_string(measured.cost) : "",
                       measured.lower_bound, measured.high_level_expansions,
                       measured.low_level_searches, measured.low_level_expansions, measured.repairs,
                       measured.peak_mib);
  }

  std::map<RunKey, Run> rows_;
  Conditions conditions_;
  bool on_stand_ins_ = false;
  std::map<std::string, std::string> inputs_;
};

/// The runs.csv of a folder, which one process may have open at a time.
class RunsFile {
 public:
  explicit RunsFile(const fs::path& folder)
      : path_(folder / "runs.csv"), lock_(folder / ".lock", O_RDWR | O_CREAT) {
    if (::flock(lock_.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      throw Error(folder.string(), "another mamp-paper writes here; give each its own --out");
    }
    if (!fs::exists(path_) || fs::is_empty(path_)) return;
    if (!split(read_text(path_), '\n')[0].ends_with(Runs::header())) {
      throw Error(path_.string(), "header",
                  "has other columns than this release writes; --merge it into another --out");
    }
    runs_.read(path_);
  }

  [[nodiscard]] Runs& runs() { return runs_; }
  [[nodiscard]] const fs::path& path() const { return path_; }

  /// Writes all rows in order. Call it before `append`, to be rid of a torn line.
  void save() const {
    std::string text = Runs::header() + "\n";
    for (const auto& [key, run] : runs_.rows()) text += runs_.csv_line(key, run);
    write_text(path_, text);
  }

  void append(const RunKey& key, const Run& run) {
    append_text(path_, runs_.csv_line(key, run));
    runs_.add(key, run);
  }

 private:
  fs::path path_;
  Descriptor lock_;
  Runs runs_;
};

}  // namespace mamp::bench
