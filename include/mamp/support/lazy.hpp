// Marks a class or a function that a program compiles only if it uses it.
//
// An inline function instantiates every template that it calls, even if nothing calls it in turn: a
// twentieth of a second for each kind of std::vector that it grows. A template does not, so this
// makes one. It saves nothing unless all the callers are templates too.
//
// At the border (see linkage.hpp) it stands in place of MAMP_DECL. The definition then begins with
// `template <class>`, and the folder's unit in `mamp/impl/` instantiates it.
#pragma once

#define MAMP_LAZY template <class = void>
