// mamp-paper: the experiment of Cohen, Uras, Kumar and Koenig (2019).
#include "options.hpp"
#include "paper/inputs.hpp"
#include "paper/report.hpp"
#include "paper/runs_file.hpp"
#include "paper/sweep.hpp"

namespace mamp::bench {
namespace {

/// Saves the rows and their report. The exit code is 1 if any run was a fault of the solver's.
int finish(RunsFile& file, const fs::path& out) {
  file.save();
  const Runs& runs = file.runs();
  if (runs.rows().empty()) {
    fmt::print("0 runs: {}\n", file.path().string());
    return 0;
  }
  write_report(runs, out);
  Point all;
  bool faulty = false;
  for (const auto& [key, run] : runs.rows()) {
    all.add(run.measured, 0);
    faulty = faulty || run.measured.faulty();
  }
  fmt::print("{} runs{}, {} solved{}{}: {}\n", runs.rows().size(),
             runs.on_stand_ins() ? " on stand-in maps" : "", all.solved(),
             all.unsolved.empty() ? "" : ", ", unsolved_of(all), (out / "report.md").string());
  return faulty ? 1 : 0;
}

int merge(const PaperOptions& options) {
  fs::create_directories(options.out);
  RunsFile file(options.out);
  for (const std::string& source : options.merge) {
    file.runs().read(fs::is_directory(source) ? fs::path(source) / "runs.csv" : fs::path(source));
  }
  return finish(file, options.out);
}

int run_paper(PaperOptions options, const char* self) {
  if (!options.merge.empty()) return merge(options);
  Runner runner(self);
  const Data data(options.data, runner.downloads());
  for (std::string& map : options.maps) map = data.name_of(map);
  const Inputs inputs(options, data);
  data.explain();
  fs::create_directories(options.out);
  RunsFile file(options.out);
  sweep(options, inputs, runner, file);
  return finish(file, options.out);
}

}  // namespace
}  // namespace mamp::bench

int main(int argc, char** argv) {
  using namespace mamp::bench;
  return guarded([&] { return run_paper(parse_paper_options(argc, argv), argv[0]); });
}
