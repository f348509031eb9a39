# A user's project. It takes mamp from MAMP_GIT_URL or MAMP_COPY if one is given, else from an
# installed package.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(MAMP_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(mamp GIT_REPOSITORY ${MAMP_GIT_URL} GIT_TAG ${MAMP_GIT_TAG})
  FetchContent_MakeAvailable(mamp)
elseif(MAMP_COPY)
  add_subdirectory(${MAMP_COPY} mamp)
else()
  find_package(mamp 0.1 REQUIRED)
endif()

# MAMP_TARGETS is what it links, such as mamp::compiled, or mamp::mamp and mamp::io.
set(MAMP_TARGETS mamp::compiled CACHE STRING "")
add_executable(consumer main.cpp report.cpp)
target_link_libraries(consumer PRIVATE ${MAMP_TARGETS})
if(TARGET mamp::io)
  target_compile_definitions(consumer PRIVATE WITH_IO)
endif()

# The compiler would hide the warnings of an installed package's headers.
set_target_properties(consumer PROPERTIES NO_SYSTEM_FROM_IMPORTED ON)
target_compile_options(consumer PRIVATE -Wall -Wextra -Wconversion -Werror)
