cmake_minimum_required(VERSION 3.22)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/mamp/version.hpp)
file(STRINGS include/mamp/version.hpp mamp_version REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" mamp_version "${mamp_version}")

project(mamp
  VERSION ${mamp_version}
  DESCRIPTION "Optimal and bounded-suboptimal multi-agent motion planning"
  LANGUAGES CXX)

# A ROS workspace wants the library and the tool, and not the minutes that the rest takes.
set(mamp_build_all ${PROJECT_IS_TOP_LEVEL})
if(DEFINED ENV{COLCON} OR (DEFINED BUILD_TESTING AND NOT BUILD_TESTING))
  set(mamp_build_all OFF)
endif()

option(MAMP_BUILD_CLI "Build the command-line tool" ${PROJECT_IS_TOP_LEVEL})
option(MAMP_BUILD_EXAMPLES "Build the examples" ${mamp_build_all})
option(MAMP_BUILD_BENCHMARKS "Build the benchmarks" ${mamp_build_all})
option(MAMP_BUILD_TESTS "Build the tests" ${mamp_build_all})
option(MAMP_BUILD_FUZZERS "Build the libFuzzer targets (needs clang)" OFF)
option(MAMP_QUICK_EXAMPLES "Build all programs to be tested, not timed, which is quicker" OFF)
option(MAMP_HEADER_ONLY_PROGRAMS "Build the project's own programs without mamp::compiled" OFF)
option(MAMP_WARNINGS_AS_ERRORS "Fail on a warning in the project's own programs" OFF)
option(MAMP_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, Debug, RelWithDebInfo or MinSizeRel" FORCE)
endif()

include(cmake/Libraries.cmake)
include(cmake/Programs.cmake)

if(MAMP_BUILD_TESTS)
  enable_testing()
endif()
add_subdirectory(examples)
if(MAMP_BUILD_BENCHMARKS AND TARGET mamp::io AND TARGET CLI11::CLI11)
  add_subdirectory(benchmarks)
endif()
if(MAMP_BUILD_TESTS)
  add_subdirectory(tests)
endif()
if(MAMP_BUILD_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()
if(MAMP_INSTALL)
  include(cmake/Install.cmake)
endif()
