// The definitions of `io/`, as one unit of compilation.
#pragma once
