// The definitions of `live/`, as one unit of compilation.
#pragma once
