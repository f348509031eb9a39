// The definitions of `graphs/`, as one unit of compilation.
#pragma once
