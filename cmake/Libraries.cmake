# The targets mamp::mamp and mamp::compiled, and mamp::io where its libraries are found.

include(${CMAKE_CURRENT_LIST_DIR}/Compiled.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)

if(mamp_missing)
  list(JOIN mamp_missing ", " mamp_missing)
  message(FATAL_ERROR "mamp needs ${mamp_missing}. On Debian and Ubuntu: "
                      "apt-get install libboost-dev libfmt-dev")
endif()

add_library(mamp INTERFACE)
add_library(mamp::mamp ALIAS mamp)
target_compile_features(mamp INTERFACE cxx_std_20)
target_include_directories(mamp INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(mamp INTERFACE Boost::headers fmt::fmt Threads::Threads)

if(mamp_io_missing)
  list(JOIN mamp_io_missing ", " mamp_io_missing)
  message(STATUS "mamp: mamp::io and all that uses it are left out; missing: ${mamp_io_missing}")
else()
  add_library(mamp-io INTERFACE)
  add_library(mamp::io ALIAS mamp-io)
  target_link_libraries(mamp-io INTERFACE
    mamp::mamp nlohmann_json::nlohmann_json PNG::PNG ${mamp_yaml_target} ${mamp_jpeg_target})
  target_compile_definitions(mamp-io INTERFACE ${mamp_jpeg_definition})
  if(NOT mamp_jpeg_target)
    message(STATUS "mamp: JPEG maps are left out; missing: libjpeg")
  endif()
endif()

mamp_add_compiled(${PROJECT_SOURCE_DIR}/include)
