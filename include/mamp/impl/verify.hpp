// The definitions of `verify/`, as one unit of compilation.
#pragma once
