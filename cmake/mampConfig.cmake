# find_package(mamp [COMPONENTS io]) gives mamp::mamp and mamp::compiled, and mamp::io where its
# libraries are found.

include("${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake")

if(mamp_FIND_REQUIRED_io)
  list(APPEND mamp_missing ${mamp_io_missing})
endif()
foreach(mamp_component IN LISTS mamp_FIND_COMPONENTS)
  if(mamp_FIND_REQUIRED_${mamp_component} AND
     NOT mamp_component MATCHES "^(mamp|io|compiled)$")
    list(APPEND mamp_missing
      "the component `${mamp_component}` (there are `mamp`, `io` and `compiled`)")
  endif()
endforeach()
if(mamp_missing)
  list(JOIN mamp_missing ", " mamp_missing)
  set(mamp_NOT_FOUND_MESSAGE "Missing: ${mamp_missing}")
  set(mamp_FOUND FALSE)
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/mampTargets.cmake")
set(mamp_mamp_FOUND TRUE)

if(NOT mamp_io_missing)
  set(mamp_io_FOUND TRUE)
  if(NOT TARGET mamp::io)
    add_library(mamp::io INTERFACE IMPORTED)
    target_link_libraries(mamp::io INTERFACE
      mamp::mamp nlohmann_json::nlohmann_json PNG::PNG ${mamp_yaml_target} ${mamp_jpeg_target})
    target_compile_definitions(mamp::io INTERFACE ${mamp_jpeg_definition})
  endif()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/Compiled.cmake")
get_target_property(mamp_include_dir mamp::mamp INTERFACE_INCLUDE_DIRECTORIES)
mamp_add_compiled("${mamp_include_dir}")
set(mamp_compiled_FOUND TRUE)
