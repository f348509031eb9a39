#include "options.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstdlib>
#include <sstream>

namespace mamp::bench {
namespace {

using Names = std::vector<std::string>;

/// Unlike CLI::Range it refuses NaN, and a negative number for an unsigned option.
CLI::Validator between(double least, double most) {
  const auto check = [=](const std::string& text) {
    std::istringstream in(text);
    double value = 0;
    if (in >> value && in.eof() && value >= least && value <= most) return std::string{};
    std::ostringstream message;
    message << text << " is not a number from " << least << " to " << most;
    return message.str();
  };
  return {check, ""};
}

CLI::Validator a_count() { return between(1, 100'000); }
CLI::Validator a_time() { return between(0.001, 1e6); }
CLI::Validator a_bound() { return between(1, 1000); }
CLI::IsMember a_solver() { return CLI::IsMember(Names{"ecbs-ct", "auto"}); }

template <class Value>
CLI::Option* add_list(CLI::App& app, const std::string& name, std::vector<Value>& values,
                      const std::string& help) {
  return app.add_option(name, values, help)->delimiter(',')->capture_default_str();
}

template <class Value>
CLI::Option* add_value(CLI::App& app, const std::string& name, Value& value,
                       const std::string& help) {
  return app.add_option(name, value, help)->capture_default_str();
}

CLI::Option* add_shared(CLI::App& app, std::string& folder) {
  return app.add_option("--shared", folder, "The folder with data/, problems/ and expected/")
      ->envname("MAMP_SHARED_DIR")
      ->check(CLI::ExistingDirectory);
}

void add_data(CLI::App& app, DataOptions& data) {
  app.add_option("--data", data.folder,
                 "A folder with the maps, and SBPL's files, anywhere below (default: where the "
                 "target mamp-maps puts them; without maps there, generated stand-ins)");
  app.add_flag("--stand-ins", data.stand_ins, "Use the generated maps even if there are real ones");
}

void parse(CLI::App& app, int argc, char** argv) {
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    std::exit(app.exit(error) == 0 ? 0 : 2);  // NOLINT(concurrency-mt-unsafe): no thread yet
  }
}

template <class Value>
void drop_repeats(std::vector<Value>& values) {
  std::vector<Value> kept;
  for (const Value& value : values) {
    if (std::find(kept.begin(), kept.end(), value) == kept.end()) kept.push_back(value);
  }
  values = kept;
}

void read_shard(const std::string& text, PaperOptions& options) {
  std::istringstream in(text);
  long shard = 0;
  long shards = 0;
  char slash = 0;
  if (!(in >> shard >> slash >> shards) || !in.eof() || slash != '/' || shard < 1 ||
      shard > shards) {
    throw CLI::ValidationError("--shard", text + " is not I/N with 1 <= I <= N");
  }
  options.shard = static_cast<std::size_t>(shard);
  options.shards = static_cast<std::size_t>(shards);
}

Row read_row(const std::string& text) {
  std::string words = text;
  std::replace(words.begin(), words.end(), ',', ' ');
  std::istringstream in(words);
  Row row;
  long agents = 0;
  long instances = 0;
  in >> row.map >> row.robot >> agents >> row.w >> row.time_limit >> instances;
  if (!in || !in.eof() || agents < 1 || row.w < 1 || row.time_limit <= 0 || instances < 1) {
    throw CLI::ValidationError("--row", text + " is not like arena,pr2,300,1.5,10,25");
  }
  row.agents = static_cast<std::size_t>(agents);
  row.instances = static_cast<std::size_t>(instances);
  return row;
}

void add_selection(CLI::App& app, PaperOptions& options) {
  add_list(app, "--maps", options.maps, "Maps")
      ->transform(CLI::IsMember(Names(options.maps), CLI::ignore_case));
  add_list(app, "--robots", options.robots, "Robots")
      ->transform(CLI::IsMember(Names(options.robots), CLI::ignore_case));
  add_list(app, "--solvers", options.solvers, "Solvers")->check(a_solver());
  add_list(app, "-w", options.w, "Suboptimality bounds")->check(a_bound());
  app.add_option("--agents", options.agents,
                 "Agent counts (2, 4 ... 50 on Arena; 5, 10 ... 100 on Den520d)")
      ->delimiter(',')
      ->check(a_count());
  add_value(app, "--instances", options.instances, "Instances for each count")->check(a_count());
  app.add_option("--give-up-below", options.give_up_below,
                 "Skip a line's larger counts once its success rate is below this, such as 0.2")
      ->check(between(0, 1));
  app.add_option_function<std::string>(
         "--shard", [&options](const std::string& text) { read_shard(text, options); },
         "Run only part I of N, into an --out of its own")
      ->type_name("I/N");
}

void add_conditions(CLI::App& app, PaperOptions& options) {
  add_value(app, "--time-limit", options.time_limit, "Seconds for a run")->check(a_time());
  add_value(app, "--threads", options.threads, "Threads for a run")->check(between(1, 1024));
  add_value(app, "--memory-limit", options.memory_mib, "MiB for a run")->check(between(1, 1e8));
  add_value(app, "--radius", options.radius, "The robots' radius in cells")
      ->check(between(0.01, 10));
  app.add_flag("--cost-multipliers", options.cost_multipliers, "Apply SBPL's cost multipliers");
  auto* const problems = app.add_option("--problems", options.problems,
                                        "Take MAP-01.yaml and on from here, instead of drawing")
                             ->check(CLI::ExistingDirectory);
  add_value(app, "--seed", options.seed, "Seed of the instances")
      ->check(between(0, 1e18))
      ->excludes(problems);
}

}  // namespace

RunOptions parse_run_options(int argc, char** argv) {
  RunOptions options;
  CLI::App app("One validated run, for mamp-paper, mamp-scale and mamp-peers.", "mamp-run");
  app.require_subcommand(1);
  Job& job = options.job;
  CLI::App& solve = *app.add_subcommand("solve", "Solve, validate and print the figures as CSV");
  solve.add_option("--problem", job.problem);
  solve.add_option("--map", job.map);
  solve.add_option("--scen", job.scenario);
  solve.add_option("--robot", job.robot);
  solve.add_option("-k", job.agents);
  solve.add_option("-w", job.w);
  solve.add_option("--solver", job.solver)->check(a_solver());
  solve.add_option("--time-limit", job.time_limit);
  solve.add_option("--proof-time", job.proof_time);
  solve.add_flag("--improve", job.improve);
  solve.add_option("--without", job.without);
  solve.add_option("--threads", job.threads);
  solve.add_option("--memory-limit", job.memory_mib);
  CLI::App& draw = *app.add_subcommand("draw", "Write seeded problem files");
  draw.add_option("--map", options.draw.map)->required();
  draw.add_option("--robots", options.draw.robots)->required();
  draw.add_option("--out", options.draw.out)->required();
  draw.add_option("--agents", options.draw.agents)->required();
  draw.add_option("--instances", options.draw.instances)->required();
  draw.add_option("--seed", options.draw.seed);
  CLI::App& enlarge = *app.add_subcommand("enlarge", "Write a problem at ten times the area");
  enlarge.add_option("--problem", job.problem)->required();
  enlarge.add_option("--robot", job.robot)->required();
  enlarge.add_option("-k", job.agents);
  enlarge.add_option("--out", options.enlarged)->required();
  parse(app, argc, argv);
  return options;
}

PaperOptions parse_paper_options(int argc, char** argv) {
  PaperOptions options;
  CLI::App app("The experiment of Cohen, Uras, Kumar and Koenig (2019). Run it again to resume.",
               "mamp-paper");
  app.footer(
      "Examples:\n"
      "  mamp-paper --out quick --quick\n"
      "  mamp-paper --out one --maps arena --robots pr2 --agents 50 -w 1.5,2\n"
      "  mamp-paper --merge shards/1 shards/2 --out results");
  add_data(app, options.data);
  app.add_option("--out", options.out, "The folder for runs.csv, report.md and the plots")
      ->required();
  app.add_option("--merge", options.merge,
                 "Run nothing: add these folders' rows to --out, and write its report")
      ->check(CLI::ExistingPath);
  bool quick = false;
  app.add_flag("--quick", quick, "Default to 4 and 10 agents, 2 instances and 1 s");
  add_selection(app, options);
  add_conditions(app, options);
  parse(app, argc, argv);
  if (quick) {
    if (app.count("--agents") == 0) options.agents = {4, 10};
    if (app.count("--instances") == 0) options.instances = 2;
    if (app.count("--time-limit") == 0) options.time_limit = 1;
  }
  std::sort(options.agents.begin(), options.agents.end());
  drop_repeats(options.agents);
  drop_repeats(options.maps);
  drop_repeats(options.robots);
  drop_repeats(options.solvers);
  drop_repeats(options.w);
  return options;
}

ScaleOptions parse_scale_options(int argc, char** argv) {
  ScaleOptions options;
  const Names all{"crowds", "optimal", "latency",  "improve", "growth",   "fleets",
                  "aisles", "lanes",   "expected", "puzzles", "baseline", "baseline-grid"};
  CLI::App app("Speed, scale and right answers, as Markdown tables.", "mamp-scale");
  add_data(app, options.data);
  add_shared(app, options.shared);
  app.add_option("--out", options.out, "A folder for tables.md, and for the inputs that were made");
  Names known = all;
  known.emplace_back("ablation");
  app.add_option("sections", options.sections,
                 "Sections to run (all but ablation, unless there is a --row)")
      ->check(CLI::IsMember(known));
  app.add_option("--part", options.parts, "The only part to go without in ablation; may repeat")
      ->allow_extra_args(false);
  app.add_option_function<Names>(
         "--row",
         [&options](const Names& rows) {
           for (const std::string& row : rows) options.rows.push_back(read_row(row));
         },
         "A row of your own, such as arena,pr2,300,1.5,10,25; may repeat")
      ->allow_extra_args(false)
      ->type_name("MAP,ROBOT,AGENTS,W,SECONDS,INSTANCES");
  app.add_option("--instances", options.instances, "At most this many problems for each figure")
      ->check(a_count());
  app.add_option("--time-limit", options.time_limit, "Seconds for a run, instead of each row's own")
      ->check(a_time());
  add_value(app, "--threads", options.threads, "Threads for a run")->check(between(1, 1024));
  add_value(app, "--seed", options.seed, "Seed of the drawn instances and the generated sites")
      ->check(between(0, 1e18));
  app.add_option("--write-sites", options.sites,
                 "Run nothing: write the generated sites into this folder")
      ->excludes("sections", "--row", "--out");
  parse(app, argc, argv);
  if (options.sections.empty() && options.rows.empty()) {
    options.sections = all;
    options.sections_named = false;
  }
  return options;
}

ErrandsOptions parse_errands_options(int argc, char** argv) {
  ErrandsOptions options;
  CLI::App app("Runs an instance of the League of Robot Runners 2023, and counts its errands.",
               "mamp-errands");
  app.add_option("INSTANCE", options.instance, "Its .json file")->required();
  app.add_option("--steps", options.steps, "How many steps to run")->required()->check(a_count());
  add_value(app, "--step-time", options.step_time, "Seconds of planning for each step")
      ->check(a_time());
  app.add_option("--horizon", options.horizon,
                 "Steps to look ahead (default: 4 to 12, fewer in a crowd)")
      ->check(between(1, 1000));
  add_value(app, "--seed", options.seed, "Seed of the planner")->check(between(0, 1e18));
  app.add_option("-o,--output", options.out,
                 "Write a line for each robot and a letter for each step");
  parse(app, argc, argv);
  return options;
}

PeersOptions parse_peers_options(int argc, char** argv) {
  PeersOptions options;
  CLI::App app("Runs mamp side by side with any of seven other planners, on one core.",
               "mamp-peers");
  add_shared(app, options.shared)->required();
  CLI::App& peers = *app.add_option_group("Peers", "The path of each one's program");
  const std::map<std::string, std::string> repositories{
      {"eecbs", "Jiaoyang-Li/EECBS"},
      {"lns2", "Jiaoyang-Li/MAPF-LNS2"},
      {"lacam3", "Kei18/lacam3"},
      {"cbsh2", "Jiaoyang-Li/CBSH2-RTC"},
      {"cbs-mp", "PathPlanning/CBS--PrioritizedPlanning--MP"},
      {"cl-cbs", "APRIL-ZJU/CL-CBS"},
      {"ccbs", "Adcombrink/Optimal-Continuous-CBS"}};
  for (const auto& [name, repository] : repositories) {
    peers.add_option("--" + name, options.programs[name], repository)->check(CLI::ExistingFile);
  }
  peers.require_option(1, 0);
  auto* const roadmaps =
      app.add_option("--roadmaps", options.roadmaps,
                     "For --ccbs: the folder roadmaps/ of its Instances/roadmaps.zip")
          ->check(CLI::ExistingDirectory);
  peers.get_option("--ccbs")->needs(roadmaps);
  add_value(app, "--tasks", options.tasks, "The first so many tasks of each roadmap")
      ->check(a_count())
      ->needs(roadmaps);
  app.add_option("--reservation-cell", options.reservation_cell,
                 "mamp's on the roadmaps, instead of its default")
      ->check(between(0.001, 100))
      ->needs(roadmaps);
  app.add_option("--only", options.only, "Only the rows whose name contains this");
  add_value(app, "--repeats", options.repeats, "Runs of a planner on a row, until they total 2 s")
      ->check(a_count());
  app.add_option("--time-limit", options.time_limit, "Seconds for a run, instead of a suite's own")
      ->check(a_time());
  parse(app, argc, argv);
  return options;
}

}  // namespace mamp::bench
