// Both translation units include the whole library, so a definition that is not inline fails to
// link.
#pragma once

#include <mamp/mamp.hpp>
#include <mamp/view/view.hpp>

#ifdef WITH_IO
#include <mamp/io/io.hpp>
#endif

void report(const mamp::Scene& scene);
