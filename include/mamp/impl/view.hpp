// The definitions of `view/`, as one unit of compilation.
#pragma once

#include "mamp/view/impl/html.hpp"
#include "mamp/view/impl/make_scene.hpp"
#include "mamp/view/impl/svg.hpp"
