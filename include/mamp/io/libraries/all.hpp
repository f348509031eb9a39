// The decoders for files that may name an image.
#pragma once

#include "mamp/io/libraries/decoders.hpp"
#include "mamp/io/libraries/jpeg.hpp"
#include "mamp/io/libraries/png.hpp"
#include "mamp/io/libraries/yaml_cpp.hpp"

namespace mamp::detail {

inline Decoders all_decoders() { return {scan_yaml, decode_png, decode_jpeg}; }

}  // namespace mamp::detail
