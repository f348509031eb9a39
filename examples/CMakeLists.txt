# cli/ is the installed tool. Each NAME.cpp here becomes bin/example-NAME, and a test.

if(MAMP_BUILD_CLI AND TARGET mamp::io AND TARGET CLI11::CLI11)
  file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
  mamp_add_program(mamp-cli ${mamp_library} ${sources})
  target_link_libraries(mamp-cli PRIVATE mamp::io CLI11::CLI11)
  set_target_properties(mamp-cli PROPERTIES OUTPUT_NAME mamp)
  mamp_build_quickly(mamp-cli -O1)
  # Optimising the parser of the command line takes long and gains nothing.
  set_source_files_properties(cli/main.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
    COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O0>)
elseif(MAMP_BUILD_CLI)
  message(WARNING "mamp: the command-line tool is left out; it needs CLI11 and mamp::io. "
                  "On Debian and Ubuntu, cmake/install-packages.sh installs what is missing.")
endif()

if(NOT MAMP_BUILD_EXAMPLES)
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  file(STRINGS ${source} uses_io REGEX "#include .mamp/io/")
  if(uses_io AND NOT TARGET mamp::io)
    continue()
  endif()
  mamp_add_program(example-${name} ${mamp_library} ${source})
  if(uses_io)
    target_link_libraries(example-${name} PRIVATE mamp::io)
  endif()
  mamp_build_quickly(example-${name} -Og)
  if(MAMP_BUILD_TESTS)
    add_test(NAME example-${name} COMMAND example-${name})
  endif()
endforeach()
