add_executable(check-histories main.cpp)
target_link_libraries(check-histories PRIVATE dw_pipeline dw_audit dw_exhibit)
add_test(NAME histories COMMAND check-histories 2000)
set_tests_properties(histories PROPERTIES LABELS unit)
