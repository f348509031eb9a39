# FOLDER/*_test.cpp make the program and the test `test-FOLDER`.
# FOLDER/test_NAME.py is the test `test-FOLDER-NAME`; it exits with 77 to say that it was skipped.
# Each test has its folder as a label.

find_package(Catch2 CONFIG QUIET)
if(NOT Catch2_FOUND OR NOT TARGET mamp::io)
  message(STATUS "mamp: the tests are left out; they need Catch2 and mamp::io")
  return()
endif()

# Catch2 2 comes as a header: its main() is compiled once, and need not be quick.
if(Catch2_VERSION VERSION_LESS 3)
  add_library(test-main STATIC support/main.cpp)
  target_link_libraries(test-main PUBLIC Catch2::Catch2)
  target_compile_features(test-main PUBLIC cxx_std_20)
  target_compile_options(test-main PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O0>)
else()
  add_library(test-main INTERFACE)
  target_link_libraries(test-main INTERFACE Catch2::Catch2WithMain)
  target_compile_definitions(test-main INTERFACE MAMP_CATCH2_V3)
endif()

set(environment
  MAMP_SOURCE_DIR=${PROJECT_SOURCE_DIR}
  MAMP_BUILD_DIR=${PROJECT_BINARY_DIR}
  MAMP_BIN_DIR=${PROJECT_BINARY_DIR}/bin
  MAMP_CXX=${CMAKE_CXX_COMPILER}
  PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support
  PYTHONDONTWRITEBYTECODE=1)
if(TARGET mamp-cli)
  list(APPEND environment MAMP_CLI=$<TARGET_FILE:mamp-cli>)
endif()
if(TARGET mamp-asserting)
  list(APPEND environment MAMP_LIBRARY=$<TARGET_FILE:mamp-asserting>)
elseif(NOT MAMP_HEADER_ONLY_PROGRAMS)
  list(APPEND environment MAMP_LIBRARY=$<TARGET_FILE:mamp-compiled>)
endif()

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  set(name test-${folder})
  if(NOT TARGET ${name})
    mamp_add_program(${name} ${mamp_test_library})
    target_link_libraries(${name} PRIVATE mamp::io test-main)
    target_include_directories(${name} PRIVATE .)
    # The library's own assertions stay on in every build type.
    target_compile_options(${name} PRIVATE -UNDEBUG)
    # All but the solvers' tests take far longer to optimise than to run.
    set(level $<IF:$<STREQUAL:${folder},solvers>,-O1,-Og>)
    mamp_optimise(${name} ${level})
    mamp_build_quickly(${name} ${level})
    add_test(NAME ${name} COMMAND ${name})
    # The cost starts these, the longest, first.
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" LABELS ${folder} COST 100)
  endif()
  target_sources(${name} PRIVATE ${source})
endforeach()

# At -O1, g++ 12 takes the constructor of std::stop_source for a read of an unset value.
target_compile_options(test-solvers PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

# The solvers' property tests for any number of seeds. It is no test, and is built on request.
mamp_add_program(mamp-soak ${mamp_test_library} solvers/soak.cpp)
target_include_directories(mamp-soak PRIVATE .)
set_target_properties(mamp-soak PROPERTIES EXCLUDE_FROM_ALL ON)
# g++ 12 sees an overflow in fmt 9's `join` that is not there.
target_compile_options(mamp-soak PRIVATE -UNDEBUG $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overflow>)

# Likewise, a long shift of a running fleet.
mamp_add_program(mamp-fleet-soak ${mamp_test_library} live/soak.cpp)
target_link_libraries(mamp-fleet-soak PRIVATE mamp::io)
target_include_directories(mamp-fleet-soak PRIVATE .)
set_target_properties(mamp-fleet-soak PROPERTIES EXCLUDE_FROM_ALL ON)
target_compile_options(mamp-fleet-soak PRIVATE -UNDEBUG)

# The system's Python comes first: it is the one that sees the distribution's modules.
find_program(MAMP_PYTHON python3 HINTS /usr/bin)
if(NOT MAMP_PYTHON OR NOT TARGET mamp-cli)
  message(STATUS "mamp: the end-to-end tests are left out; they need python3 and the tool")
  return()
endif()

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script PARENT_PATH folder)
  if(folder STREQUAL "benchmarks" AND NOT TARGET mamp-paper)
    continue()
  endif()
  string(REGEX REPLACE "^(.*)/test_(.*)\\.py$" "test-\\1-\\2" name ${script})
  add_test(NAME ${name} COMMAND ${MAMP_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${environment}" LABELS ${folder} SKIP_RETURN_CODE 77)
endforeach()
