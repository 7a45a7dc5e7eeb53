diskwitness_test(batch dw_batch dw_scenario)
