# The Python binding for each version in UNBLINK_WHEEL_PYTHONS, against one build of the core.
# UNBLINK_WHEEL_HOMES holds a Python of the target's system for each, in a folder named after it.
# None of them is run.
foreach(version IN LISTS UNBLINK_WHEEL_PYTHONS)
  set(home ${UNBLINK_WHEEL_HOMES}/${version})
  string(REPLACE . "" digits ${version})
  set(target core_${digits})
  add_library(${target} SHARED ${binding_sources})
  compile_by_folder(${target})
  target_link_libraries(${target} PRIVATE unblink unblink_lightly_optimized)
  target_include_directories(${target} PRIVATE src)
  target_include_directories(${target} SYSTEM PRIVATE ${UNBLINK_PYBIND11_HEADERS})
  # The C++ runtime is linked in, so pybind11 must share nothing with other packages' modules.
  target_compile_definitions(${target} PRIVATE PYBIND11_COMPILER_TYPE="unblink")
  set_target_properties(${target} PROPERTIES PREFIX "" SUFFIX .module NO_SONAME ON
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/modules
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/modules)
  if(WIN32)
    target_include_directories(${target} SYSTEM PRIVATE ${home}/include)
    target_link_libraries(${target} PRIVATE ${home}/libs/python${digits}.lib)
    continue()
  endif()
  target_include_directories(${target} SYSTEM PRIVATE ${home}/include/python${version})
  if(APPLE)
    target_link_options(${target} PRIVATE "LINKER:-undefined,dynamic_lookup"
      "LINKER:-exported_symbols_list,${CMAKE_CURRENT_SOURCE_DIR}/python/exports.txt")
  else()
    target_link_options(${target} PRIVATE
      "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/python/exports.map")
  endif()
endforeach()
