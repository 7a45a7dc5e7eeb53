diskwitness_test(batch dw_batch dw_scenario)

if(DISKWITNESS_SANITIZE STREQUAL thread)
    set_tests_properties(batch PROPERTIES ENVIRONMENT
        "G_SLICE=always-malloc;TSAN_OPTIONS=suppressions='${PROJECT_SOURCE_DIR}/tests/sanitizers/threads.txt'")
endif()
