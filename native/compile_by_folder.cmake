# Compiles each folder of a target's sources as one unit, since most of a source's time goes into
# the headers and templates that it shares with its neighbours. So private names must differ within
# a folder. -DCMAKE_UNITY_BUILD=OFF compiles file by file, which is quicker after a small change.
function(compile_by_folder target)
  if(DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_UNITY_BUILD)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(path ${source} ABSOLUTE)
    get_filename_component(folder ${path} DIRECTORY)
    file(RELATIVE_PATH folder ${CMAKE_CURRENT_SOURCE_DIR} ${folder})
    # Clang's analyser follows the sources that a unit includes only if it has this in its name.
    string(MAKE_C_IDENTIFIER UnifiedSource_${folder} group)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
  endforeach()
endfunction()
