// The definitions of `solvers/`, as one unit of compilation.
#pragma once
