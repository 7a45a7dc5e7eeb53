diskwitness_test(acquire dw_acquire dw_simulator)
target_compile_definitions(test_acquire PRIVATE DISKWITNESS_DOCS="${PROJECT_SOURCE_DIR}/docs")
