// The one include for files: problems, robots, plans, maps and primitives. Link `mamp::io`.
#pragma once

#include "mamp/io/limits.hpp"
#include "mamp/io/movingai_map.hpp"
#include "mamp/io/movingai_scenario.hpp"
#include "mamp/io/mprim.hpp"
#include "mamp/io/nav2_lattice.hpp"
#include "mamp/io/nav2_masks.hpp"
#include "mamp/io/plan_check.hpp"
#include "mamp/io/plan_csv.hpp"
#include "mamp/io/plan_file.hpp"
#include "mamp/io/problem_file.hpp"
#include "mamp/io/roadmap_file.hpp"
#include "mamp/io/robot_file.hpp"
#include "mamp/io/ros_map.hpp"
#include "mamp/io/sbpl_environment.hpp"
