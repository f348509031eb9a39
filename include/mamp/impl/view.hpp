// The definitions of `view/`, as one unit of compilation.
#pragma once
