#include "report.hpp"

#include <fmt/format.h>

void report(const mamp::Scene& scene) {
  fmt::print("{} {} {}\n", scene.status, scene.cost.value_or(0), mamp::to_svg(scene).substr(0, 4));
#ifdef WITH_IO
  const auto loaded = mamp::io::load_problem<mamp::PlanarLattice>("problem.yaml");
  const mamp::Scene site = mamp::make_scene(loaded.map.value(), loaded.problem);
  const auto violation = mamp::io::check_plan(loaded, {});
  fmt::print("{}: {}\n", site.agents.front().name, violation ? "no plan" : "valid");
#endif
}
