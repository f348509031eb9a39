# `cpack` in the build directory makes an archive, and a .deb where Debian's tools are.

set(CPACK_GENERATOR TGZ)
find_program(MAMP_DPKG_SHLIBDEPS dpkg-shlibdeps)
mark_as_advanced(MAMP_DPKG_SHLIBDEPS)
if(MAMP_DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()

set(CPACK_PACKAGE_VENDOR "The mamp developers")
set(CPACK_PACKAGE_CONTACT "The mamp developers")
set(CPACK_PACKAGE_DESCRIPTION
  "A header-only C++20 library (ECBS-CT with SCIPP) and the mamp command-line tool.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
# Told that the build uses Make, CPack would first compile every test and example.
set(CPACK_CMAKE_GENERATOR Ninja)

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "/__pycache__/" "^${PROJECT_SOURCE_DIR}/build[^/]*/")

# The tool's shared libraries are found from the binary; the headers' needs are listed.
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libboost-dev (>= 1.74), libfmt-dev (>= 8)")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libjpeg-dev, libpng-dev, libyaml-cpp-dev, nlohmann-json3-dev")

include(CPack)
