find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(unblink_tests ${sources})
target_link_libraries(unblink_tests PRIVATE unblink unblink_internal GTest::gtest_main)
gtest_discover_tests(unblink_tests)
