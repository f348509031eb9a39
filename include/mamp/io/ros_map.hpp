// The maps of ROS and Nav2: a YAML file that places an image and says how to read its greys.
#pragma once

#include <filesystem>

#include "mamp/graphs/map.hpp"
#include "mamp/io/libraries/all.hpp"
#include "mamp/io/limits.hpp"
#include "mamp/io/warnings.hpp"
#include "mamp/model/error.hpp"
#include "mamp/support/linkage.hpp"

namespace mamp::io {

/// What to make of the parts of a map that were never seen.
enum class UnknownSpace { blocked, free };

}  // namespace mamp::io

namespace mamp::detail {

MAMP_DECL Map read_ros_files(const std::filesystem::path& path, io::Warnings& warnings,
                             io::UnknownSpace unknown, Files& files);

}  // namespace mamp::detail

namespace mamp::io {

/// The image may be PGM, PPM, PNG, BMP or, with libjpeg, JPEG. Only pixels that the file calls free
/// are free.
inline Map read_ros_map(const std::filesystem::path& path, Warnings& warnings,
                        UnknownSpace unknown = UnknownSpace::blocked) {
  detail::Files files{detail::all_decoders()};
  return detail::read_ros_files(path, warnings, unknown, files);
}

}  // namespace mamp::io

#ifndef MAMP_SEPARATE_COMPILATION
#include "mamp/io/impl/ros_map.hpp"
#endif
