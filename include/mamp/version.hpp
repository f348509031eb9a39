// The library's version. The build and the packages read it from this file.
#pragma once

#include <string_view>

namespace mamp {

inline constexpr std::string_view version = "0.1.0";

}  // namespace mamp
