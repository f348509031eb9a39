# The library's own code, compiled once in the project that links it. Used by the build, and
# installed for find_package(mamp).

cmake_policy(VERSION 3.22)

# mamp_add_compiled_library(TARGET INCLUDE_DIR): a static library with one source for each header
# of mamp/impl/. It is built only if something links it.
function(mamp_add_compiled_library target include_dir)
  add_library(${target} STATIC EXCLUDE_FROM_ALL)
  file(GLOB units RELATIVE "${include_dir}" "${include_dir}/mamp/impl/*.hpp")
  foreach(unit IN LISTS units)
    cmake_path(GET unit STEM name)
    set(source "${CMAKE_CURRENT_BINARY_DIR}/mamp-sources/${name}.cpp")
    file(CONFIGURE OUTPUT "${source}" CONTENT "#include <@unit@>\n" @ONLY)
    target_sources(${target} PRIVATE "${source}")
  endforeach()
  target_compile_definitions(${target} PUBLIC MAMP_SEPARATE_COMPILATION)
  target_link_libraries(${target} PUBLIC mamp::mamp)
  if(TARGET mamp::io)
    target_link_libraries(${target} PUBLIC mamp::io)
  endif()

  set(unoptimised $<NOT:$<CONFIG:Release,RelWithDebInfo,MinSizeRel>>)
  target_compile_options(${target} PRIVATE
    $<$<AND:${unoptimised},$<CXX_COMPILER_ID:GNU,Clang,AppleClang,IntelLLVM>>:-O2>
    $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  # The project's checkers, generators and unity builds are meant for its own sources.
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON
    AUTOMOC OFF CXX_CLANG_TIDY "" CXX_CPPCHECK "" CXX_SCAN_FOR_MODULES OFF UNITY_BUILD OFF)
endfunction()

# mamp::compiled is an imported target in front of the library, so that a target which links it
# can be exported. A project that has not enabled C++ goes without it.
function(mamp_add_compiled include_dir)
  if(TARGET mamp::compiled OR NOT CMAKE_CXX_COMPILER_LOADED)
    return()
  endif()
  mamp_add_compiled_library(mamp-compiled "${include_dir}")
  add_library(mamp::compiled INTERFACE IMPORTED GLOBAL)
  target_link_libraries(mamp::compiled INTERFACE mamp-compiled)
endfunction()
