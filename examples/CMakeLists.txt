add_executable(correct_example correct.cpp)
target_link_libraries(correct_example PRIVATE unblink::unblink)

add_test(NAME correct_example COMMAND correct_example results)
set_tests_properties(correct_example PROPERTIES PASS_REGULAR_EXPRESSION "Molecules seen +(49|50)[0-9]")
