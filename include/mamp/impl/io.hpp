// The definitions of `io/`, as one unit of compilation: of each reader, if the headers of the
// libraries that it needs are there. None of those libraries has to be linked for this.
#pragma once

#include "mamp/io/impl/movingai_map.hpp"
#include "mamp/io/impl/movingai_scenario.hpp"
#include "mamp/io/impl/mprim.hpp"
#include "mamp/io/impl/plan_check.hpp"
#include "mamp/io/impl/plan_csv.hpp"
#include "mamp/io/impl/sbpl_environment.hpp"

#if __has_include(<nlohmann/json.hpp>)
#include "mamp/io/impl/nav2_lattice.hpp"
#include "mamp/io/impl/plan_file.hpp"
#endif

#if __has_include(<yaml-cpp/parser.h>) && __has_include(<png.h>)
#include "mamp/io/impl/nav2_masks.hpp"
#include "mamp/io/impl/ros_map.hpp"
#endif

#if __has_include(<yaml-cpp/parser.h>) && __has_include(<nlohmann/json.hpp>)
#include "mamp/io/impl/roadmap_file.hpp"
#include "mamp/io/impl/robot_file.hpp"
#if __has_include(<png.h>)
#include "mamp/io/impl/problem_file.hpp"
#endif
#endif
