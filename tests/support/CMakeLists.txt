add_library(dw_test_support STATIC main.cpp temp_folder.cpp)
target_link_libraries(dw_test_support PUBLIC dw_base doctest::doctest)
target_compile_definitions(dw_test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
    DISKWITNESS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
set_target_properties(dw_test_support PROPERTIES UNITY_BUILD OFF)
