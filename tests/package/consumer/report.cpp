#include "report.hpp"

#include <fmt/format.h>

void report(const mamp::Scene& scene) {
  fmt::print("{} {} {}\n", scene.status, scene.cost.value_or(0), mamp::to_svg(scene).substr(0, 4));
#ifdef WITH_IO
  fmt::print("speed {}\n", mamp::io::read_robot("robot.yaml").speed);
#endif
}
