find_path(RAPIDCHECK_HEADERS rapidcheck.h REQUIRED)
find_library(RAPIDCHECK_LIBRARY rapidcheck REQUIRED)
diskwitness_test(properties dw_validate dw_exhibit dw_scenario ${RAPIDCHECK_LIBRARY})
target_include_directories(test_properties SYSTEM PRIVATE ${RAPIDCHECK_HEADERS})
