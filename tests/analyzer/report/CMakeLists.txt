diskwitness_test(report dw_report dw_exhibit dw_scenario)
target_include_directories(test_report SYSTEM PRIVATE ${typesetting_INCLUDE_DIRS})
