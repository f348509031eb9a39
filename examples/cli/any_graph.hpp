// The tool handles every type of graph that a file can describe.
#pragma once

#include "mamp/io/loaded_problem.hpp"

namespace mamp::cli {

template <template <class...> class Template>
using OnAnyGraph = Template<Grid4, PlanarLattice, ExplicitGraph, RoadmapGraph>;

using Loaded = OnAnyGraph<io::Loaded>;

}  // namespace mamp::cli
