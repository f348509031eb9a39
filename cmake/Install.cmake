# Install rules, the CMake package and the pkg-config files. All of it can be moved once installed.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(mamp_package_dir ${CMAKE_INSTALL_DATADIR}/cmake/mamp)

install(DIRECTORY include/mamp TYPE INCLUDE)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(FILES package.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mamp)
if(TARGET mamp-cli)
  install(TARGETS mamp-cli)
endif()

# mampConfig.cmake makes mamp::io and mamp::compiled from what the user's machine has.
install(TARGETS mamp EXPORT mampTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT mampTargets NAMESPACE mamp:: DESTINATION ${mamp_package_dir})
write_basic_package_version_file(mampConfigVersion.cmake
  COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
install(FILES cmake/mampConfig.cmake cmake/Compiled.cmake cmake/Dependencies.cmake
              ${PROJECT_BINARY_DIR}/mampConfigVersion.cmake
        DESTINATION ${mamp_package_dir})

file(RELATIVE_PATH mamp_pkgconfig_to_include
  ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
if(mamp_jpeg_target)
  set(mamp_pkgconfig_jpeg ", libjpeg")
  set(mamp_pkgconfig_io_flags -D${mamp_jpeg_definition})
endif()
foreach(name mamp mamp-io)
  configure_file(cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  include(${CMAKE_CURRENT_LIST_DIR}/Packaging.cmake)
endif()
