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

# mamp_add_program(TARGET SOURCE...): an executable in bin/ that links mamp::mamp.
function(mamp_add_program target)
  add_executable(${target} ${ARGN})
  target_link_libraries(${target} PRIVATE mamp::mamp)
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  mamp_enable_warnings(${target})
endfunction()
