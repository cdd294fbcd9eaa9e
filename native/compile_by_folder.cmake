# GCC takes up to 2.4 GB for a unit, so Ninja compiles only as many at once as fit. More than one
# for each processor only slow each other.
cmake_host_system_information(RESULT megabytes QUERY TOTAL_PHYSICAL_MEMORY)
cmake_host_system_information(RESULT processors QUERY NUMBER_OF_LOGICAL_CORES)
math(EXPR units_at_once "${megabytes} / 2400")
if(units_at_once GREATER processors)
  set(units_at_once ${processors})
endif()
if(units_at_once LESS 1)
  set(units_at_once 1)
endif()
set_property(GLOBAL APPEND PROPERTY JOB_POOLS unblink_units=${units_at_once})

# Compiles each folder of a target's sources as one unit, since most of a source's time goes into
# the headers and templates that it shares with its neighbours. Each further argument, such as
# "photophysics drift", joins the folders under these into one unit. Private names must differ
# within a unit. -DCMAKE_UNITY_BUILD=OFF compiles file by file, which is quicker after a small
# change.
function(compile_by_folder target)
  if(DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_UNITY_BUILD)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
    JOB_POOL_COMPILE unblink_units)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    get_filename_component(path ${source} ABSOLUTE)
    # The macros of that header, such as near and far, would reach the rest of the unit.
    file(STRINGS ${path} includes_windows REGEX "^#include <windows.h>")
    if(WIN32 AND includes_windows)
      continue()
    endif()
    get_filename_component(folder ${path} DIRECTORY)
    file(RELATIVE_PATH unit ${CMAKE_CURRENT_SOURCE_DIR} ${folder})
    foreach(joined IN LISTS ARGN)
      string(REPLACE " " "|" any_of_them "${joined}")
      if(unit MATCHES "^src/(${any_of_them})(/|$)")
        string(REGEX MATCH "^[^ ]+" unit "${joined}")
      endif()
    endforeach()
    # Clang's analyser follows the sources that a unit includes only if it has this in its name.
    string(MAKE_C_IDENTIFIER UnifiedSource_${unit} group)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
  endforeach()
endfunction()
