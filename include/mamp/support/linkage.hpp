// Header-only, or compiled once. docs/architecture.md says where the border lies.
//
// A function at the border is declared in a public header, and defined in the `impl/` folder beside
// it; both say MAMP_DECL. The public header ends by including the definitions, unless
// MAMP_SEPARATE_COMPILATION leaves them to <mamp/implementation.hpp>. No type differs between the
// two modes, so one program may mix them.
#pragma once

#ifdef MAMP_SEPARATE_COMPILATION
#define MAMP_DECL
#else
#define MAMP_DECL inline

// The public headers have always brought these along, so programs may count on them.
#include <fmt/format.h>

#include <cmath>
#include <deque>
#include <list>
#endif
