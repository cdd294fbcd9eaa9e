if(UNBLINK_GOOGLETEST_SOURCE)
  # A cross build cannot use the system's compiled GoogleTest.
  add_subdirectory(${UNBLINK_GOOGLETEST_SOURCE} googletest EXCLUDE_FROM_ALL)
else()
  find_package(GTest REQUIRED)
endif()
include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(unblink_tests ${sources})
compile_by_folder(unblink_tests)
target_link_libraries(unblink_tests PRIVATE unblink unblink_internal GTest::gtest_main)
target_include_directories(unblink_tests PRIVATE .)
gtest_discover_tests(unblink_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 120)

add_test(NAME correct_example COMMAND correct_example results)
set(prints_the_count PASS_REGULAR_EXPRESSION "Molecules seen +(49|50)[0-9]")
set_tests_properties(correct_example PROPERTIES ${prints_the_count})

# The same example as a user builds it. A sanitized or cross-built library would need its flags.
if(NOT UNBLINK_SANITIZE AND NOT CMAKE_TOOLCHAIN_FILE)
  set(prefix ${CMAKE_CURRENT_BINARY_DIR}/installed)
  add_test(NAME install_library COMMAND ${CMAKE_COMMAND}
    --install ${PROJECT_BINARY_DIR} --config $<CONFIG> --component library --prefix ${prefix})
  add_test(NAME installed_example COMMAND ${CMAKE_CTEST_COMMAND}
    --build-and-test ${PROJECT_SOURCE_DIR}/examples ${CMAKE_CURRENT_BINARY_DIR}/installed_example
    --build-generator ${CMAKE_GENERATOR} --build-makeprogram ${CMAKE_MAKE_PROGRAM}
    --build-config $<CONFIG>
    --build-options -DCMAKE_PREFIX_PATH=${prefix} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}
    --test-command correct_example results)
  set_tests_properties(install_library PROPERTIES FIXTURES_SETUP installed)
  set_tests_properties(installed_example PROPERTIES FIXTURES_REQUIRED installed ${prints_the_count})
endif()

foreach(version 0_1 0_2)
  add_executable(program_${version} ../released/program_${version}.cpp)
  target_link_libraries(program_${version} PRIVATE unblink::unblink)
  add_test(NAME released_program_${version} COMMAND program_${version} results_${version})
endforeach()
