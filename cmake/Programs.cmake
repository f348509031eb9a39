# How the project's own programs are built. None of this reaches a user's targets.

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

if(MAMP_BUILD_CLI OR MAMP_BUILD_BENCHMARKS)
  find_package(CLI11 CONFIG QUIET)
endif()

function(mamp_enable_warnings target)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wconversion -Wshadow
                                             $<$<BOOL:${MAMP_WARNINGS_AS_ERRORS}>:-Werror>)
  endif()
endfunction()

# mamp_library is what the programs link. The tests link mamp_test_library, which has the
# library's assertions in every build type. In a build for testing, the two are one.
set(mamp_library mamp::compiled)
set(mamp_test_library mamp::compiled)
if(PROJECT_IS_TOP_LEVEL)
  mamp_enable_warnings(mamp-compiled)
endif()
if(MAMP_HEADER_ONLY_PROGRAMS)
  set(mamp_library mamp::mamp)
  set(mamp_test_library mamp::mamp)
elseif(MAMP_QUICK_EXAMPLES)
  target_compile_options(mamp-compiled PRIVATE -UNDEBUG)
elseif(MAMP_BUILD_TESTS)
  set(mamp_test_library mamp-asserting)
  mamp_add_compiled_library(mamp-asserting ${PROJECT_SOURCE_DIR}/include)
  target_compile_options(mamp-asserting PRIVATE -UNDEBUG)
  mamp_enable_warnings(mamp-asserting)
endif()

# mamp_add_program(TARGET LIBRARY SOURCE...): an executable in bin/.
function(mamp_add_program target library)
  add_executable(${target} ${ARGN})
  target_link_libraries(${target} PRIVATE ${library})
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  mamp_enable_warnings(${target})
endfunction()

# mamp_optimise(TARGET LEVEL): lowers a release build's optimisation, as to -Og.
function(mamp_optimise target level)
  target_compile_options(${target} PRIVATE
    $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang,AppleClang>>:${level}>)
endfunction()

# mamp_build_quickly(TARGET LEVEL): in a build for testing, a program has the library's assertions,
# the optimisation LEVEL, and <mamp/mamp.hpp> precompiled. That header cannot serve -O0.
function(mamp_build_quickly target level)
  if(MAMP_QUICK_EXAMPLES)
    target_compile_options(${target} PRIVATE -UNDEBUG)
    mamp_optimise(${target} ${level})
    if(TARGET mamp-precompiled)
      target_precompile_headers(${target} REUSE_FROM mamp-precompiled)
    endif()
  endif()
endfunction()

if(MAMP_QUICK_EXAMPLES AND NOT MAMP_HEADER_ONLY_PROGRAMS)
  # The tests spend their time in the searches, and next to none in reading and drawing.
  mamp_optimise(mamp-compiled -O2)
  set_source_files_properties(
    ${PROJECT_BINARY_DIR}/mamp-sources/io.cpp ${PROJECT_BINARY_DIR}/mamp-sources/view.cpp PROPERTIES
    COMPILE_OPTIONS $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang,AppleClang>>:-Og>)

  set(CMAKE_PCH_PROLOGUE "")  # which would make ours system headers, and hide their warnings
  file(CONFIGURE OUTPUT mamp-precompiled.cpp CONTENT "")
  add_library(mamp-precompiled OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/mamp-precompiled.cpp)
  target_link_libraries(mamp-precompiled PRIVATE ${mamp_library})
  target_precompile_headers(mamp-precompiled PRIVATE <mamp/mamp.hpp>)
  target_compile_options(mamp-precompiled PRIVATE -UNDEBUG)
  set_target_properties(mamp-precompiled PROPERTIES UNITY_BUILD OFF)
  mamp_optimise(mamp-precompiled -Og)
  mamp_enable_warnings(mamp-precompiled)
endif()
