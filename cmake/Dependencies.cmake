# Finds what the headers need. Used by the build, and installed for find_package(mamp).
# Sets mamp_missing and mamp_io_missing to the packages that mamp::mamp and mamp::io lack.

set(mamp_missing "")
set(mamp_io_missing "")

# A target that the calling project has already made, as by FetchContent, is used as it is.
macro(mamp_need missing target package)
  if(NOT TARGET ${target})
    find_package(${package} ${ARGN} QUIET)
  endif()
  if(NOT TARGET ${target})
    list(APPEND ${missing} ${package})
  endif()
endmacro()

mamp_need(mamp_missing Threads::Threads Threads)
mamp_need(mamp_missing Boost::headers Boost 1.74 CONFIG)
mamp_need(mamp_missing fmt::fmt fmt CONFIG)

mamp_need(mamp_io_missing nlohmann_json::nlohmann_json nlohmann_json CONFIG)
mamp_need(mamp_io_missing PNG::PNG PNG)

# libjpeg is optional. The headers use it only under the definition, so a link line without it works.
set(mamp_jpeg_target "")
set(mamp_jpeg_definition "")
if(NOT TARGET JPEG::JPEG)
  find_package(JPEG QUIET)
endif()
if(TARGET JPEG::JPEG)
  set(mamp_jpeg_target JPEG::JPEG)
  set(mamp_jpeg_definition MAMP_WITH_JPEG)
endif()

# yaml-cpp put its target in a namespace in version 0.8.
if(NOT TARGET yaml-cpp::yaml-cpp AND NOT TARGET yaml-cpp)
  find_package(yaml-cpp CONFIG QUIET)
endif()
if(TARGET yaml-cpp::yaml-cpp)
  set(mamp_yaml_target yaml-cpp::yaml-cpp)
elseif(TARGET yaml-cpp)
  set(mamp_yaml_target yaml-cpp)
else()
  list(APPEND mamp_io_missing yaml-cpp)
endif()
