if(UNBLINK_FUZZ)
  # The parsers alone, built again so that the fuzzer sees which branches it has reached.
  set(core "${PROJECT_SOURCE_DIR}/native")
  file(GLOB_RECURSE parsers CONFIGURE_DEPENDS
    ${core}/src/base/*.cpp ${core}/src/table/*.cpp ${core}/src/roi/*.cpp
    ${core}/src/data/*.cpp ${core}/src/geometry/region.cpp ${core}/src/geometry/polygon_algebra.cpp
    ${core}/src/geometry/overlay.cpp ${core}/src/geometry/snap_rounding.cpp)
  list(FILTER parsers EXCLUDE REGEX "version.cpp$")
  add_library(unblink_parsers STATIC ${parsers})
  target_compile_features(unblink_parsers PUBLIC cxx_std_20)
  target_compile_options(unblink_parsers PUBLIC -fsanitize=fuzzer-no-link)
  target_include_directories(unblink_parsers PUBLIC ${core}/include)
  target_link_libraries(unblink_parsers PUBLIC unblink_internal Threads::Threads)
endif()

foreach(parser roi table)
  if(UNBLINK_FUZZ)
    add_executable(fuzz_${parser} ${parser}_fuzzer.cpp)
    target_link_libraries(fuzz_${parser} PRIVATE unblink_parsers -fsanitize=fuzzer)
  else()
    # Any compiler can run a target on its seeds, which hold every input that once failed.
    add_executable(fuzz_${parser} ${parser}_fuzzer.cpp replay.cpp)
    target_link_libraries(fuzz_${parser} PRIVATE unblink unblink_internal)
    add_test(NAME fuzz_${parser}_seeds
      COMMAND fuzz_${parser} ${CMAKE_CURRENT_SOURCE_DIR}/${parser}_seeds)
  endif()
endforeach()
