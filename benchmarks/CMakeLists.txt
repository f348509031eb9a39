# mamp-paper, -scale and -peers start mamp-run for each run; it alone holds the solver.
if(NOT UNIX)
  message(STATUS "mamp: the benchmarks are left out; they need POSIX processes")
  return()
endif()

# CLI11 is compiled once for all.
add_library(bench-options STATIC options.cpp)
target_include_directories(bench-options PUBLIC .)
target_link_libraries(bench-options PUBLIC ${mamp_library} mamp::io PRIVATE CLI11::CLI11)
mamp_enable_warnings(bench-options)
if(MAMP_QUICK_EXAMPLES)
  mamp_optimise(bench-options -O0)
endif()

foreach(name run paper scale peers)
  mamp_add_program(mamp-${name} ${mamp_library} ${name}/main.cpp)
  target_link_libraries(mamp-${name} PRIVATE bench-options)
  if(NOT name STREQUAL run)
    add_dependencies(mamp-${name} mamp-run)
    # No measured time is spent in these, and they compile in half the time.
    mamp_optimise(mamp-${name} -O0)
  endif()
endforeach()
mamp_add_program(mamp-errands ${mamp_library} errands/main.cpp)
target_link_libraries(mamp-errands PRIVATE bench-options)
mamp_build_quickly(mamp-run -Og)
mamp_build_quickly(mamp-errands -Og)

# The graph library of Boost 1.74 uses std::unary_function.
target_compile_definitions(mamp-run PRIVATE _LIBCPP_ENABLE_CXX17_REMOVED_UNARY_BINARY_FUNCTION)

set(MAMP_MAPS_URL "https://movingai.com/benchmarks/dao/dao-map.zip"
  CACHE STRING "An archive that holds arena.map and den520d.map")
add_custom_target(mamp-maps
  COMMAND ${CMAKE_COMMAND} -D URL=${MAMP_MAPS_URL} -D OUT=${PROJECT_BINARY_DIR}/data
          -P ${CMAKE_CURRENT_SOURCE_DIR}/download_maps.cmake
  COMMENT "Downloading the maps of the paper's experiment"
  VERBATIM)
