# What find_package(unblink) needs. A wheel leaves it out.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(part COMPONENT library)
if(SKBUILD)
  list(APPEND part EXCLUDE_FROM_ALL)
endif()
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/unblink)

install(TARGETS unblink EXPORT unblink ARCHIVE ${part} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ TYPE INCLUDE ${part})
install(EXPORT unblink NAMESPACE unblink:: FILE unblink-targets.cmake DESTINATION ${package_folder} ${part})

set(config ${CMAKE_CURRENT_BINARY_DIR}/unblink-config)
file(CONFIGURE OUTPUT ${config}.cmake @ONLY CONTENT [[
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/unblink-targets.cmake")
]])
# A program written against one release works with every later one.
write_basic_package_version_file(${config}-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${config}.cmake ${config}-version.cmake DESTINATION ${package_folder} ${part})
