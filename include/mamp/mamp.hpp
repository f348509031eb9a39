// The one include for the core: the model, the solvers, the ready-made graphs and the validators.
#pragma once

#include <deque>  // programs written for earlier releases may count on it

#include "mamp/graphs/builtin_robots.hpp"
#include "mamp/graphs/explicit_graph.hpp"
#include "mamp/graphs/grid4.hpp"
#include "mamp/graphs/lattice.hpp"
#include "mamp/graphs/planar_lattice.hpp"
#include "mamp/graphs/primitive_generator.hpp"
#include "mamp/graphs/region.hpp"
#include "mamp/graphs/roadmap_graph.hpp"
#include "mamp/graphs/trajectory.hpp"
#include "mamp/graphs/zone.hpp"
#include "mamp/live/dispatcher.hpp"
#include "mamp/live/fleet_planner.hpp"
#include "mamp/search/single_agent.hpp"
#include "mamp/solvers/solve.hpp"
#include "mamp/verify/validate.hpp"
#include "mamp/verify/validate_graph.hpp"
#include "mamp/version.hpp"
